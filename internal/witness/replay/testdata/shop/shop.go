package shop

import (
	"errors"
	"fmt"

	"example.com/shop/internal/stock"
)

type account struct {
	balance int
	history [2]int
	next    *account
}

func (a *account) transfer(to *account, n int) { a.balance -= n; to.balance += 2 * n }

func shift(dst, src []int) []int {
	for i := range src {
		dst[i] = src[i]
	}
	return dst[1:]
}

func bump(p *int, a *account) *int { *p++; return &a.history[1] }

func views() ([]int, []int, *int) {
	all := []int{1, 2, 3}
	return all[:2:2], all[1:], &all[2]
}

var (
	tickets   int
	errClosed = errors.New("closed")
)

func issue(m map[string]int) int { tickets++; m["last"] = tickets; return stock.Take() }

func wrap(err error) error {
	if err == errClosed {
		return fmt.Errorf("shop: %w", err)
	}
	return nil
}

type auditor interface {
	check(a *account, notes ...int) int
}

func audit(by auditor, a *account, rate func(int) int) int {
	return by.check(a) + by.check(a, 7) + rate(a.balance)
}

func weigh(v any) int { return v.(*account).balance }

func second[T any](_, b T) T { return b }

func spin(n int) int {
	for {
		n++
	}
}

func dive(n int) int { return dive(n+1) + 1 }
