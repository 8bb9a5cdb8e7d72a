package translate

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// With package unsafe, a string and a slice can share their bytes. In the IR a string is a value, so that is modelled
// only where a copy would do as well. Elsewhere it is an outside call, which is one and the same for each way of writing it.

// copyOf is the result of call, which makes a string of bytes or the reverse, as a copy.
func (f *frame) copyOf(original value, call *ssa.Call) value {
	elem := describe.Type(types.Typ[types.Byte])
	if describe.Type(call.Type()).Kind == ir.StringType {
		return valueOf(f.text(original, elem))
	}
	text := original.terms[0]
	return f.newSlice(call, []*ir.Term{ir.Elems(text)}, func(m *memory.Memory) memory.Slice { return m.SliceOfText(elem, text) })
}

const sharedBytesAssumed = "bytes that package unsafe shares with a string do not change while that string is in use"

func (f *frame) share(signature *types.Signature, args []value) value {
	f.assumed[sharedBytesAssumed] = true
	name := "unsafe.Slice"
	if describe.Type(signature.Results().At(0).Type()).Kind == ir.StringType {
		name = "unsafe.String"
	}
	outside := ir.Outside{Memory: true, Unsupported: name + " shares bytes between a string and a slice, and more is done with the result than to read it at once"}
	return f.outside("outside "+name, describe.Signature(name, signature), outside, signature.Results(), args)
}
