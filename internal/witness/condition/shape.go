package condition

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/witness/value"
)

const (
	shapePenalty    = 0.05
	boundaryPenalty = 0.08 // for a number that is taken from one input
	deepestField    = 2
	mostRelated     = 4 // numbers that are compared with each other
)

// A shaper collects atoms about the parts of one input.
type shaper struct {
	source  string
	atoms   []Atom
	numbers []number
}

type number struct{ text, typeID string }

// FromShape gives simple tests of the arguments, and of the fields that source mentions. The
// bounds come from a shrunk counterexample, which tends to lie on the edge of those that differ.
func FromShape(smallest value.Input, inputs []string, source string) []Atom {
	s := &shaper{source: source}
	for i, arg := range smallest.Args {
		s.visit(inputs[i], arg, 0)
	}
	for i, a := range smallest.Args {
		for j, b := range smallest.Args[:i] {
			if a.Object != nil && a.Object == b.Object && a.Type.ID == b.Type.ID {
				s.add(inputs[j], " == ", " != ", inputs[i], 0)
			}
		}
	}
	s.numbers = s.numbers[:min(len(s.numbers), mostRelated)]
	for i, a := range s.numbers {
		for _, b := range s.numbers[i+1:] {
			if a.typeID == b.typeID {
				s.compare(a.text, b.text, shapePenalty)
			}
		}
	}
	for i := range s.atoms {
		s.atoms[i].Guessed = s.atoms[i].Penalty > 0
	}
	return s.atoms
}

func (s *shaper) add(left, op, opposite, right string, penalty float64) {
	s.atoms = append(s.atoms, Atom{Text: left + op + right, Negation: left + opposite + right, Penalty: penalty})
}

func (s *shaper) compare(left, right string, penalty float64) {
	s.add(left, " == ", " != ", right, penalty)
	s.add(left, " < ", " >= ", right, penalty)
	s.add(left, " > ", " <= ", right, penalty)
}

func (s *shaper) visit(path string, v value.Value, depth int) {
	t := v.Type
	switch t.Kind {
	case ir.ScalarType:
		s.scalar(path, v)
	case ir.StringType:
		s.add(path, " == ", " != ", `""`, shapePenalty)
		if v.Text != "" && len(v.Text) < longestAtom/2 {
			s.add(path, " == ", " != ", strconv.Quote(v.Text), shapePenalty)
		}
		s.length(path, len(v.Text))
	case ir.StructType:
		s.fields(path, t, v.Items, depth)
	case ir.ArrayType, ir.ComplexType:
	default:
		s.add(path, " == ", " != ", "nil", shapePenalty)
		s.referent(path, v, depth)
	}
}

func (s *shaper) referent(path string, v value.Value, depth int) {
	o := v.Object
	if o == nil {
		o = &value.Object{}
	}
	switch t := v.Type; {
	case t.Kind == ir.SliceType, t.Kind == ir.JavaArrayType:
		s.length(path, len(v.Elements()))
	case t.Kind == ir.MapType, t.Java == ir.JavaString:
		s.length(path, len(o.Keys)+len(o.Chars))
	case v.Object == nil:
	case t.Kind == ir.PointerType && t.Elem.Kind == ir.StructType:
		s.fields(path, t.Elem, v.Target().Items, depth)
	case o.Kind == value.Instance:
		s.fields(path, o.Type, o.Items, depth)
	}
}

func (s *shaper) fields(path string, t *ir.Type, items []value.Value, depth int) {
	for i, f := range t.Fields {
		if depth < deepestField && i < len(items) && (s.source == "" || strings.Contains(s.source, f.Name)) {
			s.visit(path+"."+f.Name, items[i], depth+1)
		}
	}
}

func (s *shaper) scalar(path string, v value.Value) {
	switch sort := v.Type.Sort; {
	case sort == ir.Bool:
		s.atoms = append(s.atoms, Atom{Text: path, Negation: "!" + path, Penalty: shapePenalty})
	case sort.IsFloat():
		nan := "math.IsNaN(" + path + ")"
		if v.Type.ID != "float64" {
			nan = "math.IsNaN(float64(" + path + "))"
		}
		s.atoms = append(s.atoms, Atom{Text: nan, Negation: "!" + nan, Penalty: shapePenalty})
		s.compare(path, "0", shapePenalty)
	default:
		if s.compare(path, "0", shapePenalty); v.Bits != 0 {
			s.compare(path, v.String(), boundaryPenalty)
		}
		s.numbers = append(s.numbers, number{path, v.Type.ID})
	}
}

func (s *shaper) length(path string, n int) {
	const longestShort = 8
	length := "len(" + path + ")"
	s.add(length, " == ", " > ", "0", shapePenalty)
	if n > 0 {
		s.compare(length, fmt.Sprint(n), boundaryPenalty)
	}
	// Shrinking finds the shortest input that differs. The longest is often just below a number in the source.
	for limit := n + 2; limit <= longestShort; limit++ {
		if slices.Contains(strings.FieldsFunc(s.source, isNotDigit), fmt.Sprint(limit)) {
			s.add(length, " < ", " >= ", fmt.Sprint(limit), boundaryPenalty)
		}
	}
	s.numbers = append(s.numbers, number{length, "int"})
}

func isNotDigit(r rune) bool { return r < '0' || r > '9' }
