//go:build sale

package shop

func discount(n int) int { return n / 2 }
