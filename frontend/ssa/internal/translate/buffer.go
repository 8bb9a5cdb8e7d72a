package translate

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
)

// A local bytes.Buffer that is only written and turned into a string is held as that string, as a strings.Builder is.
// Any other use counts as an escape, and the next attempt has the real one.

// textBuffer is the name, in the model of package bytes, of the type that stands for such a Buffer.
const textBuffer = "textBuffer"

// cellType returns the type with which a local of type t is held in a cell.
func cellType(t types.Type) *ir.Type {
	if describe.IsNamed(t, "bytes", "Buffer") {
		if object, err := load.Owner(types.Unalias(t).(*types.Named).Obj().Pkg()).Lookup(textBuffer).Object(textBuffer); err == nil {
			return describe.Type(object.Type())
		}
	}
	return describe.Type(t)
}

func (v value) isTextBuffer() bool {
	return v.local != nil && len(v.local.path) == 0 && v.local.cell.typ != nil && v.local.cell.typ.ID == "bytes."+textBuffer
}

// bufferMethod returns the function to call in place of function, whose first argument is a text buffer.
func (f *frame) bufferMethod(function *ssa.Function) *ssa.Function {
	if d := describe.Decl(function); describe.Qualified(function) == "bytes.Buffer."+function.Name() {
		if name := textBuffer + "." + function.Name(); d.Package.Lookup(name) != nil {
			return model(d.Package, name)
		}
	}
	return function
}

// requireRealBuffer ends the attempt if pointer, to a t, is to a text buffer though the code takes it for a real one.
func (f *frame) requireRealBuffer(pointer value, t *ir.Type) {
	if pointer.isTextBuffer() && t.ID != pointer.local.cell.typ.ID {
		f.escape(pointer)
		panic(unsupported{reason: "looks inside a bytes.Buffer", always: true})
	}
}
