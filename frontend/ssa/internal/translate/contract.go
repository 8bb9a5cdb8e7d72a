package translate

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/library"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
)

// entryOf returns what the library table says of function.
func entryOf(function *ssa.Function) library.Entry {
	if d := describe.Decl(function); load.FirstEdition || d == nil || !d.Package.Standard {
		return library.Entry{}
	}
	return library.Lookup(describe.Qualified(function))
}

// ownRepresentation lists the packages whose source needs more of a value than their contracts put in it.
var ownRepresentation = []string{"math/big", "regexp"}

const bigAssumed = "no two big.Int values share their digits, as they do after a shallow copy"

// callLibrary translates a call of a standard function by its contract or its entry, if it has one that applies.
func (f *frame) callLibrary(function *ssa.Function, args []value) (value, bool) {
	d, entry := describe.Decl(function), entryOf(function)
	if d == nil || function.Parent() != nil || entry.Family != "" && !f.summarises(entry.Family) {
		return value{}, false
	}
	f.usesOutsidePackage = f.usesOutsidePackage || d.Package.Standard && inAny(outsideTrees, d.Package.ImportPath) && f.isKnown(function)
	if contract := f.contractOf(d, function); contract != nil {
		return f.callFunction(closure{function: contract}, args), true
	}
	switch entry.Effect {
	case library.Native:
		return f.callNative(function, entry, args), true
	case library.Pure:
		return f.callPure(describe.Qualified(function), function.Signature, entry, args), true
	default:
		return value{}, false
	}
}

// isKnown reports whether a call of function is cheap to translate, because the library table or a contract stands for its code.
func (f *frame) isKnown(function *ssa.Function) bool {
	d, entry := describe.Decl(function), entryOf(function)
	return d != nil && f.allows(entry.Family) && (entry.Effect != 0 || d.Contract() != nil || d.InContracts())
}

// contractOf returns the function to call in place of d, or nil. One that does not fit this version of Go is passed over.
func (f *frame) contractOf(d *load.Decl, function *ssa.Function) *ssa.Function {
	contract, path := d.Contract(), d.Package.ImportPath
	if contract == nil || f.isWithin(contract) || f.isWithin(d) ||
		slices.Contains(ownRepresentation, path) && f.isInSourceOf(d.Package) {
		return nil
	}
	if path == "math/big" {
		if f.usesBig = true; f.sharesDigits {
			return nil
		}
		f.assumed[bigAssumed] = true
	}
	if contract.Generic() {
		return f.instance(d.Package, contract.Name(), function.TypeArgs()...)
	}
	built, _ := contract.Build()
	return built
}

// isWithin reports whether the code being translated is that of d, or of what is translated in place in it.
func (f *frame) isWithin(d *load.Decl) bool {
	for ; f != nil && f.function != nil; f = f.caller {
		if describe.Decl(f.function) == d {
			return true
		}
	}
	return false
}

// isInSourceOf reports whether the code being translated is p's own, and no model.
func (f *frame) isInSourceOf(p *load.Package) bool {
	if f.function == nil {
		return false
	}
	d := describe.Decl(f.function)
	return d != nil && d.Package == p && !d.IsModel()
}

// isPartOfContract reports whether function is a contract or one of their helpers, which are translated in place.
func isPartOfContract(function *ssa.Function) bool {
	d := describe.Decl(function)
	return d != nil && d.InContracts()
}

// noteSharedDigits looks out for code that makes the contracts of big.Int untrue.
func (f *frame) noteSharedDigits(function *ssa.Function) {
	if !load.FirstEdition && !f.copiesBig {
		f.copiesBig = usage.SharesDigits(function)
	}
}
