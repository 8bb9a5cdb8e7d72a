package main

func main() { panic("main ran") }

func triple(n int) int { return 3 * n }
