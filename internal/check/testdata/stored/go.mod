// The stored files name their package by this path, so it must never change.
module github.com/pequod-go/pequod/internal/decide/testdata/stored

go 1.26.0
