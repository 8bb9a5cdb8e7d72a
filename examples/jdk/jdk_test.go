package jdk

import (
	"testing"

	"github.com/pequod-go/pequod/pequodtest"
)

func TestJDKAgreesWithMathBits(t *testing.T) {
	for name, claim := range map[string]string{
		"bitCount":             "java.lang.Integer.bitCount(x) == int32(bits.OnesCount32(uint32(x)))",
		"numberOfLeadingZeros": "java.lang.Integer.numberOfLeadingZeros(x) == int32(bits.LeadingZeros32(uint32(x)))",
		"reverseBytes":         "java.lang.Integer.reverseBytes(x) == int32(bits.ReverseBytes32(uint32(x)))",
		"rotateLeft":           "java.lang.Integer.rotateLeft(x, k) == int32(bits.RotateLeft32(uint32(x), int(k)))",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			pequodtest.Holds(t, pequodtest.Forall("x, k int32", claim), pequodtest.Spec{})
		})
	}
}
