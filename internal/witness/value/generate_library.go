package value

import (
	"go/token"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// A libraryType is a struct of Go's standard library whose private fields Pequod knows something about.
type libraryType struct {
	// repair makes a value one that the library could have made. It only ever simplifies, so that shrinking ends.
	repair func(v *Value, g *graph)
	// canonical drops, from a repaired value, all that the type's methods do not show.
	canonical func(v *Value)
}

var libraryTypes = map[string]libraryType{
	"math/big.Int":    {repairBigInt, func(v *Value) { compact(fieldOf(v, "abs"), 0) }},
	"time.Time":       {repairTime, func(*Value) {}},
	"time.Location":   {repairLocation, func(*Value) {}},
	"regexp.Regexp":   {repairRegexp, func(*Value) {}},
	"reflect.Value":   {func(v *Value, _ *graph) { keepOnly(v) }, func(v *Value) { keepOnly(v) }},
	"bytes.Buffer":    {repairBuffer, canonicalBuffer},
	"strings.Builder": {func(*Value, *graph) {}, func(v *Value) { keepOnly(v, "buf"); compact(fieldOf(v, "buf"), 0) }},
}

// fieldOf gives a struct's field, or a value of no consequence if this version of the library has none of that name.
func fieldOf(v *Value, name string) *Value {
	if i := slices.IndexFunc(v.Type.Fields, func(f ir.Field) bool { return f.Name == name }); i >= 0 {
		return &v.Items[i]
	}
	return &Value{Type: stringType}
}

// keepOnly zeroes the other private fields.
func keepOnly(v *Value, names ...string) {
	for i, f := range v.Type.Fields {
		if !token.IsExported(f.Name) && !slices.Contains(names, f.Name) {
			v.Items[i] = Zero(f.Type)
		}
	}
}

// compact gives a slice an array of its own, with just its elements from an index on. If there are none it is nil.
func compact(slice *Value, from int) {
	elements := slice.Elements()
	elements = elements[min(max(from, 0), len(elements)):]
	if *slice = (Value{Type: slice.Type}); len(elements) > 0 {
		slice.Object = &Object{Kind: Cells, Type: slice.Type.Elem, Items: slices.Clone(elements)}
		slice.Path, slice.Len, slice.Cap = []int{0}, len(elements), len(elements)
	}
}

func repairBigInt(v *Value, g *graph) {
	abs := fieldOf(v, "abs")
	for words := abs.Elements(); len(words) > 0 && words[len(words)-1].Bits == 0; words = abs.Elements() {
		abs.Len--
	}
	if len(g.users[abs.Object]) > 1 {
		compact(abs, 0)
	}
	if abs.Len == 0 {
		fieldOf(v, "neg").Bits = 0
	}
}

// The layout of time.Time's wall field: a flag, seconds if that is set, and nanoseconds.
const (
	hasMonotonic = 1 << 63
	nanosMask    = 1<<30 - 1
)

func repairTime(v *Value, _ *graph) {
	wall := fieldOf(v, "wall")
	nanos := wall.Bits & nanosMask % 1e9
	if wall.Bits&hasMonotonic == 0 {
		wall.Bits = 0
	}
	wall.Bits = wall.Bits&^nanosMask | nanos
}

// secondsOf counts from the year 1, as the ext field does unless there is a monotonic reading.
func secondsOf(t *Value) int64 {
	const secondsTo1885 = (1884*365 + 1884/4 - 1884/100 + 1884/400) * 24 * 60 * 60
	if wall := fieldOf(t, "wall").Bits; wall&hasMonotonic != 0 {
		return int64(wall<<1>>31) + secondsTo1885
	}
	return fieldOf(t, "ext").Int()
}

// dropMonotonic is a step that leaves each time.Time its instant alone.
func dropMonotonic(in *Input, g *graph) (changed bool) {
	eachStruct(g, in.roots(), func(v *Value) {
		if wall := fieldOf(v, "wall"); v.Type.ID == "time.Time" && wall.Bits&hasMonotonic != 0 {
			seconds := secondsOf(v)
			fieldOf(v, "ext").Bits, wall.Bits, changed = uint64(seconds), wall.Bits&nanosMask, true
		}
	})
	return changed
}

// repairLocation leaves a fixed zone.
func repairLocation(v *Value, _ *graph) {
	const longestOffset = 14 * 60 * 60
	keepOnly(v, "name", "zone")
	zones := fieldOf(v, "zone")
	if zones.Len = min(zones.Len, 1); zones.Len == 1 {
		zone := &zones.Elements()[0]
		offset := fieldOf(zone, "offset")
		offset.Bits, fieldOf(zone, "isDST").Bits = uint64(offset.Int()%longestOffset), 0
	}
}

func repairRegexp(v *Value, _ *graph) {
	keepOnly(v, "expr", "longest")
	expr := fieldOf(v, "expr")
	if _, err := regexp.Compile(expr.Text); err != nil {
		expr.Text = ""
	}
}

func repairBuffer(v *Value, _ *graph) {
	if off := fieldOf(v, "off"); off.Int() < 0 || off.Int() > int64(fieldOf(v, "buf").Len) {
		off.Bits = 0
	}
	keepOnly(v, "buf", "off")
}

func canonicalBuffer(v *Value) {
	compact(fieldOf(v, "buf"), int(fieldOf(v, "off").Int()))
	keepOnly(v, "buf")
}

// repairLibraryValues is for an input that has just been built or edited.
func (in Input) repairLibraryValues(g *graph) {
	eachStruct(g, in.roots(), func(v *Value) {
		if known, ok := libraryTypes[v.Type.ID]; ok {
			known.repair(v, g)
		}
	})
}

func eachStruct(g *graph, roots []*Value, visit func(*Value)) {
	var walk func(v *Value)
	walk = func(v *Value) {
		if v.Type.Kind == ir.StructType {
			visit(v)
		}
		for i := range v.Items {
			walk(&v.Items[i])
		}
	}
	for _, root := range roots {
		walk(root)
	}
	for _, o := range g.objects {
		if o.Kind == Cells && o.Type.Kind == ir.ScalarType {
			continue
		}
		for _, items := range [][]Value{o.Keys, o.Items} {
			for i := range items {
				walk(&items[i])
			}
		}
	}
}

// opaqueLibraries are the top folders of the standard library whose structs have private fields that only the library understands.
// Those of errors, fmt and sync/atomic hold just what they were given.
var opaqueLibraries = strings.Fields(`archive bufio bytes compress container context crypto database debug embed encoding expvar flag go hash html
	image index internal io log math mime net os reflect regexp runtime strings syscall testing text time unique vendor weak`)

func tame(v *Value) {
	top := v.Type.ID[:max(strings.IndexAny(v.Type.ID, "/."), 0)]
	path := strings.TrimPrefix(v.Type.ID, top)
	if known, ok := libraryTypes[v.Type.ID]; ok {
		known.canonical(v)
	} else if slices.Contains(opaqueLibraries, top) && (path[0] == '/' || !strings.Contains(strings.Split(path, "[")[0], "/")) {
		keepOnly(v)
	}
}

// Tamed is in without made-up private state in the standard library's structs, on which the library's real code might do anything.
func (in Input) Tamed() Input {
	in = in.clone()
	eachStruct(in.graph(), in.roots(), tame)
	return in.finished()
}

// Tamed is o without what only the standard library can see of its own structs, so that a difference in what is left is one that a caller can see.
func (o Outcome) Tamed() Outcome {
	c := cloner{}
	o.Results, o.After.Args, o.After.Globals, o.Calls, o.Objects = c.values(o.Results), c.values(o.After.Args), slices.Clone(o.After.Globals), slices.Clone(o.Calls), nil
	for i := range o.After.Globals {
		o.After.Globals[i].Home = c.object(o.After.Globals[i].Home)
	}
	lists := [][]Value{o.Results, o.After.Args}
	for i := range o.Calls {
		o.Calls[i].Args = c.values(o.Calls[i].Args)
		lists = append(lists, o.Calls[i].Args)
	}
	for _, values := range lists {
		reached := Input{Args: values, Globals: o.After.Globals}
		eachStruct(reached.graph(), reached.roots(), tame)
	}
	return o
}

// WithoutGlobals is in without its package-level variables, unless its arguments lead to one.
func (in Input) WithoutGlobals() Input {
	rest := Input{Args: in.Args, Script: in.Script}
	if slices.ContainsFunc(rest.Objects(), func(o *Object) bool { return o.Name != "" }) {
		return in
	}
	return rest.clone().finished()
}
