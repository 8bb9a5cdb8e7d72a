// Package difference names the kinds of difference between two runs that a user may choose to ignore.
package difference

import (
	"fmt"
	"iter"
	"strings"
)

// Kinds is a set of kinds of difference.
type Kinds uint

// The kinds.
const (
	ErrorIdentity Kinds = 1 << iota
	Sharing
	StateAtPanic
	OtherGoroutines
	ErrorText
	NilVsEmpty
	Logging
	OldPanics
	Subclasses

	All = Subclasses<<1 - 1
)

var descriptions = map[Kinds]struct{ name, assumption string }{
	ErrorIdentity:   {"error-identity", "no caller tells errors apart with ==, errors.Is or errors.As"},
	Sharing:         {"sharing", "no caller tells an object from an equal copy"},
	StateAtPanic:    {"state-at-panic", "what was written or called before a panic does not matter"},
	OtherGoroutines: {"other-goroutines", "no other goroutine or thread changes memory during the call"},
	ErrorText:       {"error-text", "the wording of errors does not matter"},
	NilVsEmpty:      {"nil-vs-empty", "no caller tells a nil slice or map from an empty one"},
	Logging:         {"logging", "what is logged does not matter"},
	OldPanics:       {"old-panics", "inputs on which the first side panics do not matter"},
	Subclasses:      {"subclasses", "no class has a subclass that is not on the class path"},
}

// Has reports whether k includes any of other.
func (k Kinds) Has(other Kinds) bool { return k&other != 0 }

// Each yields the kinds in k, one at a time.
func (k Kinds) Each() iter.Seq[Kinds] {
	return func(yield func(Kinds) bool) {
		for kind := Kinds(1); kind < All; kind <<= 1 {
			if k.Has(kind) && !yield(kind) {
				return
			}
		}
	}
}

// String spells k as the -ignore flag takes it.
func (k Kinds) String() string {
	var names []string
	for kind := range k.Each() {
		names = append(names, descriptions[kind].name)
	}
	return strings.Join(names, ",")
}

// Assumptions words what a proof takes for granted when it ignores k.
func (k Kinds) Assumptions() []string {
	var assumptions []string
	for kind := range k.Each() {
		assumptions = append(assumptions, fmt.Sprintf("%s (%s is ignored)", descriptions[kind].assumption, kind))
	}
	return assumptions
}

// Set adds the kinds in a comma-separated list, which makes *Kinds a [flag.Value].
func (k *Kinds) Set(list string) error {
	for name := range strings.SplitSeq(list, ",") {
		kind, err := named(strings.TrimSpace(name))
		if err != nil {
			return err
		}
		*k |= kind
	}
	return nil
}

func named(name string) (Kinds, error) {
	for kind := range All.Each() {
		if descriptions[kind].name == name {
			return kind, nil
		}
	}
	return 0, fmt.Errorf("%q is no kind of difference: choose from %s", name, All)
}
