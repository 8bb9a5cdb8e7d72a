package port

import (
	"maps"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Java's bytes are signed and Go's are not, so their arrays lie in different regions. To share one, the JVM's
// code is rewritten to keep every byte array unsigned, and to convert each element that it loads or stores.

var (
	signedByte   = &ir.Type{Kind: ir.ScalarType, Sort: ir.I8}
	unsignedByte = &ir.Type{Kind: ir.ScalarType, Sort: ir.U8}

	signedElements, unsignedElements = memory.ElementHome.Regions(signedByte)[0], memory.ElementHome.Regions(unsignedByte)[0]
	signedArray, unsignedArray       = arrayCtor(signedByte), arrayCtor(unsignedByte)
)

func arrayCtor(elem *ir.Type) *ir.Ctor {
	return memory.ClassCtor(&ir.Type{Kind: ir.JavaArrayType, Elem: elem})
}

func isByteArray(t *ir.Type, sort *ir.Sort) bool {
	return t.Kind == ir.JavaArrayType && t.Elem.Sort == sort
}

// unsigned maps the types of the JVM to those in which a byte[] holds unsigned bytes.
type unsigned map[*ir.Type]*ir.Type

func (u unsigned) typeOf(t *ir.Type) *ir.Type {
	if t == nil || !t.IsJava() {
		return t
	}
	if u[t] == nil {
		copied := *t
		u[t] = &copied
		if copied.Elem, copied.Fields, copied.Subtypes = u.typeOf(t.Elem), u.fields(t.Fields), u.types(t.Subtypes); isByteArray(t, ir.I8) {
			elem := *t.Elem
			copied.Elem, elem.Sort = &elem, ir.U8
		}
	}
	return u[t]
}

func (u unsigned) types(types []*ir.Type) []*ir.Type {
	types = slices.Clone(types)
	for i, t := range types {
		types[i] = u.typeOf(t)
	}
	return types
}

func (u unsigned) fields(fields []ir.Field) []ir.Field {
	fields = slices.Clone(fields)
	for i, f := range fields {
		fields[i].Type = u.typeOf(f.Type)
	}
	return fields
}

func (u unsigned) signature(s *ir.Signature) *ir.Signature {
	if s == nil {
		return nil
	}
	copied := *s
	copied.Params, copied.Results = u.fields(s.Params), u.fields(s.Results)
	return &copied
}

// Unsigned returns program with the byte arrays of its JVM code unsigned, given the procedures by which that is entered.
func Unsigned(program *ir.Program, roots ...string) *ir.Program {
	u, r := unsigned{}, new(ir.Rewriter)
	r.Replace = func(t *ir.Term) *ir.Term { return unsignedTerm(r, t) }
	changed := *program
	changed.Procs, changed.Types = maps.Clone(program.Procs), u.types(program.Types)
	for _, proc := range program.Reachable(roots...) {
		rewritten := proc.Rewritten(r)
		rewritten.Params, rewritten.Signature = r.Terms(proc.Params), u.signature(proc.Signature)
		changed.Add(rewritten)
	}
	changed.Globals, changed.Fixed = slices.Clone(program.Globals), slices.Clone(program.Fixed)
	for i, global := range program.Globals {
		changed.Globals[i].Type = u.typeOf(global.Type)
	}
	for i, fixed := range program.Fixed {
		if kind := fixed.Key.Ctor.Kind; kind == ir.Object || kind == ir.Static && len(fixed.Key.Args) > 0 { // a JVM object or enum constant
			changed.Fixed[i] = ir.Fixed{Region: unsignedRegion(fixed.Region), Key: r.Term(fixed.Key), Content: r.Term(fixed.Content)}
		}
	}
	return &changed
}

// UsesSignedArrays reports whether proc makes or looks into an array of signed bytes.
func UsesSignedArrays(proc *ir.Proc) bool {
	return slices.ContainsFunc(ir.Subterms(proc.Terms()...), func(t *ir.Term) bool { return t.Ctor == signedArray || t.Region == signedElements })
}

func unsignedSort(sort *ir.Sort) *ir.Sort {
	elem := sort.Elem
	switch {
	case elem == nil:
		return sort
	case elem == ir.I8 && sort.Key != ir.Ref: // which is a field
		elem = ir.U8
	default:
		elem = unsignedSort(elem)
	}
	if sort.Kind == ir.SeqSort {
		return ir.SeqOf(elem)
	}
	return ir.ArrayOf(sort.Key, elem)
}

func unsignedRegion(region *ir.Region) *ir.Region {
	changed := *region
	switch {
	case region == signedElements:
		return unsignedElements
	case region.Counter && region.Name == "#"+signedArray.Name:
		changed.Name = "#" + unsignedArray.Name
	}
	changed.Sort = unsignedSort(region.Sort)
	return ir.NewRegion(changed)
}

func unsignedCtor(ctor *ir.Ctor) *ir.Ctor {
	if ctor == signedArray {
		return unsignedArray
	}
	fields := make([]*ir.Sort, len(ctor.Fields))
	for i, field := range ctor.Fields {
		fields[i] = unsignedSort(field)
	}
	return ir.NewCtor(ctor.Name, ctor.Kind, fields...)
}

func unsignedTerm(r *ir.Rewriter, t *ir.Term) *ir.Term {
	shape, args := *t, r.Terms(t.Args)
	if shape.Sort != nil {
		shape.Sort = unsignedSort(t.Sort)
	}
	if t.Region != nil {
		shape.Region = unsignedRegion(t.Region)
	}
	if t.Ctor != nil {
		shape.Ctor = unsignedCtor(t.Ctor)
	}
	changesSort := func(x *ir.Term) bool { return unsignedSort(x.Sort) != x.Sort }
	switch {
	case t.Op == ir.OpConst && changesSort(t):
		shape.Value = unsignedValue(t.Sort, t.Value)
	case t.Op == ir.OpStore && t.Sort.Elem == ir.I8 && changesSort(t):
		args[2] = ir.Conv(args[2], ir.U8)
	case (t.Op == ir.OpSelect || t.Op == ir.OpAt) && t.Sort == ir.I8:
		return ir.Conv(ir.Rebuild(&shape, args), ir.I8)
	case t.Op == ir.OpApply && (changesSort(t) || slices.ContainsFunc(t.Args, changesSort)):
		shape.Name = "unsigned " + t.Name // which no run can compute
	}
	return ir.Rebuild(&shape, args)
}

// unsignedValue is given a literal of bytes, or else a zero.
func unsignedValue(sort *ir.Sort, v ir.Value) ir.Value {
	if sort.Kind == ir.SeqSort {
		elems := slices.Clone(v.Seq())
		for i, elem := range elems {
			elems[i] = ir.IntValue(ir.U8, elem.Int())
		}
		return ir.SeqValue(elems)
	}
	var array ir.Value
	for key, elem := range v.Entries() {
		array = array.Store(key, ir.IntValue(ir.U8, elem.Int()))
	}
	return array
}
