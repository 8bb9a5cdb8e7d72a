package cases

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unsafe"
)

func recovered(f func()) (v any) {
	defer func() { v = recover() }()
	f()
	return nil
}

// s = nil: the recovered errors name two indices
func recoveredIndexA(s []int) any { return recovered(func() { _ = s[:0][1] }) }
func recoveredIndexB(s []int) any { return recovered(func() { _ = s[:0][2] }) }

// the texts name two indices
func recoveredTextA(s []int) string { return recovered(func() { _ = s[:0][1] }).(error).Error() }
func recoveredTextB(s []int) string { return recovered(func() { _ = s[:0][2] }).(error).Error() }

// the recovered errors name two types
func recoveredAssertionA() any { return recovered(func() { _ = any(1).(string) }) }
func recoveredAssertionB() any { return recovered(func() { _ = any(1).(bool) }) }

// p = nil, d = 0: the recovered errors differ
func recoveredKindA(p *int, d int) any { return recovered(func() { n := *p; _ = n / d }) }
func recoveredKindB(p *int, d int) any { return recovered(func() { n := 1 / d; _ = n + *p }) }

// p = &1: the write through unsafe is seen
func unsafeWriteA(p *int64) int64 { *p = 1; *(*int8)(unsafe.Pointer(p)) = 2; return *p }
func unsafeWriteB(p *int64) int64 { *p = 1; *(*int8)(unsafe.Pointer(p)) = 2; return 1 }

// b = [0]: the string changes with the bytes
func unsafeStringA(b []byte) byte { b[0] = 1; s := unsafe.String(&b[0], 1); b[0] = 2; return s[0] }
func unsafeStringB(b []byte) byte { b[0] = 1; _ = unsafe.String(&b[0], 1); b[0] = 2; return 1 }

// 2 against 1
func reflectSetA() int { n := 1; reflect.ValueOf(&n).Elem().SetInt(2); return n }
func reflectSetB() int { n := 1; reflect.ValueOf(&n).Elem().SetInt(2); return 1 }

// s = "2": 2 against 1
func scannedA(s string) int { n := 1; _, _ = fmt.Sscan(s, &n); return n }
func scannedB(s string) int { n := 1; _, _ = fmt.Sscan(s, &n); return 1 }

type cell struct{ n int }

// p = &{0}: "&{0}" against "&{1}"
func printedPointerA(p *cell) string { s := fmt.Sprint(p); p.n |= 1; return s }
func printedPointerB(p *cell) string { p.n |= 1; return fmt.Sprint(p) }

// b = [0]: the error has the bytes as they were
func errorOfBytesA(b []byte) error { err := fmt.Errorf("%s", b); b[0] = 1; return err }
func errorOfBytesB(b []byte) error { b[0] = 1; return fmt.Errorf("%s", b) }

// n = 0: "int8" against "int16"
func printedTypeA(n int8) string { return fmt.Sprintf("%T", n) }
func printedTypeB(n int8) string { return fmt.Sprintf("%T", int16(n)) }

// x = 0.1: two roundings
func printedFloatA(x float32) string { return fmt.Sprint(x) }
func printedFloatB(x float32) string { return fmt.Sprint(float64(x)) }

// a space goes between operands that are not strings
func sprintSpacesA(a, b int) string { return fmt.Sprint(a, b) }
func sprintSpacesB(a, b int) string { return fmt.Sprint(a) + fmt.Sprint(b) }

// n = 1 << 63: the sign differs
func printedSignA(n uint64) string { return fmt.Sprintf("%d", n) }
func printedSignB(n uint64) string { return strconv.Itoa(int(n)) }

// s = "%d": the verb lacks an operand
func formatAsTextA(s string) error { return fmt.Errorf(s, []any{}...) }
func formatAsTextB(s string) error { return errors.New(s) }

type loud struct{ calls *int }

func (l loud) String() string { *l.calls++; return "" }

// String runs twice against once
func stringerEffectA() (n int) { _ = fmt.Sprint(loud{&n}); _ = fmt.Sprint(loud{&n}); return n }
func stringerEffectB() (n int) { _ = fmt.Sprint(loud{&n}); return n }

// the variable changes between the two reads
func environmentA() bool {
	before := os.Getenv("X")
	_ = os.Setenv("X", before+"x")
	return before == os.Getenv("X")
}
func environmentB() bool {
	before := os.Getenv("X")
	_ = os.Setenv("X", before+"x")
	os.Getenv("X")
	return true
}

