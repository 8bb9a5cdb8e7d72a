package law

import (
	"fmt"
	"strings"

	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/ir"
)

// A type keeps its name from one version of the code to the next, though its fields or methods may change.

// ChangedErrors pairs the two versions of each Error method that has changed.
func ChangedErrors(program *ir.Program) (pairs [][2]*ir.Proc) {
	firsts := map[string]*ir.Proc{}
	for _, name := range program.Names() {
		proc := program.Procs[name]
		s := proc.Signature
		if s == nil || s.JVM || !s.Receiver || len(s.Params) != 1 || !strings.HasSuffix("."+s.Name, ".Error") || s.Params[0].Type.Kind == ir.InterfaceType {
			continue
		}
		if first := firsts[s.Params[0].Type.ID]; first != nil {
			pairs = append(pairs, [2]*ir.Proc{first, proc})
		} else {
			firsts[s.Params[0].Type.ID] = proc
		}
	}
	return pairs
}

// sameErrorTexts adds a clause for each changed Error method. Errors compare by their text, and a claim compares only their content.
func (lw *lowering) sameErrorTexts() {
	if lw.spec.Ignore.Has(difference.ErrorText) {
		return
	}
	for _, pair := range ChangedErrors(lw.code.Program) {
		f, g := lw.code.Adopt(pair[0]), lw.code.Adopt(pair[1])
		h := lw.clause("the text of a "+f.Signature.Params[0].Type.Name, "")
		h.Premise = fmt.Sprintf("errors compare by their text, and the two versions of %s were not shown to be alike", f.Name)
		params, err := sharedParams(f, g)
		if err != nil || matchResults(f, g) != nil {
			h.require(ir.False)
			continue
		}
		inputs := h.inputsFor(params)
		h.requireAlike(h.call(f, inputs...), h.call(g, inputs...))
	}
}
