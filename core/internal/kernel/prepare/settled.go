package prepare

import "github.com/pequod-go/pequod/internal/ir"

// settledResults finds the results of a recursive procedure that its recursion has no part in: a
// constant, such as "no panic", or a parameter handed back. The others are nil.
//
// It guesses them all, and drops each guess that does not give itself back
// when the recursive calls are taken to obey the guesses. What is left holds by induction.
func settledResults(proc *ir.Proc) []*ir.Term {
	guesses := make([]*ir.Term, len(proc.Results))
	for i, result := range proc.Results {
		guesses[i] = plainExit(result, map[*ir.Term]bool{})
	}
	for {
		obeying := settling(proc, guesses)
		stable := true
		for i, guess := range guesses {
			if guess != nil && obeying.Term(proc.Results[i]) != guess {
				guesses[i], stable = nil, false
			}
		}
		if stable {
			return guesses
		}
	}
}

// plainExit finds a constant or variable among the values that a tree of Ite chooses from.
func plainExit(t *ir.Term, seen map[*ir.Term]bool) *ir.Term {
	switch {
	case t.IsConst() || t.Op == ir.OpVar:
		return t
	case t.Op != ir.OpIte || seen[t]:
		return nil
	}
	seen[t] = true
	if found := plainExit(t.Args[2], seen); found != nil {
		return found
	}
	return plainExit(t.Args[1], seen)
}

// settling replaces the settled outputs of the calls of proc.
func settling(proc *ir.Proc, settled []*ir.Term) *ir.Rewriter {
	rewriter := &ir.Rewriter{}
	rewriter.Replace = func(t *ir.Term) *ir.Term {
		if t.Op != ir.OpOut || t.Args[0].Name != proc.Name || settled[t.Index] == nil {
			return nil
		}
		return ir.Substitution(proc.Params, rewriter.Terms(t.Args[0].Args)).Term(settled[t.Index])
	}
	return rewriter
}
