package strconv

import "pequod/rt"

// What a native function found wrong.
const noFault, syntaxFault, rangeFault = 0, 1, 2

func nativeParseInt(s string, base, bits int) (n int64, fault int)
func nativeParseUint(s string, base, bits int) (n uint64, fault int)
func nativeParseFloat(s string, bits int) (x float64, fault int)
func nativeUnquote(s string) (text string, ok bool)

func _Atoi(s string) (int, error) {
	n, fault := signedOf(s, 10, IntSize)
	return int(n), errorOf("Atoi", s, fault)
}

func _ParseInt(s string, base, bitSize int) (int64, error) {
	if bitSize == 0 {
		bitSize = IntSize
	}
	if err := badArgument("ParseInt", s, base, bitSize, s == "+" || s == "-"); err != nil {
		return 0, err
	}
	n, fault := signedOf(s, base, bitSize)
	return n, errorOf("ParseInt", s, fault)
}

func _ParseUint(s string, base, bitSize int) (uint64, error) {
	if bitSize == 0 {
		bitSize = IntSize
	}
	if err := badArgument("ParseUint", s, base, bitSize, false); err != nil {
		return 0, err
	}
	suggestNumbers()
	n, fault := nativeParseUint(s, base, bitSize)
	widest, widestFault := nativeParseUint(s, base, 64)
	signed, signedFault := nativeParseInt(s, base, 64)
	rt.Know((fault == noFault) == (widestFault == noFault && widest>>uint(bitSize) == 0))
	rt.Know(fault == noFault && n == widest && len(s) > 0 || fault == syntaxFault && n == 0 || fault == rangeFault)
	rt.Know(widestFault != noFault || int64(widest) < 0 || signedFault == noFault && signed == int64(widest))
	return n, errorOf("ParseUint", s, fault)
}

func suggestNumbers() {
	rt.Suggest("1", "08", "010", "-1", "+1", "0x1", "256", "65536", "2147483648", "4294967296", "9223372036854775808")
}

func badArgument(function, s string, base, bitSize int, isBareSign bool) error {
	switch badBase := base < 0 || base == 1 || base > 36; {
	case !badBase && 0 <= bitSize && bitSize <= 64:
		return nil
	case s == "" || isBareSign:
		return syntaxError(function, s)
	case badBase:
		return baseError(function, s, base)
	}
	return bitSizeError(function, s, bitSize)
}

// signedOf says that a number parses in a narrow type if it does in the widest, and fits.
func signedOf(s string, base, bits int) (int64, int) {
	suggestNumbers()
	n, fault := nativeParseInt(s, base, bits)
	widest, widestFault := nativeParseInt(s, base, 64)
	rt.Know(fault == noFault && len(s) > 0 || fault == syntaxFault && n == 0 || fault == rangeFault)
	if bits > 1 {
		most := int64(^uint64(0) >> uint(65-bits))
		rt.Know((fault == noFault) == (widestFault == noFault && -most-1 <= widest && widest <= most))
		rt.Know(fault != noFault || n == widest)
	}
	return n, fault
}

func errorOf(function, s string, fault int) error {
	if fault == noFault {
		return nil
	}
	cause := ErrRange
	if fault == syntaxFault {
		cause = ErrSyntax
	}
	return &NumError{Func: function, Num: s, Err: cause}
}

func _ParseFloat(s string, bitSize int) (float64, error) {
	x, fault := nativeParseFloat(s, bitSize)
	return x, errorOf("ParseFloat", s, fault)
}

func _Unquote(s string) (string, error) {
	if text, ok := nativeUnquote(s); ok {
		return text, nil
	}
	return "", ErrSyntax
}

func _AppendQuote(dst []byte, s string) []byte { return append(dst, Quote(s)...) }

func _AppendFloat(dst []byte, f float64, fmt byte, prec, bitSize int) []byte {
	return append(dst, FormatFloat(f, fmt, prec, bitSize)...)
}
