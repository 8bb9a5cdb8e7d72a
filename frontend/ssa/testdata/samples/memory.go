package samples

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"sort"
	"strings"
	"unicode"
	"unsafe"
)

type point struct{ x, y int }

type shape struct {
	point
	name    string
	corners [3]point
	next    *shape
}

func (p *point) move(by int) { p.x, p.y = p.y+by, p.x }

func Structs(x, i int) (shape, bool) {
	s := shape{point: point{x, 2}, name: "s"}
	t := s
	t.corners[i].move(x)
	t.move(1)
	s.next = &t
	s.next.corners[1] = s.point
	return s, s.corners == t.corners
}

func Pointers(x, y int, which bool) (int, int, point) {
	p := point{x, y}
	q := &x
	if which {
		q = &p.y
	}
	r := &q
	**r += 5
	return x, *q, p
}

func NilPointer(x int) int {
	var p *point
	if x > 0 {
		p = new(point)
	}
	return p.y
}

func List(xs []int) (reversed []int) {
	var head *shape
	for _, x := range xs {
		head = &shape{point: point{x: x}, next: head}
	}
	for ; head != nil; head = head.next {
		reversed = append(reversed, head.x)
	}
	return reversed
}

func Arrays(i, j int) ([2][3]int, int) {
	var grid [2][3]int
	grid[i][j] = 7
	row := grid[0]
	row[1]++
	sum := 0
	for k, v := range row {
		row[2] = 9
		sum += k * v
	}
	for _, v := range &row {
		row[2] = 4
		sum += v
	}
	rows := grid[:]
	rows[1][0] = sum
	return grid, len(rows[1][j:])
}

func UnevaluatedRange(k int) (sum int) {
	var none *shape
	var rows [][2]int
	for i := range none.corners {
		for range rows[k] {
			sum += i
		}
	}
	if k > 3 {
		for _, corner := range none.corners {
			sum += corner.x
		}
	}
	return pair((&shape{point: point{k, sum}}).x, (&shape{point: point{k, sum}}).point.y)
}

func Reslice(xs []int, a, b, c int) ([]int, []int, int) { return xs[a:b], xs[a:b:c], cap(xs[a:]) }
func Tail(xs []int, s string, a int) ([]int, string)    { return xs[a:], s[:a] }
func Overlap(xs, ys []int) int                          { clear(ys[len(ys)/2:]); return copy(xs, ys) }
func Append(xs, ys []int16, x int16) []int16            { return append(append(xs, x, x+1), ys...) }
func ToArray(xs []byte) [2]byte                         { (*[1]byte)(xs)[0]++; return [2]byte(xs) }
func Make(n, c int8) ([]string, []int)                  { return make([]string, n, c), make([]int, n, 4) }

func LocalSlices(x byte, n int, out []byte) (string, []byte, int) {
	buffer := [4]byte{1, x}
	view := buffer[1:]
	view[n] = 'z'
	return string(view[:2]), append(out, view[n:]...), copy(out, view) + cap(view)
}

func MadeSlices(xs []byte, s string, n, i int8) (string, int, int, point) {
	made, text, points := make([]byte, n, n+1), []byte(s), make([]point, n)
	copy(made[i:], xs)
	copied := copy(text, made[:n+1])
	clear(text[:len(text)/2])
	points[i/2].x = copy(made, made[1:n+1])
	return string(made) + string(text), copied, len([]rune(s)), points[0]
}

func Strings(s, t string, i int) (string, byte, bool, bool) { return s + t[i:], s[i], s < t, s >= t }
func Conversions(s string, r int64, rs []rune) ([]byte, []rune, string, string) {
	return []byte(s), []rune(s), string(rune(r)), string(rs)
}

func RangeString(s string) (offsets []int, runes []rune) {
	for i, r := range s {
		offsets, runes = append(offsets, i), append(runes, r)
	}
	return offsets, runes
}

func Builder(s string, r rune, n int8) (string, int) {
	var b strings.Builder
	b.Grow(int(n))
	b.WriteString(s)
	size, _ := b.WriteRune(r)
	b.WriteByte('!')
	b.Write([]byte(s))
	fmt.Fprintf(&b, "%d", b.Len())
	return b.String(), size
}

func Buffer(s string, n int8) (string, []byte) {
	var b bytes.Buffer
	b.WriteString(s)
	fmt.Fprintln(&b, n, s)
	head := slices.Clone(b.Next(int(n)))
	return b.String(), head
}

