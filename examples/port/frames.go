// Package port is a Go port of Frames.java.
package port

//go:generate go run github.com/pequod-go/pequod/cmd/pequod-gen Frames.java

// Java's byte[] is []byte here, bit for bit, and its int is int32.
func checksum(data []byte) int32 {
	sum := int32(17)
	for _, b := range data {
		sum = 31*sum + int32(b)
	}
	return sum
}

// Java's b & 0xFF is Go's int32(b). Without the mask, Java's byte would be signed, as it is here.
func checksumSigned(data []byte) int32 {
	sum := int32(17)
	for _, b := range data {
		sum = 31*sum + int32(int8(b))
	}
	return sum
}

func field(header []int32, index int32) int32 { return int32(uint32(header[index]) >> 16) }

// Java takes a shift count modulo 64. Go does not.
func flagLiterally(bit int32) int64 { return 1 << bit }

func flag(bit int32) int64 { return 1 << (bit & 63) }
