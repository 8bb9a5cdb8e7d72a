package pequodtest

import "github.com/pequod-go/pequod/internal/claim/difference"

// A Difference is a set of ways in which two runs can differ, joined with |. See [Spec.Ignore].
type Difference uint

// The kinds of difference.
const (
	ErrorIdentity   Difference = 1 << iota // what ==, errors.Is and errors.As can see
	Sharing                                // an object against an equal copy
	StateAtPanic                           // what was written or called before a panic
	OtherGoroutines                        // what others may change at a lock, channel or atomic
	ErrorText                              // the wording of errors
	NilVsEmpty                             // a nil slice or map against an empty one
	Logging                                // calls of a logger
	OldPanics                              // inputs on which the first side panics
	Subclasses                             // JVM subclasses that are not on the class path
)

// String spells d as the -ignore flag takes it.
func (d Difference) String() string { return difference.Kinds(d).String() }
