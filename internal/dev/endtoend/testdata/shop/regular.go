//go:build !sale

package shop

const likeDiscount, unlikeDiscount = "shifted", "half"

func discount(n int8) int8 { return n >> 1 }
