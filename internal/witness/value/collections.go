package value

import (
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// The JDK's collections run from their bytecode, but their capacities and
// counters are no more part of an outcome than a new slice's capacity is.

// field is a field of a JVM instance, or the zero Value.
func (o *Object) field(name string) Value {
	if i := slices.IndexFunc(o.Type.Fields, func(f ir.Field) bool { return f.Name == name }); i >= 0 && i < len(o.Items) {
		return o.Items[i]
	}
	return Value{}
}

// collection is what a well-formed ArrayList or HashMap holds, as an Array or a Map, or else nil.
func collection(o *Object) *Object {
	size := int(o.field("size").Int())
	switch o.Type.ID {
	case samplePrefix + "List", samplePrefix + "Deque", samplePrefix + "Set", samplePrefix + "Map":
		return sampleContent(o)
	case "java.util.ArrayList":
		if data := o.field("elementData").Object; data != nil && size >= 0 && size <= len(data.Items) {
			return &Object{Kind: Array, Type: data.Type, Items: data.Items[:size]}
		}
	case "java.util.HashMap":
		if entries := hashEntries(o, size); entries != nil && len(entries.Keys) == size {
			return entries
		}
	}
	return nil
}

// samplePrefix begins the names of the classes that stand for the collections among the inputs.
const samplePrefix = "pequod.model.Samples$Of"

// samplesAmong picks those classes.
func samplesAmong(classes []*ir.Type) []*ir.Type {
	return slices.DeleteFunc(slices.Clone(classes), func(class *ir.Type) bool { return !strings.HasPrefix(class.ID, samplePrefix) })
}

// sampleContent reads the one field of such a class. That of a map has keys and values in turn.
func sampleContent(o *Object) *Object {
	content := &Object{Kind: Array, Type: o.Type.Fields[0].Type}
	if elements := o.field("elements").Object; elements != nil {
		content.Items = elements.Items
	}
	if o.Type.ID != samplePrefix+"Map" {
		return content
	}
	entries := &Object{Kind: Map, Type: o.Type}
	for i := 0; i+1 < len(content.Items); i += 2 {
		entries.Keys, entries.Items = append(entries.Keys, content.Items[i]), append(entries.Items, content.Items[i+1])
	}
	return entries
}

// hashEntries gives up past size entries, and on a key whose equals method would have to be run.
func hashEntries(o *Object, size int) *Object {
	entries := &Object{Kind: Map, Type: o.Type}
	table := o.field("table").Object
	if table == nil {
		return entries
	}
	for _, bucket := range table.Items {
		for node := bucket.Object; node != nil; node = node.field("next").Object {
			key := node.field("key")
			if len(entries.Keys) >= min(size, mostCells) || key.Type == nil || key.Object != nil && !slices.Contains([]Kind{String, Boxed, Enum}, key.Object.Kind) {
				return nil
			}
			entries.Keys, entries.Items = append(entries.Keys, key), append(entries.Items, node.field("value"))
		}
	}
	return entries
}

// hidesLayout reports whether instances of a class may be equal though their fields differ.
func hidesLayout(class *ir.Type) bool {
	name, ok := strings.CutPrefix(class.ID, "java.util.")
	return ok && !strings.HasPrefix(name, "Optional") && name != "HashSet" // which is only a HashMap
}

func layoutDoubt(class *ir.Type) string { return "the inner layout of a " + class.ID }

func (c *comparer) instances(p pair, a, b *Object) {
	x, y := collection(a), collection(b)
	if x != nil && y != nil {
		c.objects(p, x, y)
		return
	}
	if hidesLayout(a.Type) {
		p.doubt = layoutDoubt(a.Type)
	}
	c.fields(p, a.Type, b.Type, a.Items, b.Items)
}

func (s *speller) instance(o *Object) string {
	switch held := collection(o); {
	case held == nil:
		return "new " + o.Type.Name + s.fields(o.Type, o.Items)
	case held.Kind == Map:
		return "new " + o.Type.Name + s.entries(held)
	default:
		return "new " + o.Type.Name + s.list(held.Items)
	}
}
