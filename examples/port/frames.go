// Package port is a Go port of Frames.java.
package port

//go:generate go run github.com/pequod-go/pequod/cmd/pequod-gen Frames.java

// Java's byte is signed, so it is int8 here, and its int is int32.
func checksum(data []int8) int32 {
	sum := int32(17)
	for _, b := range data {
		sum = 31*sum + int32(uint8(b))
	}
	return sum
}

func field(header []int32, index int32) int32 { return int32(uint32(header[index]) >> 16) }

// Java takes a shift count modulo 64. Go does not.
func flagLiterally(bit int32) int64 { return 1 << bit }

func flag(bit int32) int64 { return 1 << (bit & 63) }
