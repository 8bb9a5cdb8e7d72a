package library

import "math/big"

// mostBits bounds the powers that a run computes.
const mostBits = 1 << 16

// magnitude declines words that no big.Int holds.
func magnitude(words []big.Word) *big.Int {
	if len(words) > 0 && words[len(words)-1] == 0 {
		panic("not a normal big.Int")
	}
	return new(big.Int).SetBits(words)
}

func words(magnitude *big.Int) []big.Word { return magnitude.Bits() }

func parseBig(s string, base int) (n *big.Int, ok bool) {
	if n, ok = new(big.Int).SetString(s, base); !ok {
		return new(big.Int), false
	}
	return n, true
}

// leftover is what a SetString that fails leaves in its receiver.
func leftover(s string, base int, before *big.Int) *big.Int {
	before.SetString(s, base)
	left := new(big.Int).SetBits(before.Bits())
	if before.Sign() < 0 {
		left.Neg(left)
	}
	return left
}

func modularPower(x, y, m *big.Int) (result *big.Int, ok bool) {
	if m.Sign() == 0 {
		return power(x, y), true
	}
	if result = new(big.Int).Exp(x, y, m); result == nil {
		return new(big.Int), false
	}
	return result, true
}

func power(x, y *big.Int) *big.Int {
	if !y.IsInt64() || y.Int64() > mostBits/int64(max(x.BitLen(), 1)) {
		panic("the power is too large")
	}
	return new(big.Int).Exp(x, y, nil)
}

func fromBytes(data []byte) *big.Int { return new(big.Int).SetBytes(data) }

func squareRoot(x *big.Int) *big.Int { return new(big.Int).Sqrt(x) }

func bitwise(operator byte, x, y *big.Int) *big.Int {
	switch operator {
	case '&':
		return new(big.Int).And(x, y)
	case '|':
		return new(big.Int).Or(x, y)
	}
	return new(big.Int).Xor(x, y)
}
