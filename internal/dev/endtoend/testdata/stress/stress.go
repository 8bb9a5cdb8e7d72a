package stress

import (
	"os"
	"strings"
	"time"
)

// A replay of this package stalls, so that it can be interrupted.
func init() {
	if !strings.HasSuffix(os.Args[0], ".test") {
		time.Sleep(time.Hour)
	}
}

func half(n int8) int8 { return n / 2 }

func shifted(n int8) int8 { return n >> 1 }

func sumUp(n, step int32) (sum int32) {
	for i := int32(0); i < n; i++ {
		sum += step
	}
	return sum
}

func sumRange(n, step int32) (sum int32) {
	for range n {
		sum += step
	}
	return sum
}
