package load

import (
	"embed"
	"fmt"
	"go/build"
	"path"
	"strings"
)

// models holds Go source that stands in for the parts of the standard library that rest on assembly or unsafe.
// The declarations in _models/P.go replace those of the same names in package P; a type brings its own methods.
// A function without a body there is known to the translator by name.
//
// The files in _contracts add to their packages, and replace nothing: see [Decl.Contract].
//
//go:embed all:_models all:_contracts
var models embed.FS

// runtimePath is the import path, for models, of the helpers that stand for Go's runtime.
const runtimePath = "pequod/rt"

var runtimePackage *Package

// Runtime returns the package of helpers that stand for Go's runtime.
func Runtime() *Package {
	if runtimePackage == nil {
		runtimePackage = newPackage(&Workspace{}, &listing{ImportPath: runtimePath, Name: "rt", Standard: true}, nil)
		_ = runtimePackage.Parse() // it has no files but its model
	}
	return runtimePackage
}

// models returns the files that Pequod adds to p.
func (p *Package) models() (files []*file) {
	for _, folder := range []string{"_models", "_contracts"} {
		text, err := models.ReadFile(path.Join(folder, p.ImportPath+".go"))
		if err != nil || !p.Standard {
			continue
		}
		f, err := parse(path.Join(p.ImportPath, "(model).go"), text)
		if err != nil {
			panic(fmt.Sprintf("%s/%s.go does not parse: %v", folder, p.ImportPath, err))
		}
		f.isModel, f.hasContracts, files = true, folder == "_contracts", append(files, f)
	}
	return files
}

// Contract returns the function that a call of d stands for, or nil. That of f is named _f, and that of T.m is _T_m,
// which takes the receiver as its first parameter. A contract that calls d itself gets the real one.
func (d *Decl) Contract() *Decl {
	if FirstEdition || !d.Package.Standard {
		return nil
	}
	if contract := d.Package.Lookup("_" + strings.Replace(d.Name(), ".", "_", 1)); contract != nil && contract.InContracts() {
		return contract
	}
	return nil
}

// InContracts reports whether d is a contract, or one of their helpers.
func (d *Decl) InContracts() bool { return d.file.hasContracts }

// newestLanguage is the version of Go that Pequod was built with, such as "1.26".
func newestLanguage() string {
	return strings.TrimPrefix(build.Default.ReleaseTags[len(build.Default.ReleaseTags)-1], "go")
}
