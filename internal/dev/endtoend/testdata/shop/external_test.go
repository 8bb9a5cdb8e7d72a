package shop_test

import (
	"testing"

	shop "example.com/cases"
	"example.com/cases/expect"
)

func quadruple(n int8) int8 { return shop.Double(shop.Double(n)) }

func timesFour(n int8) int8 { return n << 2 }

func TestExternalPackage(t *testing.T) {
	expect.Proved(t, "quadruple", "timesFour")
	expect.Replayed(t, "quadruple", "Double")
}
