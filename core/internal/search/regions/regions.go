// Package regions proves an edit on its own, whatever the size of the code around it. Nothing in it is trusted:
// it chooses the moves of a [proof.Product].
//
// The two sides advance together. Calls that are the same term cost nothing. At a mismatch, what lies since the
// last match is a region: its outputs are proved equal with the shared terms below it opaque (query.go), and one
// side adopts the other's, so that the code after it is the same again. Two loops get an invariant by Houdini
// (loops.go), and their bodies are treated in the same way. A call that finds no partner is unfolded.
package regions

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/core/internal/kernel/prepare"
	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/question"
	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

// Result is what aligning the two sides came to.
type Result struct {
	Moves []proof.Move  // nil unless they reach the claim
	Loops []proof.Lemma // the loops that were related, with their invariants as Pre
	// Frontier, if it has places, is where the sides first part.
	Frontier question.Frontier
}

// Ask answers a query, as the checker's solver does.
type Ask func(context.Context, smt.Query) smt.Answer

// Align looks for a proof about a program whose sides are still calls of main.
func Align(ctx context.Context, checker *proof.Checker, program *prepare.Program, ask Ask) Result {
	a := &aligner{
		Product: checker.NewProduct(program), notes: map[int]note{}, tried: map[[2]int]bool{}, agenda: []int{0},
		common: &common{
			program: program, ranker: checker.Ranker(program), ask: ask,
			users: map[*ir.Term]sides{}, spent: map[*ir.Term]bool{}, reach: map[string]map[string]bool{},
		},
	}
	a.unfold(ctx, 0)
	if a.run(ctx, scope{first: 1}) && a.conclude(ctx) {
		return Result{Moves: a.moves, Loops: a.loops}
	}
	if a.frontier.Steps == nil {
		a.frontier = a.firstLoose(ctx)
	}
	a.log("gives up, with %d tasks left", len(a.agenda)-1)
	return Result{Frontier: a.frontier}
}

// common is what an aligner shares with its forks.
type common struct {
	program *prepare.Program
	ranker  *proof.Ranker
	ask     Ask
	users   map[*ir.Term]sides // which sides have computed each term
	spent   map[*ir.Term]bool  // premises that have been substituted, and have nothing more to say
	reach   map[string]map[string]bool
}

type aligner struct {
	*common
	*proof.Product
	moves  []proof.Move
	loops  []proof.Lemma
	agenda []int // the tasks that are not done, in the order in which they run; an expanded one follows its parts
	notes  map[int]note
	tried  map[[2]int]bool // pairs of tasks that did not match
	passed []int           // calls that a later one of the other side may yet repeat

	loose [][2]int // calls that were matched without showing that their guards agree

	failed    bool // the checker refused a move
	unmatched int  // calls on the outside world that found no partner
	frontier  question.Frontier
}

// A note is what the search remembers of a task.
type note struct {
	seen     bool // its terms are recorded in users
	leftover bool // it is what remains of a match, so it is likely dead or soon over
	live     bool // it was not shown to be dead
	peeled   int  // rounds of its loop that were unfolded to reach it
	partner  int  // the other side's task, whose outputs this one should adopt
}

func (a *aligner) note(id int, change func(*note)) {
	n := a.notes[id]
	change(&n)
	a.notes[id] = n
}

// fork copies a, for an attempt that touches only loops and their bodies. See [proof.Product.Fork].
func (a *aligner) fork() *aligner {
	f := *a
	f.Product, f.notes, f.tried, f.agenda = a.Fork(), maps.Clone(a.notes), maps.Clone(a.tried), slices.Clone(a.agenda)
	f.moves, f.loops, f.passed = slices.Clip(a.moves), slices.Clip(a.loops), slices.Clip(a.passed)
	f.loose = slices.Clip(a.loose)
	return &f
}

// checkingEffort is for the queries of a move. They have mostly been answered already.
const checkingEffort = smt.Normal

// apply makes a move, and keeps the agenda up to date.
func (a *aligner) apply(ctx context.Context, move proof.Move) {
	if a.failed {
		return
	}
	if err := a.Apply(ctx, move, checkingEffort); err != nil {
		a.log("rule %d on %v is refused: %v", move.Rule, move.Tasks, err)
		a.failed = true
		return
	}
	a.moves = append(a.moves, move)
	switch move.Rule {
	case proof.Unfold, proof.Split:
		a.agenda = slices.Insert(a.agenda, slices.Index(a.agenda, move.Tasks[0]), a.Tasks[move.Tasks[0]].Parts...)
	case proof.Pass, proof.Return:
		a.agenda = slices.DeleteFunc(a.agenda, func(id int) bool { return slices.Contains(move.Tasks, id) })
	default:
	}
}

func (a *aligner) unfold(ctx context.Context, id int) {
	a.apply(ctx, proof.Move{Rule: proof.Unfold, Tasks: []int{id}})
}

func (a *aligner) callee(id int) *ir.Proc { return a.program.Procs[a.Tasks[id].Term.Name] }

func (a *aligner) log(format string, args ...any) { trace.Log("regions", format, args...) }

// title names tasks in the trace.
func (a *aligner) title(ids ...int) string {
	var titles []string
	for _, id := range ids {
		side := map[int]string{-1: "the law's", 0: "A's", 1: "B's"}[a.Side(id)]
		titles = append(titles, fmt.Sprintf("%s %s at line %d", side, a.Tasks[id].Term.Name, a.Tasks[id].Pos.Line))
	}
	return strings.Join(titles, " and ")
}
