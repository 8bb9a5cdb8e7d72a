package html

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/pequod-go/pequod/internal/report"
)

// grid draws one lemma. A node stands for the first call after some rounds
// (across) and the second after some rounds (down); the lemma holds at the
// nodes that the proof's path rests on, and each of them follows from the next.
type grid struct {
	report.Grid
	Caption       string
	Across, Down  string
	Width, Height int
	Nodes         []node
	Edges         []edge
}

type node struct {
	X, Y  int
	Label string
	Lemma bool
}

type edge struct {
	X1, Y1, X2, Y2 int
	Taken          bool
}

const (
	margin, gap, radius = 48, 64, 17 // pixels
	longestStride       = 4          // that is drawn
)

func newGrid(lemma report.Grid) grid {
	g := grid{Grid: lemma}
	var strides [2]int
	var places, paces []string
	for i, call := range lemma.Calls {
		places = append(places, fmt.Sprintf("%s:%d%s", filepath.Base(call.File), call.Line, strings.Repeat("′", i)))
		paces = append(paces, fmt.Sprint(call.Stride))
		if i < len(strides) {
			strides[i] = max(1, min(call.Stride, longestStride))
		}
	}
	if len(places) == 0 {
		return g
	}
	g.Caption, g.Across = strings.Join(places, " × "), places[0]
	if len(places) > 1 {
		g.Caption, g.Down = g.Caption+", in steps of "+strings.Join(paces, " : "), places[1]
	}
	g.draw(strides[0], strides[1])
	return g
}

// draw lays out two steps of the induction, each of which takes some rounds across and then some down.
func (g *grid) draw(across, down int) {
	const steps = 2
	at := func(i int) int { return margin + i*gap }
	g.Width, g.Height = at(steps*across)+margin, at(steps*down)+margin/2
	for j := range steps*down + 1 {
		for i := range steps*across + 1 {
			n := node{X: at(i), Y: at(j), Label: fmt.Sprintf("%d,%d", i, j), Lemma: i%across == 0 && j == i/across*down}
			if down == 0 {
				n.Label = fmt.Sprint(i)
			}
			g.Nodes = append(g.Nodes, n)
			if i < steps*across {
				g.Edges = append(g.Edges, edge{n.X + radius, n.Y, n.X + gap - radius, n.Y, j == i/across*down})
			}
			if j < steps*down {
				g.Edges = append(g.Edges, edge{n.X, n.Y + radius, n.X, n.Y + gap - radius, i == (j/down+1)*across})
			}
		}
	}
}

// Middle is the height at which the nodes are centred.
func (g grid) Middle() int { return (g.Height + margin/2) / 2 }
