// Package diff decides, function by function, whether a change alters behaviour.
//
// Each version of the code is first outlined, without translating anything: a fingerprint for each
// function and the functions that it names. Those whose fingerprints differ are decided, callees
// first. Where a private one differs its callers are decided too, since only they show it to the world.
package diff

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/source/names"
)

// An entry is a function, or other code that can change, as one version has it.
type entry struct {
	pos           ir.Pos
	fingerprint   string      // of its own code
	uses          []string    // the entries that it may refer to, sorted
	private       bool        // only the code being compared can use it
	unlisted      bool        // it matters only through its users: it is data, or outside the packages asked about
	isVariable    bool        // adding or removing it is not worth reporting, unless it acts
	acts          func() bool // a variable's initialiser may change another variable
	isInitialiser bool        // it runs without being called, so adding or removing it is a change of behaviour

	// receiver names the entry of a method's type, if the method may be found at run time by code that does not name it.
	receiver string
	// open returns nil for code that needs no verdict of its own.
	open func(context.Context) (*names.Function, error)
}

// errInitialiser is what entry.open gives for code that runs at start-up.
var errInitialiser = errors.New("what it does at start-up may have changed, and only functions that can be called are compared")

// A version is the entries of one version of the code, by full name.
type version map[string]*entry

// A Change is two versions of some code.
type Change struct {
	functions []*function // callees first, but for cycles
	close     func()
	jars      *jarReview // nil for Go
}

// A function is one name in either version or both.
type function struct {
	name        string
	old, new    *entry
	index       int // in Change.functions
	uses, users []*function
	receiver    *function
}

func newChange(old, new version) *Change {
	byName := map[string]*function{}
	for _, v := range []version{old, new} {
		for name := range v {
			byName[name] = &function{name: name, old: old[name], new: new[name], index: -1}
		}
	}
	c := &Change{close: func() {}}
	seen := map[*function]bool{nil: true}
	var visit func(*function)
	visit = func(f *function) {
		if seen[f] {
			return
		}
		seen[f], f.receiver = true, byName[f.latest().receiver]
		for _, name := range f.usedNames() {
			if used := byName[name]; used != nil && used != f {
				f.uses, used.users = append(f.uses, used), append(used.users, f)
				visit(used)
			}
		}
		f.index, c.functions = len(c.functions), append(c.functions, f)
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		visit(byName[name])
	}
	return c
}

// Close releases the files that the change has open.
func (c *Change) Close() { c.close() }

func (f *function) usedNames() []string {
	var used []string
	for _, e := range []*entry{f.old, f.new} {
		if e != nil {
			used = append(used, e.uses...)
		}
	}
	slices.Sort(used)
	return slices.Compact(used)
}

func (f *function) latest() *entry {
	if f.new != nil {
		return f.new
	}
	return f.old
}

func (f *function) inBoth() bool { return f.old != nil && f.new != nil }

func (f *function) changed() bool {
	return !f.inBoth() || f.old.fingerprint != f.new.fingerprint || !slices.Equal(f.old.uses, f.new.uses)
}

func (f *function) private() bool { return f.inBoth() && f.old.private && f.new.private }

// touched lists the functions that need a verdict whatever the others get: those that
// changed, and those that use something unlisted that did.
func (c *Change) touched() []*function {
	reached := map[*function]bool{}
	var mark func(*function)
	mark = func(f *function) {
		if reached[f] {
			return
		}
		if reached[f] = true; f.latest().unlisted {
			for _, user := range f.users {
				mark(user)
			}
		}
	}
	for _, f := range c.functions {
		if f.changed() {
			mark(f)
		}
	}
	return slices.DeleteFunc(slices.Clone(c.functions), func(f *function) bool { return !reached[f] || f.latest().unlisted })
}

// bystanders gives the unchanged functions that use a type whose method set has changed, each with the methods that came or went.
// A type switch, or a library such as fmt, may now treat its values differently.
func (c *Change) bystanders(touched []*function) map[*function][]*function {
	found := map[*function][]*function{}
	for _, method := range c.functions {
		// A private method that something calls is a helper. One that nothing does is there to satisfy an interface.
		if method.inBoth() || method.receiver == nil || method.latest().private && len(method.users) > 0 {
			continue
		}
		for _, user := range method.receiver.callers() {
			if user.inBoth() {
				found[user] = append(found[user], method)
			}
		}
	}
	for _, f := range touched {
		delete(found, f)
	}
	return found
}
