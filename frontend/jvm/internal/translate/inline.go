package translate

import (
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
)

// largestInlined counts terms.
const largestInlined = 200

// inlinable returns the unit of a small helper of the JDK, such as Math.max or String.charAt, if that makes no call and has no loop.
// In place, it is plain to see whether it can throw, so the loops around it get no needless exit.
func (t *Translator) inlinable(c callee) *unit {
	m := c.method
	helper := model.Owns(m.Class) || linker.IsValue(cf.ObjectType(m.Class.Name)) || slices.Contains(helperClasses, m.Class.Name) ||
		m.Class.Package() == "java/util/function"
	if !helper || !t.IsFollowed(m) || t.underWay[c.name] {
		return nil // one that is under way calls itself, so it is not inlinable, whoever asks first
	}
	u := t.body(c)
	if len(u.procs) > 1 || len(u.procs[0].Callees()) > 0 || len(ir.Subterms(u.procs[0].Terms()...)) > largestInlined {
		return nil
	}
	return u
}

var helperClasses = []string{"java/lang/Math", "java/lang/Number", "java/lang/Object", "java/lang/Record", "java/util/Comparator", "java/util/Objects"}

// inline does what a call of a unit's only procedure would.
func (b *builder) inline(u *unit, args []operand) (result *ir.Term) {
	proc := u.procs[0]
	actual := ir.Substitution(proc.Params, append(termsOf(args), b.state))
	for _, step := range proc.Steps {
		switch step.Kind {
		case ir.AssumeStep:
			b.assume(actual.Term(ir.Implies(step.Guard, step.Term)))
		case ir.OverflowStep:
			b.block.Overflow(actual.Term(ir.And(step.Guard, step.Term)), step.Pos, step.Note)
		default: // the lines of the JDK are not shown
		}
	}
	outputs := actual.Terms(proc.Results)
	last := len(outputs) - 1
	if last == 2 {
		result = b.hold(outputs[0])
	}
	thrown := b.hold(outputs[last-1])
	if outputs[last] != b.state {
		b.block.Assign(b.state, outputs[last])
	}
	b.when(ir.Ne(thrown, ir.Nil), func() { b.raise(operand{frames.Value{Type: cf.Throwable, NonNull: true}, thrown}) })
	b.unit.include(u)
	return result
}

// include makes u need all that another unit does.
func (u *unit) include(other *unit) {
	for _, k := range other.kinds {
		u.kinds = appendNew(u.kinds, k)
	}
	for _, assumption := range other.assumptions {
		u.assumptions = appendNew(u.assumptions, assumption)
	}
	u.makers = append(u.makers, other.makers...)
	u.objects, u.globals = append(u.objects, other.objects...), append(u.globals, other.globals...)
}
