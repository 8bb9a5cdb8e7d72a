package value

import (
	"cmp"
	"slices"
	"sync"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/abstract"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Space is the set of inputs that a linked program can be given. It is safe for concurrent use.
type Space struct {
	program *ir.Program
	params  []ir.Field

	regions map[*ir.Region]bool   // that the program has
	wild    map[string]*ir.Region // of each family that it merges
	fixed   map[*ir.Region]ir.Value
	types   map[*ir.Ctor]*ir.Type // by the constructor of a box, a class or an array's tag
	globals []ir.Global           // that it mentions
	callees []*ir.Proc            // that a script can answer
	mined   constants

	forms sync.Map // *ir.Type to *form
	homes sync.Map // homeKey to []*ir.Region
}

// NewSpace describes the inputs with these parameters. Its inputs can also be given to any other Space with the same parameters.
func NewSpace(linked *ir.Program, params []ir.Field) *Space {
	s := &Space{
		program: linked, params: params,
		regions: map[*ir.Region]bool{}, wild: map[string]*ir.Region{}, fixed: map[*ir.Region]ir.Value{}, types: map[*ir.Ctor]*ir.Type{},
	}
	for _, name := range linked.Names() {
		s.addProc(linked.Procs[name])
	}
	s.addTypes()
	s.addFixed()
	s.mined = mine(linked)
	for _, global := range linked.Globals {
		repeated := slices.ContainsFunc(s.globals, func(g ir.Global) bool { return g.Address[0] == global.Address[0] })
		if s.mined.ctors[global.Address[0].Ctor] && size(global.Type) <= mostCells && !repeated {
			s.globals = append(s.globals, global)
		}
	}
	return s
}

func (s *Space) addProc(proc *ir.Proc) {
	for _, region := range proc.ParamRegions {
		if s.regions[region] = true; region != nil && region.Wild {
			s.wild[region.Family] = region
		}
	}
	if proc.Outside != nil && proc.Signature != nil && (proc.Outside.Unsupported == "" || abstract.IsHidden(proc)) {
		s.callees = append(s.callees, proc)
	}
}

func (s *Space) addFixed() {
	for _, fixed := range s.program.Fixed {
		region := s.merged(fixed.Region)
		s.fixed[region] = s.fixed[region].Store(closedValue(fixed.Key), closedValue(fixed.Content))
	}
}

func closedValue(t *ir.Term) ir.Value {
	v, _ := new(ir.Evaluator).Eval(t) // a closed term fails only by being too large, and then stands for zero
	return v
}

func (s *Space) merged(region *ir.Region) *ir.Region { return cmp.Or(s.wild[region.Family], region) }

// addTypes finds the types that a reference may turn out to have.
func (s *Space) addTypes() {
	seen := map[*ir.Type]bool{nil: true}
	var visit func(*ir.Type)
	visitAll := func(fields []ir.Field) {
		for _, f := range fields {
			visit(f.Type)
		}
	}
	visit = func(t *ir.Type) {
		if seen[t] {
			return
		}
		seen[t] = true
		if t.IsJava() {
			s.addType(t)
			visit(t.Elem)
			visitAll(t.Fields)
			for _, sub := range t.Subtypes {
				visit(sub)
			}
		}
	}
	visitAll(s.params)
	for _, t := range slices.Concat(s.program.Types, plainTypes) {
		s.addType(t)
		visit(t)
	}
}

func (s *Space) addType(t *ir.Type) {
	var ctor *ir.Ctor
	switch {
	case t.Kind == ir.InterfaceType, t.IsJava() && t.Java == ir.JavaAbstract:
		return
	case t.Kind == ir.JavaArrayType && t.Elem.IsJava():
		ctor = memory.ClassTag(t).Ctor
	case t.IsJava():
		ctor = memory.ClassCtor(t)
	default:
		ctor = memory.BoxCtor(t)
	}
	s.types[ctor] = cmp.Or(s.types[ctor], t)
}

// plainTypes can be put in an empty interface, whatever the program mentions.
var plainTypes = []*ir.Type{stringType, {Kind: ir.ScalarType, ID: "bool", Name: "bool", Sort: ir.Bool}}

var stringType = &ir.Type{Kind: ir.StringType, ID: "string", Name: "string"}

// implementations lists the known types that the interface t can hold.
func (s *Space) implementations(t *ir.Type) []*ir.Type {
	return slices.DeleteFunc(slices.Concat(s.program.Types, plainTypes), func(dynamic *ir.Type) bool { return !implements(dynamic, t) })
}

func implements(dynamic, t *ir.Type) bool {
	if dynamic.Kind == ir.InterfaceType || dynamic.Kind == ir.OpaqueType || dynamic.IsJava() || size(dynamic) > mostCells {
		return false
	}
	return !slices.ContainsFunc(t.Methods, func(m ir.Field) bool { return !dynamic.HasMethod(m.Name) })
}

// form is what is worth computing only once about a type.
type form struct {
	spans      []int64
	isArray    []bool     // for each leaf
	fields     []*ir.Ctor // of a struct
	ctor       *ir.Ctor   // of a map or a class
	allocation *ir.Ctor   // of cells of the type
	box        *ir.Ctor
	regions    []*ir.Region // of a class's fields
	mapped     memory.Map
}

func (s *Space) form(t *ir.Type) *form {
	if known, ok := s.forms.Load(t); ok {
		f, _ := known.(*form)
		return f
	}
	f := &form{spans: memory.Spans(t), allocation: memory.ObjectCtor(t), box: memory.BoxCtor(t)}
	for _, leaf := range memory.Leaves("", t) {
		f.isArray = append(f.isArray, leaf.Sort.Kind == ir.ArraySort)
	}
	for _, field := range t.Fields {
		if t.IsJava() {
			f.regions = append(f.regions, memory.FieldRegion(field))
		} else {
			f.fields = append(f.fields, memory.FieldCtor(field.Name))
		}
	}
	switch {
	case t.Kind == ir.MapType:
		f.mapped, f.ctor = memory.MapOf(t, ir.Nil), memory.MapCtor(t)
	case t.IsJava():
		f.ctor = memory.ClassCtor(t)
	}
	s.forms.Store(t, f)
	return f
}

type homeKey struct {
	home memory.Home
	t    *ir.Type
}

// homeRegions lists the program's regions for the leaves of a t.
func (s *Space) homeRegions(home memory.Home, t *ir.Type) []*ir.Region {
	known, _ := s.homes.Load(homeKey{home, t})
	regions, ok := known.([]*ir.Region)
	if !ok {
		regions = home.Regions(t)
		for i, region := range regions {
			regions[i] = s.merged(region)
		}
		s.homes.Store(homeKey{home, t}, regions)
	}
	return regions
}

// mostCells bounds the values that one input or outcome is made of.
const mostCells = 1 << 19

// size is the number of values that make up one t, or something past mostCells.
func size(t *ir.Type) int {
	n := 1
	switch t.Kind {
	case ir.ArrayType:
		n = int(min(t.Len, mostCells+1)) * size(t.Elem)
	case ir.StructType:
		for _, f := range t.Fields {
			n += size(f.Type)
		}
	default:
	}
	return min(n, mostCells+1)
}

func isAggregate(t *ir.Type) bool {
	return t.Kind == ir.StructType || t.Kind == ir.ArrayType || t.Kind == ir.ComplexType
}

func flat(t *ir.Type) *ir.Type {
	elem, _ := memory.Flat(t)
	return elem
}
