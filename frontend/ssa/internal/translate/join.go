package translate

import (
	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/library"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Strings that are collected only for strings.Join are joined as they are appended. One loop then
// does the work of two, and keeps step with code that builds the text itself.

// A joinedText is what strings.Join would make of a local slice, unless that is empty.
type joinedText struct {
	text      *ir.Term // a variable
	separator string
}

var countedParts = ir.Make(ir.NewCtor("counted parts", ir.Static))

func (f *frame) startJoins() {
	for _, parts := range usage.JoinedSlices(f.function) {
		if !f.summarises(library.Joins) {
			return
		}
		if f.joined == nil {
			f.joined = map[ssa.Value]*joinedText{}
		}
		text := f.graph.Variable("joined "+parts.Variable.Comment, ir.SeqOf(ir.U8))
		f.block.Assign(text, ir.Text(""))
		f.joined[parts.Variable] = &joinedText{text, parts.Separator}
	}
}

// appendToJoined translates a call of a built-in function, if it appends to such a slice. Only the length of that is kept.
func (f *frame) appendToJoined(c call) (value, bool) {
	if c.Value.Name() != "append" || f.joined[usage.ReadFrom(c.Args[0])] == nil {
		return value{}, false
	}
	j := f.joined[usage.ReadFrom(c.Args[0])]
	text := ir.Ite(isEmpty(c.args[0]), ir.Text(""), f.concat(j.text, ir.Text(j.separator)))
	for i, part := range c.args[1].elements {
		if i > 0 {
			text = f.concat(text, ir.Text(j.separator))
		}
		text = f.concat(text, part.terms[0])
	}
	f.block.Assign(j.text, text)
	count := ir.Add(memory.SliceOf(nil, c.args[0].terms).Len, number(int64(len(c.args[1].elements))))
	f.assume(ir.And(ir.Lt(zero, count), ir.Le(count, number(memory.MaxLen))))
	return value{terms: memory.Slice{Base: countedParts, Off: zero, Len: count, Cap: count}.Leaves()}, true
}

func (f *frame) joinedText(join *ssa.Call, parts value) value {
	text := ir.Ite(isEmpty(parts), ir.Text(""), f.joined[usage.ReadFrom(join.Call.Args[0])].text)
	return value{terms: f.hold(nil, []*ir.Term{text})}
}

func isEmpty(slice value) *ir.Term { return ir.Eq(memory.SliceOf(nil, slice.terms).Len, zero) }
