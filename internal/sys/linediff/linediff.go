// Package linediff tells which lines two texts do not share.
package linediff

import (
	"slices"
	"strings"
)

// Changed marks the lines of a and of b that are outside a longest common subsequence, whatever their indentation.
func Changed(a, b []string) (inA, inB []bool) {
	inA, inB = make([]bool, len(a)), make([]bool, len(b))
	same := func(i, j int) bool { return strings.TrimSpace(a[i]) == strings.TrimSpace(b[j]) }
	common := make([][]int32, len(a)+1) // of the lines from i and from j on
	common[len(a)] = make([]int32, len(b)+1)
	for i := range slices.Backward(a) {
		common[i] = make([]int32, len(b)+1)
		for j := range slices.Backward(b) {
			if common[i][j] = max(common[i+1][j], common[i][j+1]); same(i, j) {
				common[i][j] = common[i+1][j+1] + 1
			}
		}
	}
	for i, j := 0, 0; i < len(a) || j < len(b); {
		switch {
		case i < len(a) && j < len(b) && same(i, j):
			i, j = i+1, j+1
		case j == len(b) || i < len(a) && common[i+1][j] >= common[i][j+1]:
			inA[i], i = true, i+1
		default:
			inB[j], j = true, j+1
		}
	}
	return inA, inB
}
