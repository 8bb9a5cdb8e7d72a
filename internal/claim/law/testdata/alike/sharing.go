package alike

import "slices"

type config struct{ depth int }

var fast, slow = &config{1}, &config{1}

func constantA() *config { return fast }
func constantB() *config { return slow }

func depths() int { return constantA().depth + constantB().depth }

func gridA() [][]int { return [][]int{make([]int, 2), make([]int, 2)} }
func gridB() [][]int { row := make([]int, 2); return [][]int{row, row} }

func carvedA() [][]int { return gridA() }
func carvedB() [][]int { all := make([]int, 4); return [][]int{all[:2:2], all[2:]} }

func spillingA() [][]int { return gridA() }
func spillingB() [][]int { all := make([]int, 4); return [][]int{all[:2], all[2:]} }

func emptyHalvesA() ([]int, []int) { return make([]int, 0, 4), make([]int, 0, 4) }
func emptyHalvesB() ([]int, []int) { room := make([]int, 0, 4); return room, room }

func roomA(n int) []int { return append(make([]int, 0, 8), n) }
func roomB(n int) []int { return []int{n} }

func cloneA(s []int) []int { return s }
func cloneB(s []int) []int { return slices.Clone(s) }

func partitionA(s []int) (low, high []int) {
	for _, x := range s {
		if x < 0 {
			low = append(low, x)
		} else {
			high = append(high, x)
		}
	}
	return low, high
}

func partitionB(s []int) (low, high []int) {
	for i := range s {
		if s[i] >= 0 {
			high = append(high, s[i])
			continue
		}
		low = append(low, s[i])
	}
	return low, high
}

func signsA(s []int) (pos, neg []int) {
	pos, neg = make([]int, 0, len(s)), make([]int, 0, len(s))
	for _, x := range s {
		pos, neg = append(pos, x), append(neg, -x)
	}
	return pos, neg
}

func signsB(s []int) (pos, neg []int) {
	neg, pos = make([]int, len(s)), make([]int, len(s))
	for i, x := range s {
		pos[i], neg[i] = x, -x
	}
	return pos, neg
}

func doubledA(s []int) []int {
	var out []int
	for _, x := range s {
		out = append(out, 2*x)
	}
	return out
}

func doubledB(s []int) []int {
	out := make([]int, 0, len(s))
	for _, x := range s {
		out = append(out, 2*x)
	}
	return out
}

func noEntriesA() map[string]int { return nil }
func noEntriesB() map[string]int { return map[string]int{} }

func oneEntryA() map[string]int { return nil }
func oneEntryB() map[string]int { return map[string]int{"": 0} }

func entriesA(m map[string][]int) { m["a"] = []int{1}; m["b"] = []int{2} }
func entriesB(m map[string][]int) { m["b"] = []int{2}; m["a"] = []int{1} }

func sharedEntryA(m map[string][]int) { m["a"] = []int{1}; m["b"] = []int{1} }
func sharedEntryB(m map[string][]int) { m["b"] = []int{1}; m["a"] = m["b"] }

func otherMapA(m, n map[string][]int) { entriesA(m); n["c"] = m["a"] }
func otherMapB(m, n map[string][]int) { entriesB(m); n["c"] = m["b"] }
