package translate

import (
	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/library"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A port of Java code gets the chars of a string as utf16.Encode([]rune(s)). That is one term, the same as a String's own chars.

// isRunesToEncode reports whether v is the inner half of that expression.
func (f *frame) isRunesToEncode(v ssa.Value) bool {
	runes, ok := v.(*ssa.Convert)
	if !ok || load.FirstEdition || len(*runes.Referrers()) != 1 || describe.Type(runes.X.Type()).Kind != ir.StringType {
		return false
	}
	call, ok := (*runes.Referrers())[0].(*ssa.Call)
	if !ok || call.Call.StaticCallee() == nil || describe.Qualified(call.Call.StaticCallee()) != "unicode/utf16.Encode" {
		return false
	}
	// An expression converts each string that it gives to Java in this way, and may need the loops to say what it is.
	return !isSnippet(f.function) || f.summarises(library.Costly)
}

// encodeUTF16 is the outer half. The inner one has passed the string on.
func (f *frame) encodeUTF16(call *ssa.Call) value {
	text := f.term(call.Call.Args[0])
	chars := memory.UTF16(text)
	f.assume(ir.Le(ir.Len(chars), ir.Len(text)))
	return f.withContent(describe.Type(call.Type()), chars)
}
