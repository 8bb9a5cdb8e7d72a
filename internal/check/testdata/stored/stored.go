// Package stored has files that the first release of pequod-gen wrote, beside the code that they were made from.
package stored

import "errors"

type ledger struct {
	total   int32
	entries []int32
	byName  map[string]int32
}

var (
	errEmpty = errors.New("empty name")
	rates    = []int32{1, 5}
	posted   int
)

func (l *ledger) post(name string, amount int32, notify func(int32)) (any, error) {
	if name == "" {
		return nil, errEmpty
	}
	amount *= rates[len(name)&1]
	l.total, l.entries = l.total+amount, append(l.entries, amount)
	l.byName[name] += amount
	posted++
	notify(amount)
	return amount, nil
}

func swapEnds(a []int32) { a[0], a[len(a)-1] = a[len(a)-1], a[0] }
