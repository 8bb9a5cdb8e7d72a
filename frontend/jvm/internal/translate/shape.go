package translate

import (
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// A shape says which lambda an argument is, and which lambdas that has captured. It is nil for anything else.
//
// A method is translated anew for each list of shapes that it is given, and its calls of those lambdas
// are then direct. Otherwise a chain such as comparing(f).thenComparing(g) would seem to be a recursion
// through the one procedure that dispatches Comparator.compare.
type shape struct {
	ctor     *ir.Ctor
	captured []*shape
}

// mostShapes bounds the lambdas in one call's shapes, so that a recursion that wraps ever more of them ends.
const mostShapes = 12

// lambdaOf returns the kind of x, if x is plainly a lambda.
func (t *Translator) lambdaOf(x *ir.Term) (kind, bool) {
	if x.Op != ir.OpMake || t.LambdaOf(x.Ctor) == nil {
		return kind{}, false
	}
	return t.lambdaKind(t.LambdaOf(x.Ctor)), true
}

func (t *Translator) shapesOf(terms []*ir.Term, budget *int) []*shape {
	shapes := make([]*shape, len(terms))
	for i, x := range terms {
		if _, ok := t.lambdaOf(x); ok && *budget > 0 {
			*budget--
			shapes[i] = &shape{x.Ctor, t.shapesOf(x.Args, budget)}
		}
	}
	return shapes
}

// shaped returns the variant of c for these arguments.
func (t *Translator) shaped(c callee, args []*ir.Term) callee {
	budget := mostShapes
	if shapes := t.shapesOf(args, &budget); budget < mostShapes && t.IsFollowed(c.method) {
		c.name, c.shapes = t.procName(uniqueName(c.method)+spellShapes(shapes), c.observed), shapes
	}
	return c
}

func spellShapes(shapes []*shape) string {
	parts := make([]string, len(shapes))
	for i, s := range shapes {
		if s != nil {
			parts[i] = s.ctor.Name + spellShapes(s.captured)
		}
	}
	return "<" + strings.Join(parts, ",") + ">"
}

// of returns x, which has this shape, written so that the shape shows.
func (s *shape) of(x *ir.Term) *ir.Term {
	if s == nil {
		return x
	}
	captured := make([]*ir.Term, len(s.captured))
	for i, part := range s.captured {
		captured[i] = part.of(ir.Get(s.ctor, i, x))
	}
	return ir.Make(s.ctor, captured...)
}
