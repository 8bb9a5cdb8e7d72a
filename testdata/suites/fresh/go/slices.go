package cases

import "slices"

func dotBefore(a, b []int32) int64 {
	var sum int64
	for i := 0; i < len(a) && i < len(b); i++ {
		sum += int64(a[i]) * int64(b[i])
	}
	return sum
}

func dotAfter(a, b []int32) (sum int64) {
	for i := range min(len(a), len(b)) {
		sum += int64(b[i]) * int64(a[i])
	}
	return sum
}

func anyNegativeBefore(balances []int) bool {
	found := false
	for i := 0; i < len(balances) && !found; i++ {
		found = balances[i] < 0
	}
	return found
}

func anyNegativeAfter(balances []int) bool {
	return slices.ContainsFunc(balances, func(b int) bool { return b < 0 })
}

func runningTotalBefore(values []int) {
	for i := 1; i < len(values); i++ {
		values[i] += values[i-1]
	}
}

func runningTotalAfter(values []int) {
	total := 0
	for i, v := range values {
		total += v
		values[i] = total
	}
}

func dropZerosBefore(ids []int) []int {
	n := 0
	for i := 0; i < len(ids); i++ {
		if ids[i] != 0 {
			ids[n] = ids[i]
			n++
		}
	}
	return ids[:n]
}

func dropZerosAfter(ids []int) []int {
	kept := ids[:0]
	for _, id := range ids {
		if id != 0 {
			kept = append(kept, id)
		}
	}
	return kept
}

func dropZerosByLibrary(ids []int) []int {
	return slices.DeleteFunc(ids, func(id int) bool { return id == 0 })
}

func spreadBefore(samples []int16) int16 {
	lo, hi := samples[0], samples[0]
	for _, s := range samples {
		if s < lo {
			lo = s
		}
		if s > hi {
			hi = s
		}
	}
	return hi - lo
}

func spreadAfter(samples []int16) int16 { return slices.Max(samples) - slices.Min(samples) }

func sameBytesBefore(a, b []byte) bool {
	if len(a) != len(b) {
		return false
	}
	for i := 0; i < len(a); i++ {
		if a[i] != b[i] {
			return false
		}
	}
	return true
}

func sameBytesAfter(a, b []byte) bool { return slices.Equal(a, b) }

func scaleBefore(values []int, factor *int) {
	for i := range values {
		values[i] *= *factor
	}
}

func scaleAfter(values []int, factor *int) {
	by := *factor
	for i := range values {
		values[i] *= by
	}
}

func lastIndexBefore(ids []int64, id int64) int {
	for i := len(ids) - 1; i >= 0; i-- {
		if ids[i] == id {
			return i
		}
	}
	return -1
}

func lastIndexAfter(ids []int64, id int64) int {
	for i, candidate := range slices.Backward(ids) {
		if candidate == id {
			return i
		}
	}
	return -1
}

func checksumBefore(data []byte) uint32 {
	if len(data) == 0 {
		return 0
	}
	return uint32(data[0]) + checksumBefore(data[1:])
}

func checksumAfter(data []byte) (sum uint32) {
	for _, b := range data {
		sum += uint32(b)
	}
	return sum
}

func resetBefore(counts []uint64) {
	for i := 0; i < len(counts); i++ {
		counts[i] = 0
	}
}

func resetAfter(counts []uint64) { clear(counts) }

func withSentinelBefore(path []int) []int {
	out := make([]int, len(path)+1)
	copy(out, path)
	out[len(path)] = -1
	return out
}

func withSentinelAfter(path []int) []int { return append(path, -1) }

func gridTotalBefore(grid [][]int) int {
	total := 0
	for y := 0; y < len(grid); y++ {
		for x := 0; x < len(grid[y]); x++ {
			total += grid[y][x]
		}
	}
	return total
}

func rowTotal(row []int) (total int) {
	for _, v := range row {
		total += v
	}
	return total
}

func gridTotalAfter(grid [][]int) (total int) {
	for _, row := range grid {
		total += rowTotal(row)
	}
	return total
}
