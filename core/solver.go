package core

import "github.com/pequod-go/pequod/core/internal/kernel/smt"

// SolverPath finds the Z3 executable without running it. The error says how to get one.
func SolverPath() (string, error) { return smt.Path() }
