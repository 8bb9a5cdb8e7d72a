package value

import (
	"math"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Meddling is world, but with another goroutine at work wherever the run is about to take its first lock or has given up its last.
// That one changes what is most plainly the lock's to guard: the other fields of the object that it is in, or the globals if it is one.
// It starts once the run has made so many lock operations and other outside calls.
func (e *Encoding) Meddling(world interp.World, after int) interp.World {
	return meddler{world, e, after}
}

type meddler struct {
	interp.World
	encoding *Encoding
	after    int
}

func (m meddler) Call(proc *ir.Proc, args []ir.Value) ([]ir.Value, error) {
	results, err := m.World.Call(proc, args)
	if err != nil || proc.Name != memory.OtherGoroutines || !args[1].Bool() || int(callCounts(proc, args).Select(allCalls).Int()) < m.after {
		return results, err
	}
	lock, space := args[0], m.encoding.space
	for lock.Node() != nil && lock.Node().Ctor.Kind == ir.Interior {
		lock = lock.Node().Args[0]
	}
	regions, _ := heap{}.with(proc.ParamRegions, args)
	w := writer{space, regions}
	for _, o := range m.encoding.objects {
		ref := space.ref(o)
		if ref.Equal(lock) || o.Kind == Cells && lock.Node() != nil && memory.IsGlobal(lock.Node().Ctor) && memory.IsGlobal(ref.Node().Ctor) {
			w.meddleWith(o, ref)
		}
	}
	for i, region := range proc.ResultRegions {
		if region != nil && region != ir.World && !region.Wild { // a merged region may hold what nothing writes
			results[i] = regions[region]
		}
	}
	return results, nil
}

func (w writer) meddleWith(o *Object, ref ir.Value) {
	for i, item := range o.Items {
		switch {
		case o.Kind == Cells:
			w.meddle(item, ref, i)
		case o.Kind == Instance && item.Type.Kind == ir.ScalarType:
			w.put(w.form(o.Type).regions[i], ref, ir.Value{Bits: changed(item).Bits})
		}
	}
}

// meddle gives the variable at an address, which held v at first, another value.
func (w writer) meddle(v Value, base ir.Value, at int) {
	switch t := v.Type; {
	case slices.Contains([]string{"sync", "sync/atomic"}, t.Package):
	case t.Kind == ir.StructType:
		for i, ctor := range w.form(t).fields {
			w.meddle(v.Items[i], ir.RefValue(ctor, base), at)
		}
	case t.Kind == ir.MapType && v.Object != nil:
		for _, region := range w.form(t).mapped.Regions() {
			w.put(region, w.ref(v.Object), ir.Value{})
		}
	case t.Kind == ir.ScalarType, t.Kind == ir.StringType, t.Kind == ir.SliceType && v.Len > 0:
		w.cells([]Value{changed(v)}, base, at, homeOf(base))
	}
}

func changed(v Value) Value {
	switch t := v.Type; {
	case t.Kind == ir.SliceType:
		v.Len--
	case t.Kind == ir.StringType:
		v.Text += "'"
	case t.Sort.IsFloat():
		v.Bits = math.Float64bits(-v.Float())
	default:
		v.Bits ^= 1
	}
	return v
}
