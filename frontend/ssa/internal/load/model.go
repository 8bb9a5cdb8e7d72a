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
//go:embed all:_models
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

// model returns the file of stand-ins for p, or nil.
func (p *Package) model() *file {
	if !p.Standard {
		return nil
	}
	text, err := models.ReadFile(path.Join("_models", p.ImportPath+".go"))
	if err != nil {
		return nil
	}
	f, err := parse(path.Join(p.ImportPath, "(model).go"), text)
	if err != nil {
		panic(fmt.Sprintf("the model of %s does not parse: %v", p.ImportPath, err))
	}
	f.isModel = true
	return f
}

// newestLanguage is the version of Go that Pequod was built with, such as "1.26".
func newestLanguage() string {
	return strings.TrimPrefix(build.Default.ReleaseTags[len(build.Default.ReleaseTags)-1], "go")
}
