package ssa

import (
	"fmt"
	"go/types"
	"slices"

	gossa "golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
)

// A Func is a function or method.
type Func struct {
	pkg       *Package
	name      string
	decl      *load.Decl       // nil for a method promoted from an interface
	signature *types.Signature // nil if fault is set
	function  *gossa.Function  // nil if fault is set, or if it needs type arguments
	fault     error            // why its signature cannot be read
}

// Name returns the name within its package: "f", "T.m" or "Max[int]".
func (f *Func) Name() string { return f.name }

// Package returns the package in which f was found.
func (f *Func) Package() *Package { return f.pkg }

// Pos returns where the declaration starts.
func (f *Func) Pos() ir.Pos {
	if f.decl == nil {
		return ir.Pos{}
	}
	return describe.Position(f.decl.Pos())
}

// End returns where the declaration ends.
func (f *Func) End() ir.Pos {
	if f.decl == nil {
		return ir.Pos{}
	}
	return describe.Position(f.decl.End())
}

// Signature returns the type of f as a plain function, with any receiver as its first parameter.
func (f *Func) Signature() *types.Signature {
	if f.signature == nil {
		return types.NewSignatureType(nil, nil, nil, nil, nil, false)
	}
	params := slices.Collect(f.signature.Params().Variables())
	if receiver := f.signature.Recv(); receiver != nil {
		params = slices.Insert(params, 0, receiver)
	}
	return types.NewSignatureType(nil, nil, nil, types.NewTuple(params...), f.signature.Results(), f.signature.Variadic())
}

// IsMethod reports whether the first parameter of Signature is a receiver.
func (f *Func) IsMethod() bool { return f.signature != nil && f.signature.Recv() != nil }

// Generic reports whether f needs type arguments before it can be translated.
func (f *Func) Generic() bool { return f.function == nil && f.fault == nil }

// Fingerprint is a hash of f's code and of all that it can reach by name, constants, types and tables included.
// Two versions of a function that share it are the same function.
func (f *Func) Fingerprint() string {
	lock.Lock()
	defer lock.Unlock()
	if f.function == nil {
		return f.decl.Fingerprint()
	}
	return describe.Fingerprint(f.function)
}

// OwnFingerprint is a hash of f's own code, apart from comments and layout.
func (f *Func) OwnFingerprint() string {
	lock.Lock()
	defer lock.Unlock()
	if f.decl == nil {
		return f.name
	}
	return f.decl.OwnFingerprint()
}

// translatable returns why f cannot be handed to the translator, or nil.
func (f *Func) translatable() error {
	switch {
	case f.fault != nil:
		return fmt.Errorf("%s cannot be read: its signature %w", f.name, f.fault)
	case f.Generic():
		base, _, method := splitName(f.name)
		if method != "" {
			method = "." + method
		}
		return fmt.Errorf("%s is generic: give it type arguments, as in %s[int]%s", f.name, base, method)
	}
	return nil
}

func (f *Func) version() string { return f.pkg.workspace.loaded.Version }
