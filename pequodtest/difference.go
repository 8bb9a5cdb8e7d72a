package pequodtest

import "github.com/pequod-go/pequod/internal/claim/difference"

// A Difference is a set of ways in which two runs can differ, joined with |. See [Spec.Ignore].
type Difference uint

// The kinds of difference.
const (
	ErrorIdentity   = Difference(difference.ErrorIdentity)   // what ==, errors.Is and errors.As can see
	Sharing         = Difference(difference.Sharing)         // an object against an equal copy
	StateAtPanic    = Difference(difference.StateAtPanic)    // what was written or called before a panic
	OtherGoroutines = Difference(difference.OtherGoroutines) // what others may change at a lock, channel or atomic
	ErrorText       = Difference(difference.ErrorText)       // the wording of errors
	NilVsEmpty      = Difference(difference.NilVsEmpty)      // a nil slice or map against an empty one
	Logging         = Difference(difference.Logging)         // calls of a logger
	OldPanics       = Difference(difference.OldPanics)       // inputs on which the first side panics
	Subclasses      = Difference(difference.Subclasses)      // JVM subclasses that are not on the class path
)

// String spells d as the -ignore flag takes it.
func (d Difference) String() string { return difference.Kinds(d).String() }
