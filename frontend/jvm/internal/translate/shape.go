package translate

import (
	"fmt"
	"strings"

	"github.com/pequod-go/pequod/frontend/jvm/internal/statics"
	"github.com/pequod-go/pequod/internal/ir"
)

// A shape says which constant object an argument is, or which lambda and the shapes of what that has captured.
// It is nil for anything else.
//
// A method is translated anew for each list of shapes that it is given, and its calls of those lambdas
// are then direct. Otherwise a chain such as comparing(f).thenComparing(g) would seem to be a recursion
// through the one procedure that dispatches Comparator.compare.
type shape struct {
	constant *ir.Term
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

// constantObject returns the settled object or table that x is, or nil. Enum constants need no such help.
func (t *Translator) constantObject(x *ir.Term) *statics.Object {
	if o := t.Object(x); o != nil && x.Ctor.Kind == ir.Object && o.IsSettled() {
		return o
	}
	return nil
}

func (t *Translator) shapesOf(terms []*ir.Term, budget *int) []*shape {
	shapes := make([]*shape, len(terms))
	for i, x := range terms {
		switch _, isLambda := t.lambdaOf(x); {
		case *budget == 0:
		case isLambda, x.Op == ir.OpMake && strings.HasPrefix(x.Ctor.Name, fieldsPrefix):
			*budget--
			shapes[i] = &shape{ctor: x.Ctor, captured: t.shapesOf(x.Args, budget)}
		case t.constantObject(x) != nil:
			*budget--
			shapes[i] = &shape{constant: x}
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
		switch {
		case s == nil:
		case s.constant != nil:
			parts[i] = fmt.Sprintf("constant %x", s.constant.Hash())
		default:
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
	if s.constant != nil {
		return s.constant
	}
	captured := make([]*ir.Term, len(s.captured))
	for i, part := range s.captured {
		captured[i] = part.of(ir.Get(s.ctor, i, x))
	}
	return ir.Make(s.ctor, captured...)
}
