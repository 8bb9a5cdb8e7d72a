package ir

// BitAnd is x & y.
func BitAnd(x, y *Term) *Term { return bitwise(OpBitAnd, x, y) }

// BitOr is x | y.
func BitOr(x, y *Term) *Term { return bitwise(OpBitOr, x, y) }

// BitXor is x ^ y.
func BitXor(x, y *Term) *Term { return bitwise(OpBitXor, x, y) }

// BitNot is ^x, built as an exclusive or with all ones.
func BitNot(x *Term) *Term { return BitXor(x, Int(x.Sort, -1)) }

func bitwise(op Op, x, y *Term) *Term {
	need(x.Sort == y.Sort && x.Sort.IsInt(), op, x, y)
	x, y = ordered(x, y)
	zero, ones := Zero(x.Sort), Int(x.Sort, -1)
	switch {
	case x == y && op == OpBitXor:
		return zero
	case x == y, y == zero && op != OpBitAnd, y == ones && op == OpBitAnd:
		return x
	case y == zero, y == ones && op == OpBitOr:
		return y
	case y.IsConst() && x.Op == op && x.Args[1].IsConst():
		return bitwise(op, x.Args[0], bitwise(op, x.Args[1], y))
	}
	return node(op, x.Sort, x, y)
}

// Shl is x << n. The count, of any integer sort, is read as unsigned, and one of the width or more gives 0.
func Shl(x, n *Term) *Term {
	need(x.Sort.IsInt() && n.Sort.IsInt(), OpShl, x, n)
	if n.IsConst() {
		return Mul(x, Uint(x.Sort, 1<<n.Value.Bits))
	}
	return node(OpShl, x.Sort, x, n)
}

// Shr is x >> n, arithmetic when x is signed. The count is read as for [Shl].
func Shr(x, n *Term) *Term {
	need(x.Sort.IsInt() && n.Sort.IsInt(), OpShr, x, n)
	if !n.IsConst() {
		return node(OpShr, x.Sort, x, n)
	}
	width := uint64(x.Sort.Width)
	count := min(n.Value.Bits, width)
	if x.Op == OpShr && x.Args[1].IsConst() {
		x, count = x.Args[0], count+x.Args[1].Value.Bits
	}
	switch {
	case count == 0:
		return x
	case count >= width && !x.Sort.Signed:
		return Zero(x.Sort)
	}
	return node(OpShr, x.Sort, x, Uint(U8, min(count, width-1)))
}

// Conv converts between numbers. To an integer it wraps an integer, and
// truncates a float, saturating, with NaN giving 0. To a float it rounds to
// nearest even. Big converts to and from machine integers only.
func Conv(x *Term, to *Sort) *Term {
	from := x.Sort
	numeric := func(s *Sort) bool { return s.IsInt() || s.IsFloat() }
	need(from == to || numeric(from) && numeric(to) || from == Big && to.IsInt() || from.IsInt() && to == Big, OpConv, x, Zero(to))
	switch {
	case from == to:
		return x
	case to == Big && x.IsConst() && (from.Signed || int64(x.Value.Bits) >= 0):
		return Int(Big, int64(x.Value.Bits))
	case from.IsFloat() || to.IsFloat() || from == Big:
		return node(OpConv, to, x)
	}
	return convertInteger(x, to, map[*Term]*Term{})
}

// convertInteger pushes a truncation to the leaves of the operators that commute with it.
func convertInteger(x *Term, to *Sort, done map[*Term]*Term) *Term {
	if x.Sort == to {
		return x
	}
	if known := done[x]; known != nil {
		return known
	}
	truncates := to != Big && to.Width <= x.Sort.Width
	var result *Term
	switch {
	case x.Op == OpConv && x.Args[0].Sort.IsInt() && (truncates || x.Sort.Holds(x.Args[0].Sort)):
		result = Conv(x.Args[0], to)
	case truncates && (x.Op == OpAdd || x.Op == OpMul || x.Op == OpBitAnd || x.Op == OpBitOr || x.Op == OpBitXor):
		args := make([]*Term, len(x.Args))
		for i, arg := range x.Args {
			args[i] = convertInteger(arg, to, done)
		}
		result = Rebuild(x, args)
	case choosesAmong(x, (*Term).IsConst):
		result = onLeaves(x, func(leaf *Term) *Term { return Conv(leaf, to) })
	default:
		result = node(OpConv, to, x)
	}
	done[x] = result
	return result
}
