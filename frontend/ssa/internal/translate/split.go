package translate

import (
	"strconv"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
)

// The loader makes a range over strings.Split one over SplitSeq, which is like a loop written by hand.
// If the program also makes the same split into a slice, the other side most likely does, and so that is undone.

// A splitUse says in which forms the program makes one kind of split.
type splitUse struct{ streamed, whole bool }

// splitIntrinsic notes a call of a function of package strings that splits, and translates it if it is to be undone.
func (f *frame) splitIntrinsic(d *load.Decl, args []value) (value, bool) {
	if d.Name() == "SplitN" && !load.FirstEdition && isConstantText(args[1]) && args[1].terms[0] != ir.Text("") && args[2].terms[0] == ir.Int(describe.Int, 2) {
		return f.callModel(d.Package, "splitInTwo", args[:2]...), true
	}
	if strings.HasSuffix(d.Name(), "Seq") && !load.IsStreamed(f.pos) {
		return value{}, false
	}
	return f.split(d, args)
}

// split is splitIntrinsic for a call that gives a slice, or an iterator that is used just once.
func (f *frame) split(d *load.Decl, args []value) (value, bool) {
	name, isSeq := strings.CutSuffix(d.Name(), "Seq")
	if !load.IsSplitter(name) || f.function == nil || describe.PackageOf(f.function) == d.Package {
		return value{}, false
	}
	kind := "<" + name + ">"
	if len(args) > 1 && isConstantText(args[1]) {
		kind = "<" + name + strconv.Quote(args[1].terms[0].Value.Text()) + ">"
	}
	use := f.splits[kind]
	use.streamed, use.whole = use.streamed || isSeq, use.whole || !isSeq
	if f.splits[kind] = use; use.streamed && use.whole && !strings.Contains(f.wanted.wholeSplits, kind) {
		f.wanted.wholeSplits += kind
	}
	if !isSeq || !strings.Contains(f.wholeSplits, kind) {
		return value{}, false
	}
	return f.callModel(d.Package, "eachOf", f.callModel(d.Package, name, args...)), true
}
