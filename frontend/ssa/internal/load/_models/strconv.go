package strconv

import (
	"internal/strconv"
	"pequod/rt"
)

// These give the same terms as fmt's %d and %q do.

func Itoa(i int) string     { return rt.Decimal(int64(i)) }
func Quote(s string) string { return rt.Quote(s) }

func FormatInt(i int64, base int) string {
	if base == 10 {
		return rt.Decimal(i)
	}
	return strconv.FormatInt(i, base)
}

func FormatUint(i uint64, base int) string {
	if base == 10 {
		return rt.UnsignedDecimal(i)
	}
	return strconv.FormatUint(i, base)
}

func AppendInt(dst []byte, i int64, base int) []byte   { return append(dst, FormatInt(i, base)...) }
func AppendUint(dst []byte, i uint64, base int) []byte { return append(dst, FormatUint(i, base)...) }

func FormatFloat(f float64, fmt byte, prec, bitSize int) string {
	if bitSize != 32 && bitSize != 64 || prec > 1000 {
		return strconv.FormatFloat(f, fmt, prec, bitSize)
	}
	return rt.FormatFloat(f, fmt, prec, bitSize)
}
