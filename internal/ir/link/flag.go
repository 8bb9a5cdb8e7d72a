package link

import "github.com/pequod-go/pequod/internal/ir"

// resolveFlags replaces each Flag region by whether the program has a Write of it.
// That lets one procedure use a cheaper model unless another does what would tell the difference.
func resolveFlags(program *ir.Program) {
	isFlag := func(t *ir.Term) bool { return t.Region != nil && t.Region.Flag }
	raised := map[*ir.Region]bool{}
	var users []*ir.Proc
	for _, proc := range program.Procs {
		uses := false
		for _, t := range ir.Subterms(proc.Terms()...) {
			if isFlag(t) {
				uses, raised[t.Region] = true, raised[t.Region] || t.Op == ir.OpWrite
			}
		}
		if uses {
			users = append(users, proc)
		}
	}
	var r ir.Rewriter
	r.Replace = func(t *ir.Term) *ir.Term {
		switch {
		case !isFlag(t):
			return nil
		case t.Op == ir.OpWrite:
			return r.Term(t.Args[0])
		}
		return ir.Truth(raised[t.Region])
	}
	for _, proc := range users {
		rewrite(proc, &r)
	}
}
