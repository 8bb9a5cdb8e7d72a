package regions

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// frontierAt describes the point that the sides have reached, where some calls find no partner.
func (a *aligner) frontierAt(calls []int) question.Frontier {
	f := question.Frontier{Program: a.program.Program, Sides: make([]int, 2), Steps: map[string]int{}}
	for _, id := range a.Tasks[0].Parts {
		if side := a.Side(id); side >= 0 {
			f.Sides[side] = a.Tasks[id].Path[0]
		}
	}
	for _, id := range calls {
		path := a.Tasks[id].Path
		if a.Side(id) < 0 || len(path) < 2 {
			continue
		}
		f.Steps[a.program.Main.Steps[path[0]].Term.Name] = path[1] + 1
		if pos := a.placeOf(id); pos.Line > 0 && !slices.Contains(f.Places, pos) {
			f.Places = append(f.Places, pos)
		}
		for _, proc := range a.program.Reachable(a.Tasks[id].Term.Name) {
			if proc.Outside != nil && !slices.Contains(f.Called, proc.Name) {
				f.Called = append(f.Called, proc.Name)
			}
		}
	}
	// A side that has no call there is somewhere in the step that it has not finished.
	for _, id := range a.agenda {
		if path := a.Tasks[id].Path; a.Side(id) >= 0 && len(path) >= 2 && f.Steps[a.program.Main.Steps[path[0]].Term.Name] == 0 {
			f.Steps[a.program.Main.Steps[path[0]].Term.Name] = path[1] + 1
		}
	}
	return f
}

// firstLoose is the frontier at the first matched calls of which one may be made without the other, if there are any.
func (a *aligner) firstLoose(ctx context.Context) question.Frontier {
	const mostChecked = 12
	for _, pair := range trace.AtMost(a.loose, mostChecked) {
		x, y := a.Tasks[pair[0]].Guard, a.Tasks[pair[1]].Guard
		if !a.proves(ctx, wide, ir.True, ir.Implies(x, y), ir.Implies(y, x)) && ctx.Err() == nil {
			return a.frontierAt(pair[:])
		}
	}
	return question.Frontier{}
}

// placeOf is the position of a task or, if its step has none, of the nearest call above it.
func (a *aligner) placeOf(id int) ir.Pos {
	pos := a.Tasks[id].Pos
	for above := id - 1; above >= 0 && pos.Line == 0; above-- {
		if a.Tasks[id].Path.Under(a.Tasks[above].Path) {
			pos = a.Tasks[above].Pos
		}
	}
	return pos
}
