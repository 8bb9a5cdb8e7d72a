package cases

import "math/bits"

func pagesBefore(rows, perPage int32) int32 {
	pages := rows / perPage
	if rows%perPage != 0 {
		pages++
	}
	return pages
}

func pagesAfter(rows, perPage int32) int32 { return (rows + perPage - 1) / perPage }

func alignBefore(offset uint32) uint32 {
	if rest := offset % 64; rest != 0 {
		return offset + 64 - rest
	}
	return offset
}

func alignAfter(offset uint32) uint32 { return (offset + 63) &^ 63 }

func distanceBefore(a, b uint16) uint16 {
	if a > b {
		return a - b
	}
	return b - a
}

func distanceAfter(a, b uint16) uint16 { return max(a, b) - min(a, b) }

func parityBefore(word uint16) bool {
	odd := false
	for ; word != 0; word >>= 1 {
		if word&1 == 1 {
			odd = !odd
		}
	}
	return odd
}

func parityAfter(word uint16) bool { return bits.OnesCount16(word)%2 == 1 }

func compoundBefore(balance, deposit int64, months int) int64 {
	for month := 1; month <= months; month++ {
		balance += deposit
		balance += balance / 200
	}
	return balance
}

func compoundAfter(balance, deposit int64, months int) int64 {
	for left := months; left > 0; left-- {
		funded := balance + deposit
		balance = funded + funded/200
	}
	return balance
}

func oddSumBefore(n uint32) uint32 {
	var sum uint32
	for i := uint32(0); i < n; i++ {
		sum += 2*i + 1
	}
	return sum
}

func oddSumAfter(n uint32) uint32 { return n * n }

func seatsBefore(rows, perRow int) int {
	seats := 0
	for range rows {
		for range perRow {
			seats++
		}
	}
	return seats
}

func seatsAfter(rows, perRow int) int {
	seats := 0
	for range rows {
		seats += max(perRow, 0)
	}
	return seats
}

func tickCountBefore(ticks int) (beats int) {
	for i := 0; i < ticks; i++ {
		if i%4 == 0 {
			beats++
		}
	}
	return beats
}

func tickCountAfter(ticks int) (beats int) {
	phase := 0
	for range ticks {
		if phase == 0 {
			beats++
		}
		phase++
		if phase == 4 {
			phase = 0
		}
	}
	return beats
}

func decayBefore(level uint32, steps int) uint32 {
	for range steps {
		level -= level >> 3
	}
	return level
}

func decayAfter(level uint32, steps int) uint32 {
	for range steps {
		level = level * 7 / 8
	}
	return level
}

func meterBefore(pulses int32) int64 {
	var total int64
	for range pulses {
		total += 3
	}
	return total
}

func meterAfter(pulses int32) int64 {
	var total uint16
	for range pulses {
		total += 3
	}
	return int64(total)
}

func widthBefore(n uint64) int {
	if n < 10 {
		return 1
	}
	return 1 + widthBefore(n/10)
}

func widthAfter(n uint64) int {
	width := 1
	for n >= 10 {
		n /= 10
		width++
	}
	return width
}

func powerBefore(base uint64, exponent uint8) uint64 {
	if exponent == 0 {
		return 1
	}
	return base * powerBefore(base, exponent-1)
}

func powerAfter(base uint64, exponent uint8) uint64 {
	result := uint64(1)
	for ; exponent > 0; exponent-- {
		result *= base
	}
	return result
}

func commonBefore(a, b uint32) uint32 {
	if b == 0 {
		return a
	}
	return commonBefore(b, a%b)
}

func commonAfter(a, b uint32) uint32 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func levelsBefore(nodes int) int {
	if nodes <= 0 {
		return 0
	}
	return 1 + levelsBefore(nodes/2)
}

func levelsAfter(nodes int) int {
	levels := 0
	for ; nodes > 1; nodes >>= 1 {
		levels++
	}
	return levels + min(max(nodes, -1), 1)
}

func grayCode(n uint32) uint32 { return n ^ n>>1 }

func mergeFlags(a, b uint8) uint8 { return (a|b)&0x0f | a&b&0xf0 }

func blend(a, b uint8) uint8 { return a/2 + b/2 + a&b&1 }

func postage(grams int32) int32 {
	switch {
	case grams <= 100:
		return 85
	case grams <= 2000:
		return 85 + (grams-100)/10
	}
	return 270
}