// b = []: nil against empty
func cloneOfEmptyA(b []byte) []byte { return bytes.Clone(b) }
func cloneOfEmptyB(b []byte) []byte { return append([]byte(nil), b...) }

// s = [1, 2]: the tail is cleared on one side
func deleteClearsA(s []int) []int { return slices.Delete(s, 0, 1) }
func deleteClearsB(s []int) []int { _ = s[0]; return append(s[:0], s[1:]...) }

// a new slice's spare capacity holds 2 against 0, which reslicing shows
func hiddenElementA() int { s := []int{1, 2}[:1]; return s[:2][1] }
func hiddenElementB() int { s := append(make([]int, 0, 2), 1); return s[:2][1] }

// x = -0: -0 against 0
func absA(x float64) float64 {
	if x < 0 {
		return -x
	}
	return x
}
func absB(x float64) float64 { return math.Abs(x) }

// s = "\xff": the replacement character is found
func indexRuneA(s string) int { return strings.IndexRune(s, '\uFFFD') }
func indexRuneB(s string) int { return strings.Index(s, "\uFFFD") }

// m = {NaN: 0}: the entry cannot be looked up
func nanKeyA(m map[float64]int) bool {
	for k := range m {
		if _, ok := m[k]; !ok {
			return false
		}
	}
	return true
}
func nanKeyB(map[float64]int) bool { return true }

// m = nil: a panic against none
func nilMapWriteA(m map[int]int) {
	v, ok := m[0]
	m[0] = v
	if !ok {
		delete(m, 0)
	}
}
func nilMapWriteB(map[int]int) {}

// T = float64, x = NaN: false against true
func genericEqualA[T comparable](x T) bool { return x == x }
func genericEqualB[T comparable](T) bool   { return true }

// c holds one value: 1 against 0
func channelLengthA(c chan int) int { n := len(c); <-c; return n - len(c) }
func channelLengthB(c chan int) int { _ = len(c); <-c; _ = len(c); return 0 }

// two new channels differ
func newChannelsA() bool { return make(chan int) == make(chan int) }
func newChannelsB() bool { return true }

// the channels have two capacities
func channelCapacityA() chan int { return make(chan int, 1) }
func channelCapacityB() chan int { return make(chan int, 2) }

type fault struct{ code *int }

func (f fault) Error() string { return strconv.Itoa(*f.code) }

// the texts are "1" and "2"
func errorBehindPointerA() error { n := 1; return fault{&n} }
func errorBehindPointerB() error { n := 2; return fault{&n} }

var errA, errB = errors.New("a"), errors.New("b")

// the texts are "a" and "b"
func sentinelsA() error { return errA }
func sentinelsB() error { return errB }

// the captured variables are 1 and 2
func capturedCellA() func() int { n := 1; return func() int { n++; return n } }
func capturedCellB() func() int { n := 2; return func() int { n++; return n } }

func counterFrom(n int) func() int { return func() int { n++; return n } }

// one function literal, whose variable starts at 1 against 2
func sharedLiteralA() func() int { return counterFrom(1) }
func sharedLiteralB() func() int { return counterFrom(2) }

// the counter has been called once against never
func usedClosureA() func() int { f := counterFrom(1); f(); return f }
func usedClosureB() func() int { return counterFrom(1) }

// run gets a counter that has been called once against never
func handedCounterA(run func(func() int)) { f := counterFrom(1); f(); run(f) }
func handedCounterB(run func(func() int)) { run(counterFrom(1)) }

// s = [&0]: the new slice holds the pointer against a copy
func pointersInResultA(s []*int) []*int { _ = *s[0]; return []*int{s[0]} }
func pointersInResultB(s []*int) []*int { n := *s[0]; return []*int{&n} }

// s = [nil]: the new object holds 1 against 2
func storedInSliceA(s []*int) { n := 1; s[0] = &n }
func storedInSliceB(s []*int) { n := 2; s[0] = &n }

// m = {}: the new slice holds 1 against 2
func storedInMapA(m map[int][]int) { m[0] = []int{1} }
func storedInMapB(m map[int][]int) { m[0] = []int{2} }

// the new objects hold 1 against 2
func boxedFreshA() any { return &cell{1} }
func boxedFreshB() any { return &cell{2} }
