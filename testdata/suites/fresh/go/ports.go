package cases

func fletcher(data []int8) int32 {
	var low, high int32
	for _, b := range data {
		low = (low + int32(uint8(b))) % 255
		high = (high + low) % 255
	}
	return high<<8 | low
}

func xorshift(state int64) int64 {
	x := uint64(state)
	x ^= x << 13
	x ^= x >> 7
	x ^= x << 17
	return int64(x)
}

func hasFlag(flags int64, bit int32) bool { return flags&(1<<uint32(bit)) != 0 }

func lowerBound(sorted []int32, key int32) int32 {
	lo, hi := 0, len(sorted)
	for lo < hi {
		mid := lo + (hi-lo)/2
		if sorted[mid] < key {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return int32(lo)
}
