//go:build sale

package shop

const likeDiscount, unlikeDiscount = "half", "shifted"

func discount(n int8) int8 { return n / 2 }
