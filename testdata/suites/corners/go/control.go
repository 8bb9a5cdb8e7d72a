package cases

import "errors"

func goDeferOrder(k int32) (r int64) {
	for i := range k {
		defer func() { r = r*10 + int64(i) }()
	}
	return 7
}

func goDeferUnnamedResult(k int32) int64 {
	r := int64(k)
	defer func() { r = 99 }()
	return r
}

func goDeferNilFunc(k int32) int64 {
	var reached int64
	tried(func() int64 {
		var f func()
		if k > 0 {
			f = func() { reached *= 3 }
		}
		defer f()
		reached = 5
		return 0
	})
	return reached
}

func recoverBelow() { _ = recover() }

func goRecoverOnlyDirectly(k int32) int64 {
	return tried(func() (r int64) {
		switch k {
		case 0:
			defer recoverBelow()
		case 1:
			defer func() { recoverBelow() }()
		default:
			defer recover()
		}
		r = 4
		panic("stop")
	})
}

func goPanicReplacesPanic(k int32) (r int64) {
	defer func() { r = int64(recover().(int32)) }()
	defer func() {
		if k > 0 {
			panic(k + 10)
		}
	}()
	panic(int32(5))
}

func goRecoverTwice(k int32) (r int64) {
	defer func() { r += 10 * bit(recover() != nil) }()
	defer func() { r = bit(recover() != nil) + 2*bit(recover() != nil) }()
	return int64(1 / k)
}

func goNestedRecovery(k int32) (r int64) {
	defer func() {
		r = tried(func() int64 { return int64(6 / k) })
		r = r*10 + bit(recover() != nil)
	}()
	panic("outer")
}

func goPanicNil(k int32) (r int64) {
	defer func() { r = bit(recover() != nil) }()
	var err error
	if k != 1 {
		panic(err)
	}
	return 9
}

func goRuntimeErrorIsError(k int32) (r int64) {
	defer func() {
		_, isError := recover().(error)
		r = bit(isError)
	}()
	if k == 2 {
		panic("text")
	}
	return int64(1 / k)
}

func goLoopVariablePerIteration(k int32) int64 {
	var fs []func() int32
	for i := int32(0); i < 3; i++ {
		fs = append(fs, func() int32 { i += 10; return i })
	}
	return int64(fs[k]() + fs[k]())
}

func goFallthroughDefault(k int32) (r int64) {
	switch k {
	default:
		r += 100
		fallthrough
	case 0:
		r++
		fallthrough
	case 1:
		r += 10
	}
	return r
}

func goLabelledContinue(k int32) (r int64) {
rows:
	for i := range int32(3) {
		for j := range int32(3) {
			switch {
			case j == k:
				continue rows
			case i == 2:
				break
			default:
				r += 10
			}
			r++
		}
	}
	return r
}

func upTo(n int32, obey bool) func(func(int32) bool) {
	return func(yield func(int32) bool) {
		for i := range n {
			if !yield(i) && obey {
				return
			}
		}
	}
}

func goIteratorIgnoresBreak(k int32) int64 {
	return tried(func() (r int64) {
		for i := range upTo(2, false) {
			r++
			if i == k {
				break
			}
		}
		return r
	})
}

func goDeferInIteratorBody(k int32) (r int64) {
	for i := range upTo(3, true) {
		defer func() { r = r*10 + int64(i) }()
		if i == k {
			return 5
		}
	}
	return 0
}

func goDistinctErrors(k int32) int64 {
	errs := [3]error{errors.New("x"), errors.New("x")}
	return bit(errs[k] == errs[0])
}
