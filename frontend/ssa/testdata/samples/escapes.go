package samples

// These have variables that are locals at first and need an address later.

type links struct {
	n    int
	next *links
}

func relay(p *links, depth int) *links {
	if depth <= 0 {
		return p
	}
	p.n++
	return relay(p, depth-1)
}

// EscapesLate changes a variable before and after it gets an address.
func EscapesLate(n int) (int, int) {
	var l links
	l.n = n
	count := &l.n
	kept := relay(&l, 5)
	*count *= 2
	return kept.n, l.n
}

// EscapesOnOnePath reads a variable that may or may not have escaped.
func EscapesOnOnePath(n int, escapes bool) int {
	l := links{n: n}
	if escapes {
		relay(&l, 5)
	}
	return l.n
}

// EscapesEachTime hands one variable, and a new one, to every iteration.
func EscapesEachTime(n uint8) (sum int) {
	var shared links
	var list *links
	for i := range int(n % 4) {
		own := links{n: i, next: list}
		own.n += relay(&shared, 4).n
		list = &own
	}
	for ; list != nil; list = list.next {
		sum = 3*sum + list.n
	}
	return sum
}

// EscapesBeforeDeferred has a deferred call read what has escaped, after a return or a panic.
func EscapesBeforeDeferred(n int) (result int) {
	var l links
	defer func() { _, result = recover(), l.n }()
	l.n = 10 / n
	return relay(&l, 4).n / (n - 1)
}

// MapEscapesLate fills a map before and after another variable shares it.
func MapEscapesLate(k int) (int, int) {
	m := map[int]int{1: 2}
	m[k]++
	holders := append([]map[int]int(nil), m)
	m[3]++
	return holders[0][k], len(holders[0])
}

// SameLiteralTwice has one closure over a variable that changes, and one with the same code over one that does not.
func SameLiteralTwice(x, y int, which uint8) int {
	fixed, changed := &x, &x
	getters := append([]func() int(nil), func() int { return *fixed }, func() int { return *changed })
	changed = &y
	return getters[which%2]()
}

// ConvertedTag reads the tag of a switch before a case of another type changes it.
func ConvertedTag(x int) bool {
	next := func() any {
		x++
		return x
	}
	switch x {
	case next():
		return true
	}
	return false
}

// RecursiveLiteral has a closure that calls itself, directly and through another, and is also passed on.
func RecursiveLiteral(n uint8) (sum int) {
	var walk func(depth int)
	walk = func(depth int) {
		if sum += depth; depth > 0 {
			walk(depth - 1)
			func() { walk(depth / 2) }()
		}
	}
	walk(int(n % 5))
	append([]func(int){}, walk)[0](1)
	return sum
}
