// Package refactor checks a rewritten function against its old self, which is no longer in the source.
//
// Before the rewrite, "pequod-gen -pin before countAbove" stored it in testdata/pequod. It read:
//
//	func countAbove(readings []int, limit int) int {
//		count := 0
//		for i := 0; i < len(readings); i++ {
//			if readings[i] <= limit {
//				continue
//			}
//			count = count + 1
//		}
//		return count
//	}
package refactor

func countAbove(readings []int, limit int) (count int) {
	for _, reading := range readings {
		if reading > limit {
			count++
		}
	}
	return count
}

func half(n int) int { return n / 2 }

func halfByShift(n int) int { return n >> 1 }
