package value

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// String spells v by its content: as a Go literal or, for a JVM object, much as Java would.
func (v Value) String() string {
	if v.Type == nil {
		return "nothing"
	}
	return new(speller).value(v, known)
}

// surroundings say how much the text around a value tells of its type.
type surroundings uint8

const (
	unknown surroundings = iota // in an interface, or the argument of new
	known                       // assigned to something of its type
	elided                      // an element of a composite literal
)

// speller spells values.
type speller struct {
	// names gives the expression for a reference to an object that is spelled elsewhere.
	names func(Value) (string, bool)
	spare bool // show the elements of an array that lie outside a slice
	open  []*Object
	// inexact is set once the text is not a Go expression for the value.
	inexact bool
	written int
}

const (
	mostElementsShown = 64
	mostValuesShown   = 1000
)

func (s *speller) value(v Value, in surroundings) string {
	if s.written++; s.written > mostValuesShown {
		return s.remark("...")
	}
	if text, ok := s.library(v); ok {
		return text
	}
	switch v.Type.Kind {
	case ir.ScalarType, ir.StringType:
		text, defaultType := scalar(v)
		if in == unknown && v.Type.Name != defaultType || strings.HasSuffix(text, ")") && v.Type.Package != "" {
			return v.Type.Name + "(" + text + ")"
		}
		return text
	case ir.ComplexType:
		return fmt.Sprintf("%s(complex(%v, %v))", v.Type.Name, v.Items[0], v.Items[1])
	case ir.StructType:
		return typeName(v.Type, in) + s.fields(v.Type, v.Items)
	case ir.ArrayType:
		elems := v.Elements()
		for len(elems) > 8 && isZero(elems[len(elems)-1]) {
			elems = elems[:len(elems)-1]
		}
		return typeName(v.Type, in) + s.list(elems)
	default:
		return s.reference(v, in)
	}
}

// remark is text that stands in for a value.
func (s *speller) remark(text string) string {
	s.inexact = true
	return text
}

func typeName(t *ir.Type, in surroundings) string {
	if in == elided {
		return ""
	}
	return t.Name
}

func isZero(v Value) bool {
	return v.Bits == 0 && v.Text == "" && v.Object == nil && !slices.ContainsFunc(v.Items, func(item Value) bool { return !isZero(item) })
}

