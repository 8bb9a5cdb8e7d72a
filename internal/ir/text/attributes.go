package text

import (
	"slices"
	"strconv"

	"github.com/pequod-go/pequod/internal/ir"
)

// An attribute is one field of a record, written (key value...) and left out when it is zero.
// The printer and the parser work from the same lists of them, so the two cannot drift apart.
type attribute struct {
	key   string
	print func(*printer) []node // a list for each time that it appears
	parse func(*parser, *node)
}

func regionAttributes(r *ir.Region) []attribute {
	return []attribute{
		text("name", &r.Name), sortOf("sort", &r.Sort), text("family", &r.Family),
		flag("wild", &r.Wild), flag("private", &r.Private), flag("counter", &r.Counter), flag("flag", &r.Flag),
	}
}

var ctorKinds = []string{ir.Box: "box", ir.Object: "object", ir.Interior: "interior", ir.Static: "static"}

func ctorAttributes(c *ir.Ctor) []attribute {
	return []attribute{text("name", &c.Name), choice("kind", &c.Kind, ctorKinds), each("field", &c.Fields, sortOf)}
}

var (
	typeKinds = []string{
		ir.ScalarType: "scalar", ir.ComplexType: "complex", ir.StringType: "string", ir.PointerType: "pointer", ir.SliceType: "slice",
		ir.ArrayType: "array", ir.StructType: "struct", ir.MapType: "map", ir.InterfaceType: "interface", ir.FuncType: "func",
		ir.ChanType: "chan", ir.OpaqueType: "opaque", ir.JavaObjectType: "java-object", ir.JavaArrayType: "java-array",
	}
	javaKinds = []string{ir.JavaClass: "class", ir.JavaAbstract: "abstract", ir.JavaString: "string", ir.JavaBoxed: "boxed", ir.JavaEnum: "enum"}
)

func typeAttributes(t *ir.Type) []attribute {
	return []attribute{
		text("id", &t.ID), choice("kind", &t.Kind, typeKinds), text("name", &t.Name), text("package", &t.Package),
		text("underlying", &t.Underlying), sortOf("sort", &t.Sort),
		typeOf("key", &t.Key), typeOf("elem", &t.Elem), number("len", &t.Len),
		each("field", &t.Fields, field), each("method", &t.Methods, field), optional("signature", &t.Signature, signatureAttributes),
		choice("java", &t.Java, javaKinds), each("constant", &t.Constants, text), each("subtype", &t.Subtypes, typeOf), flag("closed", &t.Closed),
	}
}

func field(key string, f *ir.Field) attribute {
	return record(key, text("name", &f.Name), typeOf("type", &f.Type), text("owner", &f.Owner), flag("final", &f.Final))
}

func signatureAttributes(s *ir.Signature) []attribute {
	return []attribute{
		text("name", &s.Name), flag("jvm", &s.JVM), flag("receiver", &s.Receiver),
		each("param", &s.Params, field), each("result", &s.Results, field),
	}
}

func outsideAttributes(o *ir.Outside) []attribute {
	return []attribute{flag("memory", &o.Memory), flag("harmless", &o.Harmless), flag("stub", &o.Stub), text("unsupported", &o.Unsupported)}
}

func procAttributes(p *ir.Proc) []attribute {
	return []attribute{
		position("at", &p.Pos), optional("signature", &p.Signature, signatureAttributes), optional("outside", &p.Outside, outsideAttributes),
		each("param", &p.Params, param), each("step", &p.Steps, step), each("result", &p.Results, term),
	}
}

var stepKinds = []string{ir.CallStep: "call", ir.AssumeStep: "assume", ir.OverflowStep: "overflow", ir.LineStep: "line"}

func step(key string, s *ir.Step) attribute {
	return record(key, choice("kind", &s.Kind, stepKinds), term("if", &s.Guard), term("do", &s.Term), position("at", &s.Pos), text("note", &s.Note))
}

