// Package diff decides whether a change alters behaviour.
//
// A frontend first outlines the change, without translating anything: the functions that differ, what uses what, and
// the changes that no verdict on a function would show, each of which is an unknown row. The functions are then decided.
// Where a private one differs its callers are decided too, since only they show it to the world.
// A proof stands only if the other changed functions that it leans on are proved as well.
package diff

import (
	"context"
	"slices"
	"time"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/ir/outline"
	"github.com/pequod-go/pequod/internal/source/names"
)

// A Change is two versions of some code.
type Change struct {
	Notices []string // what the user should know of how the code was read

	outline   *outline.Change
	functions []*function // in order of name
	byItem    map[*outline.Item]*function
	took      time.Duration // to outline it

	// open returns the old and the new version of a function.
	open func(context.Context, *outline.Item) ([]*names.Function, error)
	// shown gives the path by which the user knows a file that was read from a scratch folder.
	shown   func(file string) string
	classes *jvm.Comparison // nil for Go
	closers []func()
}

// A function is an item of the outline, most often a function, with its users.
type function struct {
	*outline.Item
	index int // in Change.functions
	users []*function
}

// newChange makes a change of an outline, and releases what was opened for it if there is none.
func newChange(draw func(*Change) (*outline.Change, error)) (*Change, error) {
	c, start := &Change{shown: func(file string) string { return file }}, time.Now()
	o, err := draw(c)
	if err != nil {
		c.Close()
		return nil, err
	}
	c.outline, c.byItem, c.took = o, map[*outline.Item]*function{}, time.Since(start)
	for i, item := range o.Items {
		c.byItem[item] = &function{Item: item, index: i}
		c.functions = append(c.functions, c.byItem[item])
	}
	for _, f := range c.functions {
		for _, item := range f.Uses {
			if used := c.byItem[item]; used != nil && used != f {
				used.users = append(used.users, f)
			}
		}
	}
	return c, nil
}

// Close releases the files that the change has open.
func (c *Change) Close() {
	for _, release := range slices.Backward(c.closers) {
		release()
	}
	c.closers = nil
}

func holds(question func() bool) bool { return question != nil && question() }

func (f *function) isComparable() bool {
	return f.Kind == outline.Function && f.InBoth() && f.Doubt == ""
}

// callers lists the users of f that both versions have, looking through tables and what only one version has.
func (f *function) callers() []*function {
	return f.nearestUsers(func(g *function) bool { return g.InBoth() && !holds(g.IsTable) })
}

// observers lists the callers that could tell apart two versions of f that only behave alike.
// It follows a slice through the private functions that may hand it on.
func (f *function) observers() []*function {
	givesSlices := holds(f.GivesSlices)
	observes := func(g *function) bool { return g.Observant || g.Appends && givesSlices }
	handsOn := func(g *function) bool {
		return !g.InBoth() || holds(g.IsTable) || givesSlices && g.Private && holds(g.GivesSlices)
	}
	found := f.nearestUsers(func(g *function) bool { return g.InBoth() && observes(g) || !handsOn(g) })
	return slices.DeleteFunc(found, func(g *function) bool { return !observes(g) })
}

// nearestUsers lists the first function that is wanted on each chain of users from f.
func (f *function) nearestUsers(wanted func(*function) bool) (found []*function) {
	seen := map[*function]bool{f: true}
	for pending := slices.Clone(f.users); len(pending) > 0; pending = pending[1:] {
		if g := pending[0]; !seen[g] {
			if seen[g] = true; wanted(g) {
				found = append(found, g)
			} else {
				pending = append(pending, g.users...)
			}
		}
	}
	return found
}
