package shop

func half(n int8) int8 { return n / 2 }

func shifted(n int8) int8 { return n >> 1 }

func Double(n int8) int8 { return 2 * n }