func TextBuffer(s string, r rune, raw []byte) (string, int) {
	b := new(bytes.Buffer)
	b.WriteString(s)
	if r%2 == 0 {
		b.Reset()
	}
	b.WriteRune(r)
	b.Write(raw)
	io.WriteString(b, s)
	fmt.Fprintf(b, "%d", b.Len())
	return b.String(), b.Len()
}

func Splits(s, sep string) (parts []string) {
	for _, part := range strings.Split(s, sep) {
		for _, word := range strings.Fields(part) {
			parts = append(parts, word)
		}
	}
	pieces := strings.SplitAfter(s, sep)
	for _, part := range pieces {
		if parts = append(parts, part); part == s {
			return nil
		}
	}
	return append(parts, strings.SplitN(s, "a", 2)...)
}

func ConstantSets(s string, r rune) (string, string, int, int, int, bool) {
	return strings.Trim(s, "ab "), strings.TrimRight(s, "é0"), strings.IndexAny(s, "b0"), strings.IndexRune("abca", r),
		strings.Index(s, "ab"), slices.Equal([]byte(s), []byte("a"))
}

func Maps(keys []string, gone string) (int, int, bool, []string) {
	counts := map[string]int{"a": 2}
	for _, key := range keys {
		counts[key]++
	}
	before := maps.Clone(counts)
	delete(counts, gone)
	total := 0
	for key, n := range counts {
		total += len(key) * n
	}
	_, ok := before[gone]
	return total, len(counts), ok, slices.Sorted(maps.Keys(before))
}

func LocalMap(keys []int8, gone int8) (n, total int, found bool) {
	seen := map[int8]point{}
	for i, key := range keys {
		if i == 9 {
			clear(seen)
		}
		seen[key] = point{seen[key].x + 1, i}
	}
	func() { delete(seen, gone) }()
	for key, p := range seen {
		total += int(key)*p.x + p.y
	}
	_, found = seen[0]
	return len(seen), total, found
}

func MapKeys(x, y int8) (string, int) {
	var none map[point]string
	if x == 3 {
		none[point{}] = "boom"
	}
	byPoint := map[point]string{{1, int(y)}: "one"}
	byAny := map[any]int{x: 1, "x": 2}
	clear(none)
	return none[point{}] + byPoint[point{int(x), 0}], byAny[y] + byAny[pick(uint8(x)%3*9, 1)]
}

func Sorting(xs []int, names []string) ([]int, bool) {
	sort.Slice(names, func(i, j int) bool { return names[i] > names[j] })
	ys := slices.Clone(xs)
	slices.SortFunc(ys, func(a, b int) int { return b%5 - a%5 })
	sort.SliceStable(xs, func(i, j int) bool { return xs[i]&3 < xs[j]&3 })
	return ys, sort.SliceIsSorted(ys, func(i, j int) bool { return ys[i] < ys[j] })
}

func Splicing(xs, ys []int, i int) []int { return slices.Compact(slices.Insert(xs, i, ys...)) }

func Unsafe(x int) int {
	p := unsafe.Pointer(&x)
	*(*int)(p)++
	return x
}

var (
	primes   = [...]int{2, 3, 5, 7}
	weekdays = []string{"Mon", "Tue"}
	codes    = map[string]point{"a": {1, 2}, "b": {3, 4}}
	origin   = &shape{name: "origin", next: &shape{name: "next"}}
	squares  = func() (table [16]uint8) {
		for i := range table {
			table[i] = uint8(i * i)
		}
		return table
	}()
	cubes     []int
	unset     int
	operators = map[byte]func(int, int) int{0: pair, 1: func(a, b int) int { return a - b }}
)

func init() { fillCubes() }

func fillCubes() {
	for i := range 5 {
		cubes = append(cubes, i*i*i+primes[0])
	}
}

func Tables(i uint8, key string) (int, string, point, string, uint8, int, bool) {
	return primes[i%5] + unset, weekdays[i%2], codes[key], origin.next.name, squares[i%16], cubes[i%5], slices.Contains(primes[1:], int(i))
}

func FunctionTable(op byte, x int) int { return operators[op%3](x, 1) }

func Unicode(r rune) (bool, bool, bool, rune, rune) {
	return unicode.IsLetter(r), unicode.IsSpace(r), unicode.IsDigit(r), unicode.ToUpper(r), unicode.SimpleFold(r)
}
