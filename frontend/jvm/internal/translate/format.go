package translate

import (
	"fmt"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A formatting is a call of String.format whose array is made just for it, of values that never change.
// The array is kept as variables, and the call is a concatenation or else a pure function.
type formatting struct {
	call     int
	elements []operand
}

func isFormat(step *frames.Step) bool {
	if step.Op != cf.InvokeStatic && step.Op != cf.InvokeVirtual {
		return false
	}
	m := step.Constant.Member
	return cf.ObjectType(m.Class) == cf.String && (m.Name == "format" || m.Name == "formatted")
}

// startFormatting reports whether the array that the present instruction makes is that of a formatting.
func (b *methodBuilder) startFormatting(step *frames.Step) bool {
	const mostElements = 32
	length := int(step.Operands()[0].Range.Lo)
	if b.FirstEdition || step.Type != cf.Objects || !isExactly(step.Operands()[0], length) || length < 0 || length > mostElements {
		return false
	}
	f := &formatting{call: -1, elements: make([]operand, length)}
	uses := b.method.Uses(frames.Def(b.at))
	for _, use := range uses {
		user := &b.method.Steps[use.At]
		if origin, sole := b.method.Origin(user.Operands()[max(use.Operand, 0)]); !sole || origin != frames.Def(b.at) {
			return false
		}
		switch x := user.Operands(); {
		case isFormat(user) && use.Operand == user.Pops-1 && f.call < 0:
			f.call = use.At
		case user.Op != cf.StoreElement || use.Operand != 0:
			return false
		default:
			i := int(x[1].Range.Lo)
			if !isExactly(x[1], i) || i < 0 || i >= length || f.elements[i].Type != "" || x[2].Type == frames.Null || !b.IsConstant(x[2].Type) {
				return false
			}
			f.elements[i].Type = x[2].Type
		}
	}
	if f.call < 0 || len(uses) != length+1 {
		return false
	}
	for i := range f.elements {
		f.elements[i].term = b.graph.Variable("argument", ir.Ref)
		b.block.Assign(f.elements[i].term, ir.Nil)
	}
	for _, use := range uses {
		b.rewritten[use.At] = func(step *frames.Step, x []operand) *ir.Term {
			if use.At == f.call {
				return b.format(x[:len(x)-1], f.elements)
			}
			b.block.Assign(f.elements[step.Operands()[1].Range.Lo].term, x[2].term)
			return nil
		}
	}
	return true
}

// format is given the locale, if the call names one, and then the format.
func (b *methodBuilder) format(leading, elements []operand) *ir.Term {
	pattern := leading[len(leading)-1]
	b.checkNotNull(pattern)
	plainDigits := len(leading) == 2 && b.hasPlainDigits(leading[0])
	if text := memory.StringText(pattern.term); text.IsConst() {
		if texts, ok := splitFormat(text.Value.Seq(), elements, plainDigits); ok {
			types := make([]cf.Type, len(elements))
			for i, element := range elements {
				types[i] = element.Type
			}
			return b.call(synth.Concat(texts, types), elements)
		}
	}
	var values []*ir.Term
	for _, x := range slices.Concat(leading, elements) {
		values = append(values, b.valueOf(x))
	}
	call := model.NewPureCall(fmt.Sprint("java.lang.String.format ", len(leading), " ", len(elements)), b.defaults(), values...)
	b.throwIf(ir.True, call)
	text := memory.StringText(b.pureResult(call, cf.String, model.Purity{}))
	return b.newValue(cf.String, text, func(m *memory.Memory) *ir.Term { return m.NewString(text) })
}

// hasPlainDigits reports whether a locale is plainly one that writes integers as Java does. The default one may not.
func (b *methodBuilder) hasPlainDigits(locale operand) bool {
	step := b.method.Producer(locale.Value)
	return step != nil && step.Op == cf.GetStatic && step.Constant.Member.Class == "java/util/Locale" &&
		slices.Contains([]string{"ROOT", "US", "ENGLISH"}, step.Constant.Member.Name)
}

// splitFormat cuts a format at its conversions, if each gives the very text that concatenation does.
func splitFormat(format []ir.Value, elements []operand, plainDigits bool) (texts [][]uint16, ok bool) {
	texts = [][]uint16{nil}
	for i := 0; i < len(format); i++ {
		char, last := uint16(format[i].Bits), len(texts)-1
		if char != '%' {
			texts[last] = append(texts[last], char)
			continue
		}
		if i++; i == len(format) {
			return nil, false
		}
		switch char = uint16(format[i].Bits); {
		case char == '%':
			texts[last] = append(texts[last], char)
		case last == len(elements):
			return nil, false
		case char == 's' && linker.IsValue(elements[last].Type), char == 'd' && plainDigits && converts("%d", elements[last].Value):
			texts = append(texts, nil)
		default:
			return nil, false
		}
	}
	return texts, len(texts) == len(elements)+1
}
