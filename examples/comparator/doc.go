// Package comparator checks the comparators of Reading.java against the sort contract.
package comparator

//go:generate go run github.com/pequod-go/pequod/cmd/pequod-gen Reading.java
