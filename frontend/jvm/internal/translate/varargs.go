package translate

import (
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
	"github.com/pequod-go/pequod/internal/ir"
)

// A varargs is a call of Objects.hash or String.format whose array is made just for it. The array is kept as variables.
type varargs struct {
	call     int
	elements []operand
}

func isHash(step *frames.Step) bool {
	return step.Op == cf.InvokeStatic && step.Constant.Member.String() == "java.util.Objects.hash(java.lang.Object[])"
}

func isFormat(step *frames.Step) bool {
	if step.Op != cf.InvokeStatic && step.Op != cf.InvokeVirtual {
		return false
	}
	m := step.Constant.Member
	return cf.ObjectType(m.Class) == cf.String && (m.Name == "format" || m.Name == "formatted")
}

// startVarargs reports whether the array that the present instruction makes is that of such a call.
func (b *methodBuilder) startVarargs(step *frames.Step) bool {
	const mostElements = 32
	length := int(step.Operands()[0].Range.Lo)
	if b.FirstEdition || step.Type != cf.Objects || !isExactly(step.Operands()[0], length) || length < 0 || length > mostElements {
		return false
	}
	f := &varargs{call: -1, elements: make([]operand, length)}
	uses := b.method.Uses(frames.Def(b.at))
	for _, use := range uses {
		user := &b.method.Steps[use.At]
		if origin, sole := b.method.Origin(user.Operands()[max(use.Operand, 0)]); !sole || origin != frames.Def(b.at) {
			return false
		}
		switch x := user.Operands(); {
		case (isFormat(user) || isHash(user)) && use.Operand == user.Pops-1 && f.call < 0:
			f.call = use.At
		case user.Op != cf.StoreElement || use.Operand != 0:
			return false
		default:
			i := int(x[1].Range.Lo)
			if !isExactly(x[1], i) || i < 0 || i >= length || f.elements[i].Type != "" || x[2].Type == frames.Null {
				return false
			}
			f.elements[i].Type = x[2].Type
		}
	}
	mayChange := func(x operand) bool { return !b.IsConstant(x.Type) }
	if f.call < 0 || len(uses) != length+1 || isFormat(&b.method.Steps[f.call]) && slices.ContainsFunc(f.elements, mayChange) {
		return false
	}
	for i := range f.elements {
		f.elements[i].term = b.graph.Variable("argument", ir.Ref)
		b.block.Assign(f.elements[i].term, ir.Nil)
	}
	for _, use := range uses {
		b.rewritten[use.At] = func(step *frames.Step, x []operand) *ir.Term {
			switch {
			case isFormat(step):
				return b.format(x[:len(x)-1], f.elements)
			case isHash(step):
				return b.call(synth.Hash(typesOf(f.elements)), f.elements)
			}
			b.widen(x[2], cf.Object)
			b.block.Assign(f.elements[step.Operands()[1].Range.Lo].term, x[2].term)
			return nil
		}
	}
	return true
}

func typesOf(operands []operand) []cf.Type {
	types := make([]cf.Type, len(operands))
	for i, x := range operands {
		types[i] = x.Type
	}
	return types
}