func fixedAttributes(f *ir.Fixed) []attribute {
	return []attribute{term("key", &f.Key), term("content", &f.Content)}
}

func globalAttributes(g *ir.Global) []attribute {
	return []attribute{typeOf("type", &g.Type), each("address", &g.Address, term), flag("gone", &g.Gone)}
}

// simple is an attribute whose value is one node.
func simple[T comparable](key string, v *T, print func(*printer, T) node, parse func(*parser, node) T) attribute {
	return attribute{key, func(p *printer) []node {
		if *v == *new(T) {
			return nil
		}
		return []node{list(key, print(p, *v))}
	}, func(p *parser, n *node) { *v = parse(p, n.next()) }}
}

func text(key string, v *string) attribute {
	return simple(key, v, func(_ *printer, s string) node { return quoted(s) }, func(_ *parser, n node) string { return n.as(stringNode) })
}

func number(key string, v *int64) attribute {
	print := func(_ *printer, i int64) node { return word(strconv.FormatInt(i, 10)) }
	return simple(key, v, print, func(_ *parser, n node) int64 { return n.number() })
}

func sortOf(key string, v **ir.Sort) attribute {
	return simple(key, v, func(_ *printer, s *ir.Sort) node { return sortNode(s) }, func(_ *parser, n node) *ir.Sort { return n.sort() })
}

func typeOf(key string, v **ir.Type) attribute {
	return simple(key, v, (*printer).typeName, (*parser).typeNamed)
}

func term(key string, v **ir.Term) attribute { return simple(key, v, (*printer).term, (*parser).term) }

func choice[T ~uint8](key string, v *T, names []string) attribute {
	return simple(key, v, func(_ *printer, i T) node { return word(names[i]) }, func(_ *parser, n node) T {
		i := slices.Index(names, n.as(wordNode))
		if i < 0 {
			n.failf("%.40q is not one of %v", n.text, names)
		}
		return T(i)
	})
}

func flag(key string, v *bool) attribute {
	return attribute{key, func(*printer) []node { return listIf(*v, key) }, func(*parser, *node) { *v = true }}
}

func position(key string, v *ir.Pos) attribute {
	print := func(*printer) []node { return listIf(*v != ir.Pos{}, key, quoted(v.File), integer(v.Line)) }
	return attribute{key, print, func(_ *parser, n *node) { v.File, v.Line = n.next().as(stringNode), int(n.next().number()) }}
}

func param(key string, v **ir.Term) attribute {
	print := func(p *printer) []node { return []node{list(key, p.declare(*v), sortNode((*v).Sort))} }
	return attribute{key, print, func(p *parser, n *node) { *v = p.declare(n.next(), n.next().sort()) }}
}

func listIf(present bool, key string, items ...node) []node {
	if !present {
		return nil
	}
	return []node{list(key, items...)}
}

func record(key string, attributes ...attribute) attribute {
	print := func(p *printer) []node { return []node{list(key, p.attributes(attributes)...)} }
	return attribute{key, print, func(p *parser, n *node) { p.attributes(n, attributes) }}
}

func optional[T any](key string, v **T, attributes func(*T) []attribute) attribute {
	return attribute{key, func(p *printer) []node {
		if *v == nil {
			return nil
		}
		return record(key, attributes(*v)...).print(p)
	}, func(p *parser, n *node) {
		*v = new(T)
		p.attributes(n, attributes(*v))
	}}
}

// each appears once for each element of a slice.
func each[T any](key string, v *[]T, element func(string, *T) attribute) attribute {
	return attribute{key, func(p *printer) (nodes []node) {
		for i := range *v {
			printed := element(key, &(*v)[i]).print(p)
			nodes = append(append(nodes, p.takeLets()...), printed...)
		}
		return nodes
	}, func(p *parser, n *node) {
		*v = append(*v, *new(T))
		element(key, &(*v)[len(*v)-1]).parse(p, n)
	}}
}
