package library

import (
	"cmp"
	"slices"
	"sort"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// Ascending names the function that sorts a sequence of integers or of strings.
func Ascending(elem *ir.Sort) string { return "go slices.Sort " + elem.String() }

func init() {
	ascending := func(elem *ir.Sort, compare func(a, b ir.Value) int) {
		pure.Define(Ascending(elem), true, func(args []ir.Value) ir.Value {
			return ir.SeqValue(slices.SortedFunc(slices.Values(args[0].Seq()), compare))
		})
	}
	ascending(ir.SeqOf(ir.U8), func(a, b ir.Value) int { return cmp.Compare(a.Text(), b.Text()) })
	for _, elem := range ir.BasicSorts() {
		if elem.IsInt() {
			ascending(elem, func(a, b ir.Value) int { return elem.Number(a).Cmp(elem.Number(b)) })
		}
	}
}

// A sort sees its input only through the answers to its comparisons. So what it does next is a function of
// the length and of its history: a byte for each step so far, which is '<' for a comparison that held.
// Packages sort and slices are generated from one template, and take the same steps.

// The steps of a sort. The contracts have the same numbers.
const (
	sorted = iota
	compares
	swaps
)

// longestHistory bounds a run's sorts, since each step replays those before it.
const longestHistory = 1500

// sortStep runs the real sort as far as history goes, and returns the step after that.
func sortStep(stable bool, n int, history string) (action, i, j int) {
	if len(history) > longestHistory {
		panic("the sort is too long")
	}
	r := &replayedSort{n: n, history: history}
	defer func() {
		if cause := recover(); cause != nil && r.action == sorted {
			panic(cause)
		}
		action, i, j = r.action, r.i, r.j
	}()
	if stable {
		sort.Stable(r)
	} else {
		sort.Sort(r)
	}
	return sorted, 0, 0
}

type replayedSort struct {
	n            int
	history      string
	action, i, j int
}

func (r *replayedSort) Len() int           { return r.n }
func (r *replayedSort) Less(i, j int) bool { return r.step(compares, i, j) == '<' }
func (r *replayedSort) Swap(i, j int)      { r.step(swaps, i, j) }

// step returns the next byte of the history. At its end, it stops the sort.
func (r *replayedSort) step(action, i, j int) byte {
	if r.history == "" {
		r.action, r.i, r.j = action, i, j
		panic(r)
	}
	answer := r.history[0]
	r.history = r.history[1:]
	return answer
}
