package cases

import (
	"cmp"
	"errors"
	"fmt"
	"io"
)

func tallyBefore(words []string) map[string]int {
	counts := make(map[string]int)
	for _, word := range words {
		if n, ok := counts[word]; ok {
			counts[word] = n + 1
		} else {
			counts[word] = 1
		}
	}
	return counts
}

func tallyAfter(words []string) map[string]int {
	counts := map[string]int{}
	for _, word := range words {
		counts[word]++
	}
	return counts
}

func releaseBefore(holds map[int]int, id int) {
	if n, ok := holds[id]; ok {
		if n <= 1 {
			delete(holds, id)
		} else {
			holds[id] = n - 1
		}
	}
}

func releaseAfter(holds map[int]int, id int) {
	if holds[id] > 1 {
		holds[id]--
		return
	}
	delete(holds, id)
}

func enabledBefore(flags map[string]bool) int {
	n := 0
	for name := range flags {
		if flags[name] {
			n++
		}
	}
	return n
}

func enabledAfter(flags map[string]bool) (n int) {
	for _, on := range flags {
		if !on {
			continue
		}
		n++
	}
	return n
}

func grantBefore(roles map[string]bool, role string) {
	if !roles[role] && role != "" {
		roles[role] = true
	}
}

func grantAfter(roles map[string]bool, role string) {
	if _, known := roles[role]; !known && role != "" {
		roles[role] = true
	}
}

type link struct {
	weight int
	next   *link
}

func chainWeightBefore(l *link) int {
	if l == nil {
		return 0
	}
	return l.weight + chainWeightBefore(l.next)
}

func chainWeightAfter(l *link) (weight int) {
	for ; l != nil; l = l.next {
		weight += l.weight
	}
	return weight
}

type branch struct {
	key         int
	left, right *branch
}

func (b *branch) hasBefore(key int) bool {
	switch {
	case b == nil:
		return false
	case key < b.key:
		return b.left.hasBefore(key)
	case key > b.key:
		return b.right.hasBefore(key)
	}
	return true
}

func (b *branch) hasAfter(key int) bool {
	for b != nil && b.key != key {
		if key < b.key {
			b = b.left
		} else {
			b = b.right
		}
	}
	return b != nil
}

type ring struct {
	slots [8]int32
	head  uint8
}

func (r *ring) pushBefore(v int32) {
	r.slots[r.head%8] = v
	r.head = (r.head + 1) % 8
}

func (r *ring) pushAfter(v int32) {
	at := r.head & 7
	r.slots[at], r.head = v, (at+1)&7
}

type item struct {
	price, stock int
}

func restockBefore(items []item, floor int) {
	for i := range items {
		if items[i].stock < floor {
			items[i].stock = floor
		}
	}
}

func restockAfter(items []item, floor int) {
	for i := range items {
		it := &items[i]
		it.stock = max(it.stock, floor)
	}
}

func restockByCopy(items []item, floor int) {
	for _, it := range items {
		it.stock = max(it.stock, floor)
	}
}

func compareItems(a, b item) int {
	return cmp.Or(cmp.Compare(a.price, b.price), cmp.Compare(b.stock, a.stock))
}

var errEmptyBatch = errors.New("empty batch")

func checkBatchBefore(sizes []int) error {
	if len(sizes) == 0 {
		return errEmptyBatch
	}
	for i := 0; i < len(sizes); i++ {
		if sizes[i] <= 0 {
			return fmt.Errorf("item %d: bad size", i)
		}
	}
	return nil
}

func checkBatchAfter(sizes []int) error {
	for i, size := range sizes {
		if size < 1 {
			return fmt.Errorf("item %d: bad size", i)
		}
	}
	if len(sizes) < 1 {
		return errEmptyBatch
	}
	return nil
}

func retryBefore(attempts int, try func(int) error) error {
	var err error
	for i := 0; i < attempts; i++ {
		err = try(i)
		if err == nil {
			break
		}
	}
	return err
}

func retryAfter(attempts int, try func(int) error) (err error) {
	for i := range attempts {
		if err = try(i); err == nil {
			return nil
		}
	}
	return err
}

func finishBefore(w io.WriteCloser, trailer []byte) error {
	_, err := w.Write(trailer)
	if closeErr := w.Close(); err == nil {
		err = closeErr
	}
	return err
}

func finishAfter(w io.WriteCloser, trailer []byte) error {
	defer w.Close()
	_, err := w.Write(trailer)
	return err
}

func meanBefore(a, b float64) float64 { return (a + b) / 2 }

func meanAfter(a, b float64) float64 { return a/2 + b/2 }
