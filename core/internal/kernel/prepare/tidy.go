package prepare

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// How many terms one use of a condition may look at. It keeps tidying linear.
const (
	branchBudget = 60
	stepBudget   = 600
)

// tidy drops the choices that their context has already made. Inlining leaves
// many: a callee's result is "v unless it panicked", and is used only if it did not.
func tidy(proc *ir.Proc) {
	rewriter := &ir.Rewriter{}
	rewriter.Replace = func(t *ir.Term) *ir.Term {
		if t.Op != ir.OpIte {
			return nil
		}
		cond := rewriter.Term(t.Args[0])
		return ir.Ite(cond, under(rewriter.Term(t.Args[1]), branchBudget, literals(cond)), under(rewriter.Term(t.Args[2]), branchBudget, literals(ir.Not(cond))))
	}
	sites := map[*ir.Term]int{}
	for _, step := range proc.Steps {
		sites[step.Term]++
	}
	assumed := knowledge{}
	steps := slices.Clone(proc.Steps)
	for i, step := range steps {
		guard, term := under(rewriter.Term(step.Guard), stepBudget, assumed), rewriter.Term(step.Term)
		switch {
		case step.Kind == ir.AssumeStep:
			if term = under(term, stepBudget, assumed, literals(guard)); guard == ir.True {
				assumed.learn(term)
			}
		case sites[step.Term] == 1: // or else its outputs also matter under another guard
			args, known := slices.Clone(term.Args), literals(guard)
			for k, arg := range args {
				args[k] = under(arg, stepBudget, assumed, known)
			}
			term = ir.Call(term.Name, args...)
			rewriter.Bind(step.Term, term)
		}
		steps[i].Guard, steps[i].Term = guard, term
	}
	results := rewriter.Terms(proc.Results)
	for i, result := range results {
		results[i] = under(result, stepBudget, assumed)
	}
	proc.Steps, proc.Results = steps, results
}

// knowledge gives conditions their truth values.
type knowledge map[*ir.Term]*ir.Term

func literals(cond *ir.Term) knowledge {
	known := knowledge{}
	known.learn(cond)
	return known
}

func (k knowledge) learn(cond *ir.Term) {
	const mostLearnt = 200
	pending := []*ir.Term{cond}
	for next := 0; next < len(pending) && next < mostLearnt; next++ {
		atom, value := pending[next], ir.True
		if atom.Op == ir.OpNot {
			atom, value = atom.Args[0], ir.False
		}
		if atom.IsConst() {
			continue
		}
		k[atom] = value
		for _, part := range atom.Args {
			if atom.Op == ir.OpAnd && value == ir.True {
				pending = append(pending, part)
			} else if atom.Op == ir.OpOr && value == ir.False {
				pending = append(pending, ir.Not(part))
			}
		}
	}
}

// under simplifies the top of t by what is known. It leaves calls alone, for they must stay the same terms as in their steps.
func under(t *ir.Term, budget int, known ...knowledge) *ir.Term {
	rewriter := ir.Rewriter{Replace: func(t *ir.Term) *ir.Term {
		for _, k := range known {
			if value := k[t]; value != nil {
				return value
			}
		}
		if budget--; budget < 0 || t.Op == ir.OpOut || t.Closed() {
			return t
		}
		return nil
	}}
	return rewriter.Term(t)
}
