package strconv

import (
	"internal/strconv"
	"pequod/rt"
)

// These give the same terms as fmt's verbs do.

func Itoa(i int) string     { return rt.Format("%d", int64(i)) }
func Quote(s string) string { return rt.Quote(s) }

func FormatInt(i int64, base int) string {
	switch base {
	case 2:
		return rt.Format("%b", i)
	case 10:
		return rt.Format("%d", i)
	case 16:
		return rt.Format("%x", i)
	}
	return strconv.FormatInt(i, base)
}

func FormatUint(i uint64, base int) string {
	switch base {
	case 2:
		return rt.Format("%b", i)
	case 10:
		return rt.Format("%d", i)
	case 16:
		return rt.Format("%x", i)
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
