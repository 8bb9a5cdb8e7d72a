package samples

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"time"
)

func counter(step int) func() int {
	n := 0
	return func() int { n += step; return n }
}

func Closures(step int, twice bool) int {
	next, other := counter(step), counter(1)
	if twice {
		other = next
	}
	return next() + 10*other() + 100*next()
}

func LoopVariables(n uint8) (seen []int) {
	var later []func() int
	for i := 0; i < int(n%5); i++ {
		later = append(later, func() int { i += 10; return i })
	}
	for _, f := range later {
		seen = append(seen, f(), f())
	}
	for i := 0; i < int(n%7); i++ {
		func() { i++; seen = append(seen, i) }()
	}
	return seen
}

func RecursiveClosure(n uint8) int {
	var sum func(uint8) int
	sum = func(n uint8) int {
		if n == 0 {
			return 0
		}
		return int(n) + sum(n-1)
	}
	return sum(n)
}

func MethodValues(x int) (point, int) {
	p := point{x, 1}
	move, area := p.move, square{x}.area
	move(2)
	(*point).move(&p, 3)
	return p, area() + figure.area(square{2})
}

func Callbacks(s string, r rune) (string, int, []string) {
	calls := 0
	is := func(c rune) bool { calls++; return c == r }
	return strings.Map(func(c rune) rune { return c + r%4 }, s), strings.IndexFunc(s, is) + calls, strings.FieldsFunc(s, is)
}

type figure interface{ area() int }
type square struct{ side int }
type circle struct{ radius int }
type named struct {
	figure
	name string
}

func (s square) area() int     { return s.side * s.side }
func (c *circle) area() int    { c.radius++; return 3 * c.radius }
func (n named) String() string { return n.name }

func pick(kind uint8, x int) any {
	return []any{nil, x, int8(x), float64(x) / float64(x), "s", square{x}, &circle{x}, (*square)(nil), named{square{x}, "n"},
		[]int{x}, named{}, [1]any{x}}[kind%12]
}

func Dispatch(kind uint8, x int) int { f := pick(kind, x).(figure); return f.area() + f.area() }

func TypeSwitch(kind uint8, x int) string {
	switch v := pick(kind, x).(type) {
	case nil:
		return "nil"
	case int, int8:
		return fmt.Sprint(v == 0)
	case fmt.Stringer:
		return v.String()
	case figure:
		return "figure"
	case []int:
		return fmt.Sprint(len(v))
	}
	return "other"
}

func InterfaceEquality(a, b uint8, x, y int8) bool { return pick(a, int(x)%2) == pick(b, int(y)%2) }
func SelfEquality(a uint8, x int8) bool            { v := pick(a, int(x)%2); return v == v }

type stack[T any] struct{ items []T }

func (s *stack[T]) push(x T) { s.items = append(s.items, x) }
func (s *stack[T]) pop() T {
	x := s.items[len(s.items)-1]
	s.items = s.items[:len(s.items)-1]
	return x
}

func total[F figure](figures ...F) (sum int) {
	for _, f := range figures {
		sum += f.area()
	}
	return sum
}

func Generics(x int, s string) (int, string, int) {
	var numbers stack[int]
	var words interface {
		push(string)
		pop() string
	} = &stack[string]{}
	numbers.push(x)
	if s != "" {
		words.push(s)
	}
	return numbers.pop() + total(square{x}, square{2}) + total[figure](), words.pop(), cmp.Or(cmp.Compare(s, "m"), x)
}

func Defers(x int) (log []int, n int) {
	defer func(seen int) { log = append(log, seen, x); n *= 2 }(x)
	if x++; x > 2 {
		defer func() { log = append(log, -1) }()
	}
	return []int{0}, x
}

func DefersInLoop(xs []int) (log []int) {
	defer func() { recover() }()
	for i, x := range xs {
		defer func(d int) { log = append(log, i, 10/d) }(x)
	}
	defer func() { log = append(log, -1) }()
	return nil
}

func rescue(err *error) {
	switch r := recover().(type) {
	case nil:
	case string:
		*err = errors.New(r)
	case error:
		*err = errTooBig
	default:
		panic(r)
	}
}

func Recovers(xs []int, i int) (x int, err error) {
	defer rescue(&err)
	defer func() {
		if i == 2 {
			panic("replaced")
		}
	}()
	x = 5
	if i == 1 {
		panic(i)
	}
	return xs[i], nil
}

