package translate

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
	"github.com/pequod-go/pequod/internal/ir"
)

// standIn returns a unit for c that only makes an outside call. An empty reason means that the call is an event.
func (t *Translator) standIn(c callee, pos ir.Pos, reason string) *unit {
	m, owner := c.method, t.Owner(c.method.Class)
	b, params := t.newBuilder(c.name, pos, frames.InputNames(m), m.Inputs(), m.Result)
	b.unit.gap, b.unit.classes = reason, append(b.unit.classes, owner)
	outside, identity := ir.Outside{Memory: true, Unsupported: reason}, t.Fingerprint(m)
	if t.isOfJDK(m) {
		outside.Memory = slices.ContainsFunc(append(slices.Clone(m.Inputs()), m.Result), isMutable)
	} else {
		b.lookAt(valueIdentity) // its code is the user's, and has not been read
	}
	if detailSeenBy(m) == programExit {
		b.raise = func(operand) { b.exitProgram() }
		b.callOutside(m, outside, identity, params)
		b.exitProgram()
	} else {
		b.ret(b.callOutside(m, outside, identity, params))
	}
	return b.mustFinish()
}

func (t *Translator) isOfJDK(m *cf.Method) bool {
	return t.Owner(m.Class).Builtin && m.Class != synth.Host
}

func isMutable(t cf.Type) bool { return t.IsReference() && !linker.IsValue(t) }

// callOutside calls m as code that is not analysed. Calls are of one function if they agree on m and on identity.
func (b *builder) callOutside(m *cf.Method, outside ir.Outside, identity string, args []operand) *ir.Term {
	suffix := sha256.Sum256(fmt.Append(nil, m.Descriptor, identity, outside))
	return b.callOutsideAs(fmt.Sprintf("%s#%x", m, suffix[:8]), m, outside, args)
}

func (b *builder) callOutsideAs(name string, m *cf.Method, outside ir.Outside, args []operand) (result *ir.Term) {
	proc := &ir.Proc{Name: name, Pos: cmp.Or(b.pos, linker.Pos(m, 0)), Outside: &outside, Signature: b.Signature(m)}
	for i, t := range m.Inputs() {
		proc.Params = append(proc.Params, ir.Var(fmt.Sprint("arg", i), arith.Sort(t)))
	}
	proc.Params = append(proc.Params, ir.Var("state", ir.State))
	if m.Result != cf.Void {
		proc.Results = append(proc.Results, ir.Zero(arith.Sort(m.Result)))
	}
	proc.Results = append(proc.Results, ir.Nil, proc.Params[len(args)])
	if b.unit.procs = append(b.unit.procs, proc); outside.Memory {
		b.unit.outside = append(b.unit.outside, m)
		if !b.quiet && !b.FirstEdition {
			b.lookAt(callsOut)
		}
	}
	if b.isOfJDK(m) && !outside.Stub {
		args = slices.Clone(args)
		for i, t := range m.Inputs() {
			if t == cf.String {
				args[i].term = b.byText(args[i].term)
			}
		}
	}
	call := func() { result = b.callProc(proc.Name, args, m.Result) }
	if outside.Memory && m.Name != "<init>" {
		b.keepingFinals(call)
	} else {
		call()
	}
	b.admit(result, m.Result)
	return result
}
