package linker

import (
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A primitive type is the Go type that it reads as.
var goNames = map[cf.Type]string{
	cf.Boolean: "bool", cf.Byte: "int8", cf.Char: "uint16", cf.Short: "int16",
	cf.Int: "int32", cf.Long: "int64", cf.Float: "float32", cf.Double: "float64",
}

// Inputs of the JDK's most general types are drawn from these classes.
var sampleClasses = map[string][]cf.Type{
	"java/lang/Object":       {cf.String, cf.Int.Boxed()},
	"java/lang/Comparable":   {cf.String, cf.Int.Boxed()},
	"java/lang/CharSequence": {cf.String},
	"java/lang/Number":       {cf.Int.Boxed(), cf.Long.Boxed(), cf.Double.Boxed()},
}

// An open class lists at most this many subtypes. The others count as unknown ones.
const mostSubtypes = 16

// Type describes a type other than void. A class that is missing or opaque is abstract and open, with no fields.
func (l *Linker) Type(t cf.Type) *ir.Type {
	if known, ok := l.types[t]; ok {
		return known
	}
	class, _ := l.ClassOf(t)
	if class != nil && class.Parent != nil && class.Parent.IsEnum() {
		return l.Type(class.Parent.Type())
	}
	described := &ir.Type{Kind: ir.JavaObjectType, ID: t.Java(), Name: simpleName(t), Java: ir.JavaAbstract}
	l.types[t], l.described[described] = described, t
	if model.IsSample(t) {
		described.Name = simpleName(class.Parent.Type())
	}
	switch {
	case !t.IsReference():
		*described = ir.Type{Kind: ir.ScalarType, ID: goNames[t], Name: t.Java(), Sort: arith.Sort(t)}
	case t.IsArray():
		described.Kind, described.Java, described.Elem = ir.JavaArrayType, ir.JavaClass, l.Type(t.Elem())
	case t == cf.String:
		described.Java, described.Closed = ir.JavaString, true
	case t.Unboxed() != "":
		described.Java, described.Closed, described.Elem = ir.JavaBoxed, true, l.Type(t.Unboxed())
	case class != nil && class.IsEnum():
		described.Java, described.Closed = ir.JavaEnum, true
		for _, constant := range class.Constants() {
			described.Constants = append(described.Constants, constant.Name)
		}
	case class != nil && !model.IsOpaque(class):
		l.describing++
		l.describeClass(described, class)
		l.describing--
		l.finishTypes()
	}
	return described
}

// InputType is t for a parameter of a root. An array may then be drawn of a narrower class, into which a store can fail.
func (l *Linker) InputType(t *ir.Type) *ir.Type {
	const mostNarrower = 2
	if t.Kind != ir.JavaArrayType || len(t.Elem.Subtypes) == 0 {
		return t
	}
	if l.inputTypes[t] == nil {
		input := *t
		for _, elem := range t.Elem.Subtypes[:min(len(t.Elem.Subtypes), mostNarrower)] {
			input.Subtypes = append(input.Subtypes, l.Type("["+l.described[elem]))
		}
		l.inputTypes[t], l.described[&input] = &input, l.described[t]
	}
	return l.inputTypes[t]
}

// Described is the inverse of Type.
func (l *Linker) Described(t *ir.Type) cf.Type { return l.described[t] }

func (l *Linker) describeClass(described *ir.Type, class *hierarchy.Class) {
	if class.IsConcrete() {
		described.Java = ir.JavaClass
	}
	for _, f := range l.InstanceFields(class) {
		described.Fields = append(described.Fields, l.Describe(f))
	}
	var subtypes []cf.Type
	if subtypes, described.Closed = l.Closed(class.Type()); !described.Closed {
		subtypes = append(l.SamplesOf(class.Type()), sampleClasses[class.Name]...)
		for _, neighbour := range l.Neighbours(class) {
			if l.isInBothVersions(neighbour) {
				subtypes = append(subtypes, neighbour.Type())
			}
		}
		subtypes = subtypes[:min(len(subtypes), mostSubtypes)]
	}
	for _, subtype := range subtypes {
		if subtype != class.Type() {
			described.Subtypes = append(described.Subtypes, l.Type(subtype))
		}
	}
}

// isInBothVersions is false for a class that can be no input to the other version.
func (l *Linker) isInBothVersions(class *hierarchy.Class) bool {
	if l.Other == nil {
		return true
	}
	twin, err := l.Other.Class(class.Name)
	return err == nil && l.Birthplace(class) == l.Other.Birthplace(twin)
}

// SamplesOf lists the classes that stand for the inputs of a collection or map type of the JDK.
func (l *Linker) SamplesOf(t cf.Type) (samples []cf.Type) {
	if l.FirstEdition || !l.IsSubtype(t, "Ljava/util/Collection;") && !l.IsSubtype(t, "Ljava/util/Map;") {
		return nil
	}
	for _, sample := range model.SampleTypes {
		// A linked list would add nothing to what an ArrayList shows.
		if l.IsSubtype(sample, t) && (len(samples) == 0 || !l.IsSubtype(sample, "Ljava/util/List;")) {
			samples = append(samples, sample)
		}
	}
	return samples
}

// Closed lists every class that a value of type t can have, if they are all known and none is opaque.
func (l *Linker) Closed(t cf.Type) (classes []cf.Type, closed bool) {
	if t.IsArray() {
		if elem := t.Elem(); elem.IsReference() && !l.IsLeaf(elem) {
			return nil, false
		}
		return []cf.Type{t}, true
	}
	class, err := l.Class(t.ClassName())
	if err != nil {
		return nil, false
	}
	all, closed := l.Loader.Closed(class)
	if !closed || slices.ContainsFunc(all, model.IsOpaque) {
		return nil, false
	}
	for _, c := range all {
		classes = append(classes, c.Type())
	}
	return classes, true
}

// IsLeaf reports whether every value of the reference type t has exactly that class.
func (l *Linker) IsLeaf(t cf.Type) bool {
	if !t.IsReference() {
		return false
	}
	leaf, known := l.leaves[t]
	if !known {
		classes, _ := l.Closed(t)
		leaf = slices.Equal(classes, []cf.Type{t})
		l.leaves[t] = leaf
	}
	return leaf
}

// InstanceFields lists the fields of a class's instances that the analysed code can see, inherited ones first.
func (l *Linker) InstanceFields(class *hierarchy.Class) []*cf.Field {
	if class == nil {
		return nil
	}
	inherited := l.InstanceFields(class.Parent)
	switch {
	case model.IsSample(class.Type()):
		return []*cf.Field{l.Models.Elements()}
	case model.IsOpaque(class):
		return inherited
	case model.IsReplaced(class):
		return append(inherited, l.Models.Fields(class)...)
	}
	return append(inherited, slices.DeleteFunc(slices.Clone(class.Fields), func(f *cf.Field) bool { return f.Flags.Has(cf.Static) })...)
}

// FieldType describes the type of a field.
func (l *Linker) FieldType(f *cf.Field) *ir.Type {
	if f.Signature == "" || l.Owner(f.Class).Builtin {
		return l.Type(f.Type)
	}
	return l.WithElements(l.Type(f.Type), f.Generic())
}

// Describe describes a field.
func (l *Linker) Describe(f *cf.Field) ir.Field {
	return ir.Field{Name: f.Name, Type: l.FieldType(f), Owner: cf.DottedName(f.Class.Name), Final: f.Flags.Has(cf.Final)}
}

// Signature describes a method.
func (l *Linker) Signature(m *cf.Method) *ir.Signature {
	signature := &ir.Signature{Name: m.String(), JVM: true, Receiver: !m.IsStatic()}
	names := frames.InputNames(m)
	for i, t := range m.Inputs() {
		signature.Params = append(signature.Params, ir.Field{Name: names[i], Type: l.Type(t)})
	}
	if m.Result != cf.Void {
		signature.Results = []ir.Field{{Type: l.Type(m.Result)}}
	}
	return signature
}

// simpleName spells a type as source code in its package would: Map.Entry[].
func simpleName(t cf.Type) string {
	name := t.Java()
	return strings.ReplaceAll(name[strings.LastIndexByte(name, '.')+1:], "$", ".")
}

// ClassConstant returns the java.lang.Class object of a reference type.
func (l *Linker) ClassConstant(t cf.Type) *ir.Term {
	tag := memory.ClassTag(&ir.Type{ID: t.Java()})
	l.classObjects[tag] = t
	return tag
}

// TypeOfClass is the inverse of ClassConstant. It returns "" for any other term.
func (l *Linker) TypeOfClass(class *ir.Term) cf.Type { return l.classObjects[class] }
