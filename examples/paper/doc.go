// Package paper proves the 30 benchmarks of Zhou, Heath and Harris, "Relational Verification via
// Invariant-Guided Synchronization", from JVM bytecode. The Java is in testdata/suites/paper/java, at the root of the repository.
package paper

//go:generate go run github.com/pequod-go/pequod/cmd/pequod-gen ../../testdata/suites/paper/java/Arith.java
//go:generate go run github.com/pequod-go/pequod/cmd/pequod-gen ../../testdata/suites/paper/java/Nat.java
//go:generate go run github.com/pequod-go/pequod/cmd/pequod-gen ../../testdata/suites/paper/java/Puzzles.java