func UnnamedResult(x int) int {
	defer func() { recover() }()
	defer func() { _ = 1 / (x - 1) }()
	return 10 / x
}

func NilDefer(x int) (n int) {
	defer func() { recover() }()
	var f func()
	var closer io.Closer
	defer f()
	n = 1
	if x > 0 {
		defer closer.Close()
	}
	return 2
}

func evens(xs []int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i, x := range xs {
			if x%2 == 0 && !yield(i, x) {
				return
			}
		}
	}
}

func RangeFunc(xs []int, stop int) (sum int) {
outer:
	for i, x := range evens(xs) {
		for y := range slices.Values(xs[:min(i, 5)]) {
			switch {
			case y == stop:
				return -sum
			case y > x:
				continue outer
			case y < -2:
				break outer
			}
			sum += y
		}
		sum += x
	}
	return sum
}

func BadIterator(stop int) (n int) {
	for x := range func(yield func(int) bool) { yield(1); yield(2) } {
		if n += x; x == stop {
			break
		}
	}
	return n
}

var errTooBig = errors.New("too big")

type codeError struct{ code int }

func (e *codeError) Error() string { return fmt.Sprint("code ", e.code) }

func failure(kind uint8) error {
	switch kind % 7 {
	case 1:
		return errTooBig
	case 2:
		return fmt.Errorf("wrapped: %w", errTooBig)
	case 3:
		return fmt.Errorf("deep: %w", fmt.Errorf("%w!", &codeError{int(kind)}))
	case 4:
		return errors.Join(io.EOF, &codeError{4}, errTooBig)
	case 5:
		return fmt.Errorf("hidden: %v", errTooBig)
	case 6:
		return errors.New("too big")
	}
	return nil
}

func Errors(a, b uint8) (bool, bool, bool, int, error, error) {
	err, code := failure(a), -1
	if coded := (*codeError)(nil); errors.As(err, &coded) {
		code = coded.code
	}
	return errors.Is(err, errTooBig), errors.Is(err, failure(b)), err == io.EOF, code, errors.Unwrap(err), fmt.Errorf("%v|%s|%w", err, err, err)
}

func Formats(n int8, u uint64, s string, x float64, b bool, raw []byte) []string {
	return []string{
		fmt.Sprintf("%d%% %v %5d|%-4x|%c %q %U %b", n, u, n, u, n, n, n, uint8(u)),
		fmt.Sprintf("%s %q %8.2s %x %s %v %t", s, s, s, raw, raw, b, b),
		fmt.Sprintf("%02d %02d %c %x %d %.1f", n, u, u, n, uint64(1<<63), float32(x)),
		fmt.Sprintf("%f %e %g %.3g %.0e %g", x, x, x, x, x, float32(x)),
		fmt.Sprintf("%v %3d %q %s %x %v", raw, raw, []string{s, ""}, []time.Duration{1}, []int{-20}, []bool(nil)),
		fmt.Sprintf("%v %.2f %8.3e %v", x, x, x, float32(x)),
		fmt.Sprintf("%v %d %10s", time.Duration(n), time.Duration(n), named{name: s}),
		fmt.Sprint(n, u, s, s, b, x), fmt.Sprintln(s, n), fmt.Sprint(), string(fmt.Appendf(raw[:0:0], "%03d", n)),
	}
}

// All lists the samples.
var All = []any{
	EscapesLate, EscapesOnOnePath, EscapesEachTime, EscapesBeforeDeferred, MapEscapesLate, SameLiteralTwice, RecursiveLiteral, ConvertedTag,
	Arithmetic, Division, Unsigned, Shifts, Widths, Truncations, Floats, Extremes, MathModels, MathBits, Complex, ShortCircuit,
	RangeInt, Labels, Irreducible, Recursion, EvaluationOrder, MisleadingNames, Structs, Pointers, NilPointer, List, Arrays, Reslice, Tail, Overlap,
	Append, ToArray, Make, LocalSlices, Strings, Conversions, RangeString, Builder, Buffer, Maps, LocalMap, UnevaluatedRange, MadeSlices, TextBuffer, Splits, ConstantSets, MapKeys, Sorting, Splicing, Unsafe,
	Tables, FunctionTable, Unicode, Closures, LoopVariables, RecursiveClosure, MethodValues, Callbacks, Dispatch, TypeSwitch,
	InterfaceEquality, SelfEquality, Generics, Defers, DefersInLoop, Recovers, UnnamedResult, NilDefer, RangeFunc, BadIterator,
	Errors, Formats,
}
