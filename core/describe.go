package core

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/core/internal/search"
	"github.com/pequod-go/pequod/internal/ir"
)

// describe words the lemmas of a proof, other than the claim itself, in the source's names.
func describe(found search.Result) []Lemma {
	var lemmas []Lemma
	for _, lemma := range found.Lemmas {
		w := newWording(found.Proof.Program().Program, lemma.Lemma)
		described := Lemma{Pre: w.all(slices.DeleteFunc(slices.Clone(lemma.Pre), w.isAboutTheCaller)), Post: w.all(lemma.Post)}
		if len(lemma.Post) == 0 {
			described.Post = []string{"the same holds, in the last round"}
		}
		for j, call := range lemma.Calls {
			proc := found.Proof.Program().Procs[call.Name]
			described.Calls = append(described.Calls, LemmaCall{Proc: proc.Name, Pos: proc.Pos, Stride: lemma.Strides[j]})
		}
		lemmas = append(lemmas, described)
	}
	return lemmas
}

// A wording renames the terms of one lemma. The second call's variables have
// a prime, the third's two; "final x" is what x is when its loop ends.
type wording struct {
	ir.Rewriter
	own map[*ir.Term]bool
}

// isAboutTheCaller is true of a fact that a lemma merely carries along.
func (w *wording) isAboutTheCaller(fact *ir.Term) bool {
	return !slices.ContainsFunc(ir.Subterms(fact), func(t *ir.Term) bool { return w.own[t] })
}

func newWording(program *ir.Program, lemma proof.Lemma) *wording {
	w := &wording{own: map[*ir.Term]bool{}}
	w.Replace = func(t *ir.Term) *ir.Term {
		switch t.Op {
		case ir.OpVar:
			return ir.Var("initial "+search.SourceName(t), t.Sort)
		case ir.OpOut:
			return w.otherOutput(program.Procs[t.Args[0].Name], t)
		}
		return nil
	}
	for j, call := range lemma.Calls {
		primes, proc := strings.Repeat("'", j), program.Procs[call.Name]
		for _, variable := range call.Args {
			w.Bind(variable, ir.Var(search.SourceName(variable)+primes, variable.Sort))
			w.own[variable] = true
		}
		taken := map[string]bool{}
		for i, out := range proc.Outs(call) {
			name := resultName(proc, i)
			if taken[name] {
				name += strconv.Itoa(i)
			}
			taken[name] = true
			w.Bind(out, ir.Var(name+primes, out.Sort))
		}
	}
	// A caller's variable that one of the lemma's always equals goes by that one's name.
	for _, fact := range slices.Backward(lemma.Pre) {
		for i, side := range fact.Args {
			if fact.Op == ir.OpEq && side.Op == ir.OpVar && !w.own[side] && w.own[fact.Args[1-i]] {
				w.Bind(side, w.Term(fact.Args[1-i]))
			}
		}
	}
	return w
}

// otherOutput words the output of a call that is not one of the lemma's own.
func (w *wording) otherOutput(proc *ir.Proc, out *ir.Term) *ir.Term {
	if proc == nil || proc.Outside != nil {
		return nil
	}
	name := resultName(proc, out.Index)
	if proc.Signature == nil {
		return ir.Var("another loop's "+name, out.Sort)
	}
	function := proc.Signature.Name
	if name != "result" {
		function = name + " of " + function
	}
	args := slices.DeleteFunc(w.Terms(out.Args[0].Args), func(arg *ir.Term) bool { return arg.Sort.Key == ir.Ref })
	return ir.Apply(function, out.Sort, args...)
}

func resultName(proc *ir.Proc, index int) string {
	if index < len(proc.ResultRegions) && proc.ResultRegions[index] != nil {
		return "final " + proc.ResultRegions[index].Name
	}
	tail, isLoop := proc.TailCall()
	if !isLoop || proc.Signature != nil {
		if proc.Signature != nil && proc.Results[index].Sort == ir.Ref && !slices.Contains(proc.ResultRegions[index+1:], nil) {
			return "panic"
		}
		return "result"
	}
	for pending := []*ir.Term{proc.Results[index]}; len(pending) > 0 && len(pending) < 64; pending = pending[1:] {
		t := pending[0]
		if k := max(slices.Index(proc.Params, t), slices.Index(tail.Term.Args, t)); k >= 0 && !t.IsConst() {
			return "final " + proc.Params[k].Name
		}
		if t.Op == ir.OpIte {
			pending = append(pending, t.Args[1:]...)
		}
	}
	return "exit"
}

func (w *wording) all(claims []*ir.Term) []string {
	const longest = 160
	var lines []string
	for _, claim := range claims {
		line := w.implication(claim)
		if slices.ContainsFunc(ir.Subterms(claim), smt.IsTabular) {
			line = "its variables and the elements it has passed follow from the number of rounds"
		} else if len(line) > longest {
			line = "what follows the loops meets the claim"
		}
		if line != ir.True.String() && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	return lines
}

// implication shows !a || b as the rule that it was made from.
func (w *wording) implication(claim *ir.Term) string {
	if claim = w.Term(claim); claim.Op == ir.OpOr && len(claim.Args) == 2 {
		return "if " + ir.Not(claim.Args[0]).String() + " then " + claim.Args[1].String()
	}
	return claim.String()
}
