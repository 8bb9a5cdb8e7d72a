// Package library lists what Pequod knows of Go's standard functions without reading their source.
//
// An entry says what effects a function has, and may hold the real function for concrete runs.
// What takes more than a line to say is a contract, which is Go source in ../load/_contracts.
package library

import (
	"maps"
	"slices"
	"strings"
)

// An Effect says what a function depends on and what it changes.
type Effect uint8

// The effects. The first three change neither memory nor the world, apart from allocating a result.
const (
	// Native functions depend only on the content of their arguments, and never panic. Concrete runs call Entry.Func.
	Native Effect = iota + 1
	// Pure functions depend only on their arguments, and not on any memory that those refer to and that can change.
	Pure
	// Reads functions depend on memory and on the world too.
	Reads
	// Acts functions are ordinary outside calls, though the rest of their package is translated.
	Acts
	// Source functions are translated from their source, though the rest of their package is not.
	Source
	// Contract functions have a contract that is of use only as a summary.
	Contract
)

// A Family is some summaries that say things about each other. A summary stands for a function whose source
// Pequod could also read, which it does at once if one side uses the family where the other has a loop.
type Family string

// The families.
const (
	search   Family = "search"
	trim     Family = "trim"
	casing   Family = "case"
	parse    Family = "parse"
	paths    Family = "path"
	validity Family = "validity"
	order    Family = "sort"

	// Joins is the joining of strings as they are collected. It is for meeting a loop, so gives way only to a real call of strings.Join.
	Joins Family = "join"
	// Costly summaries are used even on one side alone: a proof gets little out of their source.
	Costly Family = "costly"
)

// An Entry is what is known of one function.
type Entry struct {
	Effect   Effect
	Func     any    // of a Native entry
	Family   Family // empty if the entry always holds
	MayPanic bool   // of a Pure or Reads entry
}

var entries = map[string]Entry{}

// Lookup finds the entry for "path.f" or "path.T.m". The zero Entry says nothing.
func Lookup(name string) Entry { return entries[name] }

// Names lists the functions that have entries.
func Names() []string { return slices.Sorted(maps.Keys(entries)) }

// natives enters functions by the names that they have in the package of that path, or in its contracts.
func natives(path string, family Family, functions map[string]any) {
	for name, function := range functions {
		entries[path+"."+name] = Entry{Effect: Native, Func: function, Family: family}
		define(path+"."+name, function)
	}
}

// declare gives one entry to each of the names, which are separated by spaces and follow prefix.
func declare(prefix string, entry Entry, names string) {
	for name := range strings.FieldsSeq(names) {
		entries[prefix+"."+name] = entry
	}
}
