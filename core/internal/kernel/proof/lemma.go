// Package proof is the checker: the only code that can conclude that a claim holds.
//
// It is handed a [Certificate], builds the program from the question itself, and checks one of three
// arguments: a symbolic run of both sides (product.go), a run of every input (enumerate.go), or an induction.
//
// An induction is a list of lemmas {Pre} call × ... × call {Post}, the first of which
// is the claim. For the triangle numbers the second is
//
//	{n == x}  tri0(n) × tri1Aux(x, acc)  {tri0(n) + acc == tri1Aux(x, acc)}
//
// To check it, unfold both calls once, assume the lemma for the two calls that
// appear, tri0(n-1) and tri1Aux(x-1, acc+x), and ask the solver for Post. The
// assumption is sound because those calls are part of the runs under discussion
// and end sooner. Which tuples of calls are assumed is the synchronization.
package proof

import "github.com/pequod-go/pequod/internal/ir"

// Lemma says, for all values of its variables: if each of Calls ends and meets
// its assumptions, and Pre holds, then Post holds.
type Lemma struct {
	Calls     []*ir.Term // Call terms whose arguments are variables
	Pre, Post []*ir.Term // conjunctions; they may mention other variables too

	Unfold []int      // the sites of the lemma's Grid to unfold, in order
	Uses   []Use      // the induction hypotheses
	Define []*ir.Term // calls of procedures that always end, to be read as equations
	Cuts   []Cut      // the way from all these to Post, if one query is too much
}

// Use assumes a lemma for a tuple of sites.
type Use struct {
	Lemma int
	Sites []int
}

// Theorem is the lemma, still without its proof, that the first result of main is true.
func Theorem(main *ir.Proc) Lemma {
	call := ir.Call(main.Name, main.Params...)
	return Lemma{Calls: []*ir.Term{call}, Post: []*ir.Term{ir.Out(call, 0, ir.Bool)}}
}