// fields leaves out the zero fields of a Go struct.
func (s *speller) fields(t *ir.Type, items []Value) string {
	var parts []string
	for i, f := range t.Fields {
		if f.Name != "_" && (!isZero(items[i]) || t.IsJava() && len(items) <= 8) {
			parts = append(parts, f.Name+": "+s.value(items[i], known))
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

func (s *speller) list(elems []Value) string {
	var parts []string
	for i := 0; i < len(elems); i++ {
		const shortestFolded = 12
		text, n := s.value(elems[i], elided), 1
		for i+n < len(elems) && elems[i].Object == nil && Equal(elems[i], elems[i+n]) {
			n++
		}
		if n >= shortestFolded {
			text, i = s.remark(fmt.Sprintf("%s /* %d times */", text, n)), i+n-1
		}
		if parts = append(parts, text); len(parts) == mostElementsShown && i+1 < len(elems) {
			parts = append(parts, s.remark(fmt.Sprintf("/* and %d more */", len(elems)-i-1)))
			break
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

func (s *speller) reference(v Value, in surroundings) string {
	o := v.Object
	switch {
	case o == nil && v.Type.IsJava():
		return s.remark("null")
	case o == nil && in == unknown:
		return "(" + v.Type.Name + ")(nil)"
	case o == nil:
		return "nil"
	}
	if s.names != nil {
		if name, ok := s.names(v); ok {
			return name
		}
	}
	const deepest = 40
	if slices.Contains(s.open, o) && len(s.open) > 0 && (o.Kind != Cells || len(o.Items) == 1) || len(s.open) > deepest {
		return s.remark("/* cycle */")
	}
	s.open = append(s.open, o)
	defer func() { s.open = s.open[:len(s.open)-1] }()
	switch v.Type.Kind {
	case ir.PointerType:
		return s.pointer(v, in)
	case ir.SliceType:
		return s.slice(v, in)
	default:
		return s.object(v, in)
	}
}

func (s *speller) pointer(v Value, in surroundings) string {
	target := v.Target()
	if text, ok := s.constructed(target); ok {
		return text
	}
	if target.Type.Kind == ir.StructType || target.Type.Kind == ir.ArrayType {
		if in == elided {
			return s.value(target, elided)
		}
		return "&" + s.value(target, known)
	}
	if target.Type.Kind == ir.InterfaceType {
		return "new(" + target.Type.Name + "(" + s.value(target, known) + "))"
	}
	return "new(" + s.value(target, unknown) + ")"
}

func (s *speller) slice(v Value, in surroundings) string {
	if s.spare && v.Cap > v.Len {
		length := v.Len
		v.Len = v.Cap
		return fmt.Sprintf("%s[:%d]", s.slice(v, known), length)
	}
	elems := v.Elements()
	const shortestMade = 8
	if len(elems) > shortestMade && !slices.ContainsFunc(elems, func(e Value) bool { return !isZero(e) }) {
		return fmt.Sprintf("make(%s, %d)", v.Type.Name, len(elems))
	}
	if text, ok := asText(elems); ok {
		return v.Type.Name + "(" + quote(text) + ")"
	}
	return typeName(v.Type, in) + s.list(elems)
}

// asText is a slice of bytes as a string, if that reads better.
func asText(elems []Value) (string, bool) {
	text := make([]byte, len(elems))
	for i, e := range elems {
		if e.Type.Kind != ir.ScalarType || e.Type.Sort != ir.U8 || e.Type.Package != "" || e.Bits < ' ' && !strings.ContainsRune("\t\n\r", rune(e.Bits)) || e.Bits > '~' {
			return "", false
		}
		text[i] = byte(e.Bits)
	}
	return string(text), len(text) > 1 && slices.Max(text) >= ' '
}

func (s *speller) object(v Value, in surroundings) string {
	switch o := v.Object; o.Kind {
	case Map:
		return typeName(v.Type, in) + s.entries(o)
	case Boxed:
		return s.box(v)
	case Stub:
		return s.remark("a stub " + o.Type.Name)
	case Instance:
		return s.remark(s.instance(o))
	case Array:
		return s.remark("new " + o.Type.Name + s.list(o.Items))
	case String:
		if s.spare && !o.Interned {
			return s.remark("new String(" + javaQuote(o.Chars) + ")")
		}
		return s.remark(javaQuote(o.Chars))
	case Enum:
		return s.remark(o.Type.Name + "." + constantName(o))
	default:
		if node := o.Ref.Node(); node != nil && v.Type.Kind != ir.FuncType {
			return s.remark(shortName(node.Ctor.Name))
		}
		return s.remark("a " + o.Type.Name)
	}
}

func (s *speller) entries(o *Object) string {
	order := make([]int, len(o.Keys))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(o.Keys[i].Int(), o.Keys[j].Int()), cmp.Compare(o.Keys[i].Text, o.Keys[j].Text))
	})
	var parts []string
	for _, i := range order[:min(len(order), mostElementsShown)] {
		parts = append(parts, s.value(o.Keys[i], elided)+": "+s.value(o.Items[i], elided))
	}
	if len(parts) < len(order) {
		parts = append(parts, s.remark(fmt.Sprintf("/* and %d more */", len(order)-len(parts))))
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

func (s *speller) box(v Value) string {
	o, content := v.Object, v.Object.Items[0]
	text, isError := v.ErrorText()
	switch {
	case o.Type.IsJava() && s.spare && !o.Interned && isCached(content):
		return s.remark(fmt.Sprintf("new %s(%v)", o.Type.Name, content))
	case o.Type.IsJava():
		return s.remark(fmt.Sprintf("%s.valueOf(%v)", o.Type.Name, content))
	case content.Object != nil && content.Object.isConstant() && content.Object.Name != "" && s.spare:
		return s.remark(shortName(content.Object.Name))
	case isError && o.Type.ID == "*errors.errorString":
		return "errors.New(" + quote(text) + ")"
	case isError && !s.spare:
		return s.remark(o.Type.Name + "(" + quote(text) + ")")
	}
	return s.value(content, unknown)
}

// ConstantName is the qualified name of the program's own object that v refers to, such as a sentinel error, or else empty.
func (v Value) ConstantName() string {
	if v.Object != nil && isGoBox(v.Object) && v.Object.Name == "" {
		v = v.Object.Items[0]
	}
	if v.Object == nil || !v.Object.isConstant() {
		return ""
	}
	return v.Object.Name
}
