package snapshot

import (
	"cmp"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A part is one leaf of the variables at an address, whichever region of its family holds them.
type part struct {
	leaf string
	key  *ir.Term
}

func partOf(entry ir.Fixed) part {
	return part{cmp.Or(entry.Region.Family, entry.Region.Name), entry.Key}
}

// FixZeros adds to Fixed the parts of the static objects that are all zero. A run keeps no record of those,
// so they are found from the types of the values that may refer to the objects.
func (m *Memory) FixZeros(types []*ir.Type) {
	written, added, seen := map[part]bool{}, map[ir.Fixed]bool{}, map[*ir.Type]bool{}
	for _, entry := range m.Fixed {
		written[partOf(entry)] = true
	}
	for queue := slices.Clone(types); len(queue) > 0; queue = queue[1:] {
		t := queue[0]
		if t == nil || seen[t] {
			continue
		}
		seen[t], queue = true, append(queue, t.Key, t.Elem)
		for _, field := range t.Fields {
			queue = append(queue, field.Type)
		}
		for _, entry := range m.zerosBehind(t) {
			if !written[partOf(entry)] && !added[entry] {
				added[entry], m.Fixed = true, append(m.Fixed, entry)
			}
		}
	}
}

// zerosBehind gives zero contents to each static object that a t may refer to.
func (m *Memory) zerosBehind(t *ir.Type) (zeros []ir.Fixed) {
	switch t.Kind {
	case ir.MapType:
		for _, static := range m.madeBy[memory.MapCtor(t)] {
			for _, region := range memory.MapOf(t, ir.Nil).Regions() {
				zeros = append(zeros, ir.Fixed{Region: region, Key: ir.Make(static), Content: ir.Zero(region.Sort.Elem)})
			}
		}
	case ir.PointerType, ir.SliceType:
		content := t.Elem
		if t.Kind == ir.SliceType {
			content = &ir.Type{Kind: ir.ArrayType, Elem: t.Elem, Len: 1}
		}
		for _, static := range m.madeBy[memory.ObjectCtor(content)] {
			zeros = append(zeros, memory.Static(static.Name, content).Fix(memory.Zero(content))...)
		}
	default:
	}
	return zeros
}
