package shop_test

import "example.com/shop"

func twice(n int) int { return 2 * shop.Helper(n) }
