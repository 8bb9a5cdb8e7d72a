package ssa_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/ssa"
)

const generics = `

import ("cmp"; "fmt"; "slices")

type stack[T any] struct{ items []T }
func (s *stack[T]) push(x T) { s.items = append(s.items, x) }

func mapped[T, U any, S ~[]T](s S, f func(T) U) (out []U) { for _, x := range s { out = append(out, f(x)) }; return }
func pushed[T any](s *stack[T], x T) { func() { s.push(x) }() }
func has[T comparable](s []T, x T) bool { return slices.Contains(s, x) }
func set[K comparable, V any](k K, v V) int { return len(map[K]V{k: v}) }
func least[T cmp.Ordered](x, y T) T { return min(x, y) }
func sum[T ~int | ~int8](x, y T) T { return x + y }
func summed[T ~int | ~int8](x T) T { return sum(x, x) }
func large[T ~int | ~uint8](x T) bool { return x > 200 }
func widen[From, To ~int8 | ~int64](x From) To { return To(x) }
func shown[T any](x T) string { return fmt.Sprint([]T{x}) }
func quiet[T any](x T) string { return "" }
func viaValue[T any](x T) string { show := shown[T]; return show(x) }
func isByte[T any](x T) bool { _, ok := any(x).(uint8); return ok }
`

func TestOneTypeStandsForAllThatTheCodeCannotTellFromIt(t *testing.T) {
	p := packageOf(t, generics)
	for _, c := range []struct {
		names    []string
		want     []string
		complete bool
	}{
		{[]string{"mapped"}, []string{"mapped[int, int, []int]"}, true},
		{[]string{"pushed"}, []string{"pushed[int]"}, true},
		{[]string{"stack.push"}, []string{"stack[int].push"}, true},
		{[]string{"has"}, []string{"has[int]", "has[float64]"}, true},
		{[]string{"set"}, []string{"set[int, int]"}, true},
		{[]string{"least"}, []string{"least[int]", "least[float64]"}, true},
		{[]string{"summed"}, []string{"summed[int]", "summed[int8]"}, true},
		{[]string{"large"}, []string{"large[int]", "large[uint8]"}, true},
		{[]string{"widen"}, []string{"widen[int8, int8]", "widen[int64, int64]", "widen[int8, int64]", "widen[int64, int8]"}, true},
		{[]string{"quiet", "viaValue"}, []string{"quiet[int]", "quiet[string]", "quiet[float64]"}, false},
		{[]string{"isByte"}, []string{"isByte[int]", "isByte[string]", "isByte[float64]", "isByte[uint8]"}, false},
	} {
		var funcs []*ssa.Func
		for _, name := range c.names {
			funcs = append(funcs, lookUp(t, p, name))
		}
		all, err := ssa.Instantiate(t.Context(), true, funcs...)
		require.NoError(t, err)
		var got []string
		for _, choice := range all.Choices {
			got = append(got, choice[0].Name())
		}
		assert.Equal(t, c.want, got)
		assert.Equal(t, c.complete, all.Complete, "%v", c.names)
	}
}
