package stock

var left = 100

func Take() int { left--; return left }
