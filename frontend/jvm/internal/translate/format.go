package translate

import (
	"fmt"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// format translates String.format, of values that never change, as a concatenation or else as a pure function.
// It is given the locale, if the call names one, and then the format.
func (b *methodBuilder) format(leading, elements []operand) *ir.Term {
	pattern := leading[len(leading)-1]
	b.checkNotNull(pattern)
	plainDigits := len(leading) == 2 && b.hasPlainDigits(leading[0])
	if text := memory.StringText(pattern.term); text.IsConst() {
		if texts, ok := splitFormat(text.Value.Seq(), elements, plainDigits); ok {
			return b.call(synth.Concat(texts, typesOf(elements)), elements)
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
