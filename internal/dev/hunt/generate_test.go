package hunt

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/dev/suite"
)

func TestASeedAlwaysGivesTheSamePair(t *testing.T) {
	assert.Equal(t, Generate(7).String(), Seeds(5, 3)[2].String())
	assert.NotEqual(t, Generate(7).goFunction(0, "f"), Generate(8).goFunction(0, "f"))
}

// returning makes a pair whose sides return two expressions.
func returning(language string, s *shape, first, second *node) Pair {
	p := Pair{seed: 1, language: language, shape: s}
	for side, answer := range []*node{first, second} {
		zero := number(i32, 0)
		p.sides[side] = function{body: statement(block), answer: as(i64, answer), base: zero, next: zero, step: zero}
	}
	return p
}

func TestLabelsComeFromTheCompiledCode(t *testing.T) {
	a, b := named(i8, "a"), named(i8, "b")
	shifted := infix(as(i32, a), "<<", number(i32, 32))
	overwritten := func(language string, s *shape, read, written *node) Pair {
		p := returning(language, s, read, number(i8, 1))
		for side := range p.sides {
			p.sides[side].body = statement(block, statement(assign, read, number(i8, 1)), statement(assign, written, number(i8, 0)))
		}
		return p
	}
	at := func(name string, i int64) *node {
		return &node{form: element, typ: i8, name: name, kids: []*node{number(i32, i)}}
	}
	cases := []struct {
		why  string
		pair Pair
		want string
	}{
		{"addition commutes", returning(goPair, scalarShape, infix(a, "+", b), infix(b, "+", a)), suite.Proved},
		{"a/a can panic", returning(javaPair, scalarShape, infix(a, "/", a), number(i8, 1)), suite.Refuted},
		{"a panic agrees with an exception", returning(portPair, scalarShape, infix(a, "/", b), infix(a, "/", b)), suite.Proved},
		{"Java masks shift counts", returning(portPair, scalarShape, shifted, shifted), suite.Refuted},
		{"slices overlap", overwritten(goPair, sliceShape, at("s", 0), at("t", 1)), suite.Refuted},
		{"arrays do not overlap", overwritten(javaPair, sliceShape, at("s", 0), at("t", 1)), suite.Proved},
		{"objects alias", overwritten(javaPair, cellShape, named(i8, "p.x"), named(i8, "q.x")), suite.Refuted},
		{"a pointer can be a field's", overwritten(goPair, interiorShape, named(i8, "p.y"), named(i8, "(*r)")), suite.Refuted},
	}
	var pairs []Pair
	for _, c := range cases {
		pairs = append(pairs, c.pair)
	}
	s, err := Label(t.Context(), t.TempDir(), pairs)
	require.NoError(t, err)
	for i, c := range cases {
		assert.Equal(t, c.want, s.Cases[i].Want, c.why)
	}
}

func TestReduceKeepsTheFault(t *testing.T) {
	faulty := func(p Pair) bool { return strings.Contains(p.goFunction(0, "f"), " / ") }
	pairs := Seeds(1, 50)
	large := pairs[slices.IndexFunc(pairs, func(p Pair) bool { return faulty(p) && p.size() > 60 })]
	small, err := Reduce(large, func(pairs []Pair) (int, error) { return slices.IndexFunc(pairs, faulty), nil })
	require.NoError(t, err)
	assert.True(t, faulty(small))
	assert.Less(t, small.size(), large.size()/2)
}
