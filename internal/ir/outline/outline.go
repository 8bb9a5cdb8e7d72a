// Package outline is what a frontend can tell of two versions of some code without translating them:
// what changed, what uses what, and which changes no verdict on a function would show.
//
// A frontend denies by default. Each difference between the versions is harmless by its own rules,
// or makes a function Edited or Affected, or is some item's Doubt.
package outline

import "github.com/pequod-go/pequod/internal/ir"

// A Change is two versions of some code.
type Change struct {
	Items []*Item // in order of name
	// LeftOut lists the changed files that are no input of the build.
	LeftOut []string
	// Harmless names the changed declarations that need no verdict: all that they can affect has one of its own.
	Harmless []string
	// MayDispatch reports whether running from may come to target by a route that a proof about from does not
	// follow: an interface or a function value that it is given, or a callback from a library.
	// A nil target stands for any.
	MayDispatch func(from, target *Item) bool
}

// A Kind says how an item is judged.
type Kind int

// The kinds.
const (
	Function Kind = iota // it can be called, and so compared
	StartUp              // it runs without being called: an initialiser
	Data                 // a type, a constant, a file or a setting
)

// An Item is one name in either version, or in both.
type Item struct {
	Name     string // in full
	Kind     Kind
	Old, New *Place // nil in the version that lacks it

	Edited   bool   // its own code differs
	Affected bool   // its code is the same, but means something else
	Resigned bool   // it takes or gives other types
	Doubt    string // how it changed, if that cannot be judged
	Formerly string // its name in the old version, if that was another

	Private   bool   // only code of these versions can name it
	Internal  bool   // only code of the module can name it
	Unlisted  bool   // it lies outside what was asked about, and matters through its users
	Observant bool   // it can tell apart callees that only behave alike, as by a slice's capacity
	Appends   bool   // it may write into the spare capacity of a slice
	Pre       string // the precondition that its source states

	Uses []*Item // what it may refer to in either version, erring on the side of more
	// Witnesses are the functions most likely to show a Doubt as a difference, the likeliest first.
	Witnesses []*Item

	// These cost more, and so are computed on demand. Nil stands for false.
	IsTable      func() bool // it is constant data, whose value is part of the functions that use it and of nothing else
	IsDispatched func() bool // it may be called by other means than its users: through an interface, or on a value that got out
	GivesSlices  func() bool
	CanRestate   func() bool // it is start-up that the frontend can turn into a function, a proof about which lifts any Doubt
	IsSameCode   func() bool // though Edited, it compiles to what it did
}

// A Place is where one version has an item.
type Place struct {
	Pos     ir.Pos
	Package string // an import path, or a class
	Member  string // its name there
}

// InBoth reports whether both versions have i.
func (i *Item) InBoth() bool { return i.Old != nil && i.New != nil }

// Changed reports whether i differs in itself, whatever becomes of the functions that it calls.
func (i *Item) Changed() bool { return !i.InBoth() || i.Edited || i.Affected || i.Doubt != "" }

// Pos is where the latest version that has i has it.
func (i *Item) Pos() ir.Pos {
	if i.New != nil {
		return i.New.Pos
	}
	return i.Old.Pos
}
