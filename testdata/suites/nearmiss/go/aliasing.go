package cases

type point struct{ x, y int }

type cursor struct{ x, y int }

type segment struct{ from, to point }

// p = &q.x: 2 against 1
func fieldAddressA(p *int, q *point) int { *p = 1; q.x = 2; return *p }
func fieldAddressB(p *int, q *point) int { *p = 1; q.x = 2; return 1 }

// p = &s.to: 2 against 1
func innerStructA(p *point, s *segment) int { p.x = 1; s.to.x = 2; return p.x }
func innerStructB(p *point, s *segment) int { p.x = 1; s.to.x = 2; return 1 }

// c = (*cursor)(p): 2 against 1
func convertedPointerA(p *point, c *cursor) int { p.x = 1; c.x = 2; return p.x }
func convertedPointerB(p *point, c *cursor) int { p.x = 1; c.x = 2; return 1 }

type meters int

// m = (*meters)(p): 2 against 1
func namedScalarA(p *int, m *meters) int { *p = 1; *m = 2; return *p }
func namedScalarB(p *int, m *meters) int { *p = 1; *m = 2; return 1 }

type frame struct{ header [4]byte }

// s = f.header[1:]: 2 against 1
func arrayFieldA(f *frame, s []byte) byte { f.header[1] = 1; s[0] = 2; return f.header[1] }
func arrayFieldB(f *frame, s []byte) byte { f.header[1] = 1; s[0] = 2; return 1 }

// b = (*[2]int)(a[1:]): 2 against 1
func arrayPointersA(a *[3]int, b *[2]int) int { a[1] = 1; b[0] = 2; return a[1] }
func arrayPointersB(a *[3]int, b *[2]int) int { a[1] = 1; b[0] = 2; return 1 }

// row = grid[1][:]: 2 against 1
func nestedArrayA(grid [][2]int, row []int) int { grid[1][0] = 1; row[0] = 2; return grid[1][0] }
func nestedArrayB(grid [][2]int, row []int) int { grid[1][0] = 1; row[0] = 2; return 1 }

// v = p: 2 against 1
func boxedPointerA(p *point, v any) int { p.x = 1; v.(*point).x = 2; return p.x }
func boxedPointerB(p *point, v any) int { p.x = 1; v.(*point).x = 2; return 1 }

type scores map[int]int

// b = scores(a): 2 against 1
func namedMapA(a map[int]int, b scores) int { a[0] = 1; b[0] = 2; return a[0] }
func namedMapB(a map[int]int, b scores) int { a[0] = 1; b[0] = 2; return 1 }

// Level and Window are for callers to set.
var (
	Level  int
	Window [2]int
)

// p = &Level: 2 against 1
func globalAddressA(p *int) int { Level = 1; *p = 2; return Level }
func globalAddressB(p *int) int { Level = 1; *p = 2; return 1 }

// s = Window[:]: 2 against 1
func globalArrayA(s []int) int { Window[0] = 1; s[0] = 2; return Window[0] }
func globalArrayB(s []int) int { Window[0] = 1; s[0] = 2; return 1 }

// s = make([]int, 0, 1): the spare element ends as 1 against 0
func spareCapacityA(s []int) int { return len(append(s, 1)) }
func spareCapacityB(s []int) int { return len(s) + 1 }

// s = make([]int, 0, 1): appending to one result changes the argument's array
func resultCapacityA(s []int) []int { return s }
func resultCapacityB(s []int) []int { return s[:len(s):len(s)] }

// any p but nil: one result is p, the other a copy
func copyOrSameA(p *point) *point { _ = *p; return p }
func copyOrSameB(p *point) *point { q := *p; return &q }

type holder struct{ items []int }

// s = [1]: h keeps s itself against a copy
func keptSliceA(h *holder, s []int) { h.items = s[:1:1] }
func keptSliceB(h *holder, s []int) { h.items = []int{s[:1][0]} }

type node struct {
	value int
	next  *node
}

// n.next is unlinked, but the caller may hold it: its value ends as 1 against 0
func unlinkedNodeA(n *node) { n.next.value = 1; n.next = nil }
func unlinkedNodeB(n *node) { n.next.value = 0; n.next = nil }

// n.next = n: 2 against 1
func cycleA(n *node) int { n.value = 1; n.next.value = 2; return n.value }
func cycleB(n *node) int { n.value = 1; n.next.value = 2; return 1 }

// v = 0: the third new node holds 0 against 1
func deepFreshA(v int) *node { return &node{1, &node{2, &node{v, nil}}} }
func deepFreshB(v int) *node { return &node{1, &node{2, &node{v | 1, nil}}} }

// n = 41: the last node holds 40 against 0
func freshListA(n int8) (l *node) {
	for i := range n {
		l = &node{int(n - 1 - i), l}
	}
	return l
}

func freshListB(n int8) (l *node) {
	for i := range n {
		l = &node{int(n-1-i) % 40, l}
	}
	return l
}

// v = 0: the new map holds 0 against nothing
func zeroEntryA(v int) map[int]int { return map[int]int{1: v} }
func zeroEntryB(v int) map[int]int {
	if v == 0 {
		return map[int]int{}
	}
	return map[int]int{1: v}
}

// s = [0]: the closures return 0 against 1
func closureStateA(s []int) func() int { n := s[0]; return func() int { return n } }
func closureStateB(s []int) func() int { n := s[0] | 1; return func() int { return n } }
