package translate

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// noteCleanUp comes before a deferred call that a panic causes. Two faults agree only if the same calls were pending.
func (f *frame) noteCleanUp(c call) {
	if load.FirstEdition {
		return
	}
	p := pending{frame: f}
	if builtin, ok := c.Value.(*ssa.Builtin); ok {
		p.code = append(p.code, builtin.Name())
	} else if c.IsInvoke() {
		p.code = append(p.code, c.Method.Id())
	}
	p.add(append([]value{c.callee}, c.args...)...)
	f.update(func(m *memory.Memory) { m.CleanUp(load.Digest(p.code...), p.operands...) })
}

// pending describes a deferred call. Unlike the leaves of its operands, that needs no local to escape.
type pending struct {
	*frame
	code     []string
	operands []*ir.Term
}

func (p *pending) add(values ...value) {
	for _, v := range values {
		switch {
		case v.elements != nil:
			p.add(v.elements...)
		case v.closure != nil:
			p.addClosure(*v.closure)
		case v.boxed != nil:
			p.code = append(p.code, describe.TypeID(v.boxed.typ))
			p.add(v.boxed.value)
		case v.local != nil && v.local.cell.setOnce:
			p.add(v.local.cell.value)
		case v.local != nil && p.homeOf(v.local.cell) == nil:
			p.addTerms(memory.Trimmed(v.local.cell.typ, v.local.cell.variables))
		default:
			p.addTerms(p.atHome(v).terms)
		}
	}
}

func (p *pending) addClosure(c closure) {
	p.code = append(p.code, describe.Fingerprint(c.function))
	for i, binding := range c.bindings {
		if !usage.IsItself(c.function.FreeVars[i]) {
			p.add(binding)
		}
	}
}

func (p *pending) addTerms(terms []*ir.Term) {
	p.operands = append(p.operands, slices.DeleteFunc(slices.Clone(terms), func(t *ir.Term) bool { return t.Sort.Kind == ir.ArraySort })...)
}
