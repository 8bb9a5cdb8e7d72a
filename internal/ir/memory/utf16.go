package memory

import (
	"unicode/utf16"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

const toUTF16 = "string.utf16"

func init() {
	pure.Define(toUTF16, true, func(args []ir.Value) ir.Value { return UTF16Of(args[0].Text()) })
}

// UTF16 is the chars of the Java String that stands for a Go string. A proof knows only that it is a function.
func UTF16(text *ir.Term) *ir.Term { return ir.Apply(toUTF16, ir.SeqOf(ir.U16), text) }

// UTF16Of is the value of [UTF16].
func UTF16Of(text string) ir.Value {
	var chars []ir.Value
	for _, unit := range utf16.Encode([]rune(text)) {
		chars = append(chars, ir.IntValue(ir.U16, int64(unit)))
	}
	return ir.SeqValue(chars)
}
