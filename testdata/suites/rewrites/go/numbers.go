package cases

func powA(b, e uint32) uint32 {
	if e == 0 {
		return 1
	}
	return b * powA(b, e-1)
}

func powB(b, e uint32) uint32 {
	r := uint32(1)
	for range e {
		r *= b
	}
	return r
}

func factA(n int) int {
	if n <= 0 {
		return 1
	}
	return n * factA(n-1)
}

func factB(n int) int {
	r := 1
	for i := 0; i < n; i++ {
		r *= i + 1
	}
	return r
}

func evensA(n int) (s int) {
	for i := 0; i < n; i++ {
		if i%2 == 0 {
			s += i
		}
	}
	return
}

func evensB(n int) (s int) {
	for i := 0; i < n; i += 2 {
		s += i
	}
	return
}

func splitA(n, k int) (h uint32) {
	for i := 0; i < n; i++ {
		if i < k {
			h = h*3 + 1
		} else {
			h ^= uint32(i)
		}
	}
	return
}

func splitB(n, k int) (h uint32) {
	i := 0
	for ; i < n && i < k; i++ {
		h = h*3 + 1
	}
	for ; i < n; i++ {
		h ^= uint32(i)
	}
	return
}

func cellsA(w, h int) (c int) {
	for y := 0; y < h; y++ {
		for x := 0; x < w; x++ {
			c++
		}
	}
	return
}

func cellsB(w, h int) int { return max(w, 0) * max(h, 0) }

func digitsA(n uint64) int {
	c := 1
	for n >= 10 {
		n /= 10
		c++
	}
	return c
}

func digitsB(n uint64) (c int) {
	for {
		c++
		if n /= 10; n == 0 {
			return c
		}
	}
}

func onesA(x uint16) (c int) {
	for ; x != 0; x >>= 1 {
		c += int(x & 1)
	}
	return
}

func onesB(x uint16) (c int) {
	for ; x != 0; x &= x - 1 {
		c++
	}
	return
}

func quotientA(a, b uint32) (q uint32) {
	for a >= b {
		a -= b
		q++
	}
	return
}

func quotientB(a, b uint32) uint32 { return a / b }

func triangleA(n int) (s int) {
	for i := 0; i < n; i++ {
		for j := 0; j <= i; j++ {
			s += i ^ j
		}
	}
	return
}

func triangleRow(i int) (s int) {
	for j := range i + 1 {
		s += i ^ j
	}
	return
}

func triangleB(n int) (s int) {
	for i := range n {
		s += triangleRow(i)
	}
	return
}

func wheelA(n int) (s int) {
	for i := 0; i < n; i++ {
		s += i % 7
	}
	return
}

func wheelB(n int) (s int) {
	slot := 0
	for range n {
		s += slot
		if slot++; slot == 7 {
			slot = 0
		}
	}
	return
}

func toggleA(n int) bool {
	on := false
	for range n {
		on = !on
	}
	return on
}

func toggleB(n int) bool { return n > 0 && n&1 == 1 }

func ackA(m, n uint8) uint8 {
	switch {
	case m == 0:
		return n + 1
	case n == 0:
		return ackA(m-1, 1)
	}
	return ackA(m-1, ackA(m, n-1))
}

func ackB(m, n uint8) uint8 {
	for ; m > 0; m-- {
		if n == 0 {
			n = 1
		} else {
			n = ackB(m, n-1)
		}
	}
	return n + 1
}

func primeA(n int) bool {
	ok := n >= 2
	for d := 2; d < n; d++ {
		if n%d == 0 {
			ok = false
		}
	}
	return ok
}

func primeB(n int) bool {
	for d := 2; d < n; d++ {
		if n%d == 0 {
			return false
		}
	}
	return n > 1
}
