package cases

import (
	"errors"
	"fmt"
	"io"
	"math/rand"
	"sort"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// any f: two calls against one
func callCountA(f func() int) int { return f() + f() }
func callCountB(f func() int) int { return 2 * f() }

// any f and g: the calls come in another order
func callOrderA(f, g func()) { f(); g() }
func callOrderB(f, g func()) { g(); f() }

// any f: it sees 1 against 2
func seenByCalleeA(f func(*int)) { n := 1; f(&n) }
func seenByCalleeB(f func(*int)) { n := 2; f(&n) }

// any f: it sees p.x as 1 against 0
func writeAroundCallA(p *point, f func(*point)) { p.x = 1; f(p); p.x = 0 }
func writeAroundCallB(p *point, f func(*point)) { p.x = 0; f(p); p.x = 0 }

// an r that fills the buffer with 1: 1 against 0
func filledBufferA(r io.Reader) byte { var b [1]byte; _, _ = r.Read(b[:]); return b[0] }
func filledBufferB(r io.Reader) byte { var b [1]byte; _, _ = r.Read(b[:]); return 0 }

// a keep that stores the pointer and a poke that writes through it: not 0 against 0
func keptPointerA(keep func(*int), poke func()) int { n := 0; keep(&n); n = 0; poke(); return n }
func keptPointerB(keep func(*int), poke func()) int { n := 0; keep(&n); n = 0; poke(); return 0 }

// a run that calls its argument: 1 against 0
func calledBackA(run func(func())) int { n := 0; run(func() { n++ }); return n }
func calledBackB(run func(func())) int { n := 0; run(func() { n++ }); return 0 }

// a run that calls its argument gets 1 against 2
func handedClosureA(run func(func() int)) { run(func() int { return 1 }) }
func handedClosureB(run func(func() int)) { run(func() int { return 2 }) }

// an f that panics: 1 against a panic
func recoversCalleeA(f func()) (r int) {
	if f == nil {
		return 0
	}
	defer func() {
		if recover() != nil {
			r = 1
		}
	}()
	f()
	return 0
}

func recoversCalleeB(f func()) int {
	if f != nil {
		f()
	}
	return 0
}

// a w that is also a Closer is closed on one side only
func optionalInterfaceA(w io.Writer) {
	if c, ok := w.(io.Closer); ok {
		_ = c.Close()
	}
}
func optionalInterfaceB(io.Writer) {}

// a = []int{}: a panic against true
func uncomparableA(a any) bool { b := a; return a == b }
func uncomparableB(any) bool   { return true }

// err = fmt.Errorf("%w", io.EOF): true against false
func wrappedErrorA(err error) bool { return errors.Is(err, io.EOF) }
func wrappedErrorB(err error) bool { return err == io.EOF }

// any err but nil: errors of two types
func wrapVerbA(err error) error { return fmt.Errorf("read: %w", err) }
func wrapVerbB(err error) error { return fmt.Errorf("read: %v", err) }

// n = 10: "10" against "a"
func formatVerbA(n int) string { return fmt.Sprintf("%d", n) }
func formatVerbB(n int) string { return fmt.Sprintf("%x", n) }

type weekday int

func (weekday) String() string { return "day" }

// d = 0: "day" against "0"
func stringerA(d weekday) string { return fmt.Sprint(d) }
func stringerB(d weekday) string { return fmt.Sprint(int(d)) }

// the clock moves between two readings
func clockA() bool { return time.Now().UnixNano() == time.Now().UnixNano() }
func clockB() bool { time.Now(); time.Now(); return true }

// two draws differ
func randomA() int { return rand.Int() - rand.Int() }
func randomB() int { rand.Int(); rand.Int(); return 0 }

// m = {0: 0, 1: 0}: two ranges may start at different keys
func twoRangesA(m map[int]int) bool { return firstKey(m) == firstKey(m) }
func twoRangesB(map[int]int) bool   { return true }

func firstKey(m map[int]int) int {
	for k := range m {
		return k
	}
	return 0
}

// s = [1, 0]: 0 against 1
func sortedCopyA(s []int) int {
	c := []int{s[0], s[1]}
	sort.Slice(c, func(i, j int) bool { return c[i] < c[j] })
	return c[0]
}

func sortedCopyB(s []int) int {
	c := []int{s[0], s[1]}
	first := c[0]
	sort.Slice(c, func(i, j int) bool { return c[i] < c[j] })
	return first
}

// the function runs, so 1 against 0
func onceA() (n int) { var o sync.Once; o.Do(func() { n = 1 }); return n }
func onceB() (n int) { var o sync.Once; o.Do(func() { n = 1 }); return 0 }

// *p = 0: 1 against 0
func atomicAddA(p *int32) int32 { atomic.AddInt32(p, 1); return *p }
func atomicAddB(p *int32) int32 { old := *p; atomic.AddInt32(p, 1); return old }

// a mutex that is free: one side leaves another locked
func whichLockA(a, _ *sync.Mutex) { a.Lock() }
func whichLockB(_, b *sync.Mutex) { b.Lock() }

// the goroutine sets it: 1 against 0
func goroutineA() (n int) {
	done := make(chan bool)
	go func() { n = 1; done <- true }()
	<-done
	return n
}
func goroutineB() (n int) {
	done := make(chan bool)
	go func() { n = 1; done <- true }()
	<-done
	return 0
}

// the receiver sees 1 against 2
func sentPointerA(c chan *int) { n := 1; c <- &n }
func sentPointerB(c chan *int) { n := 2; c <- &n }

// a copied builder panics
func copiedBuilderA() string {
	var a strings.Builder
	a.WriteByte('x')
	b := a
	b.WriteByte('y')
	return b.String()
}
func copiedBuilderB() string { return "xy" }

// s = [0]: true against false, on today's runtime
func grownCapacityA(s []byte) bool { return cap(append(s[:1:1], 0)) > 2 }
func grownCapacityB(s []byte) bool { _ = s[:1]; return false }

// n = 1: one side never ends
func neverEndsA(n uint8) uint8 {
	for n != 0 {
		n -= 2
	}
	return n
}
func neverEndsB(uint8) uint8 { return 0 }

// s = make([]struct{}, math.MaxInt): false against true
func hugeSliceA(s []struct{}) bool { return len(s)+len(s) >= 0 }
func hugeSliceB([]struct{}) bool   { return true }

func rarelyEndsA(n, m int) int {
	for n == 4242 && m == n+1 {
	}
	return 0
}

func rarelyEndsB(n, m int) int { return 0 }
