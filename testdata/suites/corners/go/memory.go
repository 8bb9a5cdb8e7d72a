package cases

func goRangeCopiesArray(k int32) (r int64) {
	a := [3]int64{1, 2, 3}
	for _, v := range a {
		a[k] = 9
		r = r*10 + v
	}
	for _, v := range &a {
		a[2] = 7
		r = r*10 + v
	}
	return r
}

func goRangeNilArrayPointer(k int32) int64 {
	return tried(func() (r int64) {
		var p *[3]int64
		for i := range p {
			r += int64(i + len(p))
		}
		if k == 1 {
			for _, v := range p {
				r += v
			}
		}
		return r
	})
}

func goTupleAssignment(k int32) int64 {
	s := []int32{1, 2, 0}
	k, s[k] = s[k], 7
	return int64(k*1000 + s[0]*100 + s[1]*10 + s[2])
}

func goAppendShares(k int32) int64 {
	base := make([]int64, 1, 1+k)
	a, b := append(base, 1), append(base, 2)
	return a[1]*10 + b[1]
}

func goSliceUpToCap(k int32) int64 {
	return tried(func() int64 { return []int64{1, 2, 3, 4}[:1:2][:k+1][k] })
}

func goCopyOverlaps(k int32) int64 {
	s := []int64{1, 2, 3, 4}
	n := copy(s[k:], s[1:])
	return int64(n)*10000 + s[0]*1000 + s[1]*100 + s[2]*10 + s[3]
}

func goAppendToItself(k int32) int64 {
	s := []int64{1, 2, 3, 4, 5}
	s = append(s[:k+1], s[:2]...)[:5]
	return s[1]*1000 + s[2]*100 + s[3]*10 + s[4]
}

func goSliceToArray(k int32) int64 {
	return tried(func() int64 {
		s := []int64{1, 2, 3}[:k+1]
		copied, shared := [2]int64(s), (*[2]int64)(s)
		s[0] = 5
		return copied[0]*10 + shared[0]
	})
}

func goNilStaysNil(k int32) int64 {
	var s []byte
	return bit(s[:0] == nil) + 2*bit(append(s, "ab"[:k]...) == nil) + 4*bit([]byte("ab"[:k]) == nil) + 8*bit((*[0]byte)(s) == nil)
}

func goMakeChecks(k int32) int64 {
	return tried(func() int64 { return int64(cap(make([]int8, k-1, 2-k))) })
}

func goNestedArrayAddress(k int32) int64 {
	var grid [3][2]struct{ a, b int64 }
	row := &grid[k]
	p := &row[1].b
	before := grid
	*p = 4
	return grid[1][1].b*10 + before[k][1].b + 100*bit(before == grid)
}

func goNaNKeys(k int32) int64 {
	key := float64(k) / float64(k)
	m := map[float64]int64{}
	m[key]++
	m[key]++
	size := len(m)
	delete(m, key)
	return int64(size*10 + len(m))
}

func goZeroKeys(k int32) int64 {
	x := float64(k)
	m := map[[1]float64]int64{{x}: 3}
	return m[[1]float64{-x}]
}

func goUnhashableKey(k int32) int64 {
	return tried(func() int64 {
		var m map[any]int64
		return m[[]any{1, []int{}, struct{ f any }{func() {}}}[k]]
	})
}

func goKeysOfTwoTypes(k int32) int64 {
	m := map[any]int64{int32(1): 5, int64(2): 6}
	return m[k]
}

func goDeleteWhileRanging(k int32) (r int64) {
	m := map[int32]bool{0: true, 1: true, k: true}
	for range m {
		clear(m)
		r++
	}
	return r
}

func goInvalidUTF8(k int32) (r int64) {
	for i, c := range [3]string{"\xed\xa0\x80", "\xc0\x80é", "\xf4\x90\xe2\x82"}[k] {
		r = r*7 + int64(i) + int64(c)
	}
	return r
}

func goStringCopiesBytes(k int32) int64 {
	b := []byte("abc")
	s := string(b)
	b[k] = 0xff
	return bit(s < string(b)) + 2*int64(len([]rune(string(b)))) + 10*int64(s[k])
}

func goPointerConversion(k int32) int64 {
	type celsius int64
	var c struct{ t celsius }
	*(*int64)(&c.t) = int64(k) + 4
	return int64(c.t)
}

func goStructPointerConversion(k int32) int64 {
	type a struct{ n int64 }
	type b struct {
		n int64 `json:"n"`
	}
	v := &a{1}
	(*b)(v).n += int64(k)
	return v.n
}
