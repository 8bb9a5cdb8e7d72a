package ssa

import (
	"context"
	"errors"
	"go/scanner"
	"go/token"
	"go/types"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// Source is a file of Go that is not on disk. It sees every name of the package under test
// and of its external test package, and may import any package that the module can load.
type Source struct {
	Name, Text string
	Types      map[string]types.Type // further type names that it may use
	Funcs      map[string]*Func      // further function names, for functions of any package or workspace
	Externs    map[string]Extern     // the same, with a signature of the caller's choosing
}

// An Extern is a function that a [Source] calls without declaring it.
type Extern struct {
	Signature *types.Signature
	Proc      string // the source-level procedure that it is, which the caller must add to the program; or
	Func      *Func  // the Go function that it is, whose parameters and results must have the same leaves
}

// A SourceError lists what is wrong with a [Source]: the first fault of each declaration.
type SourceError struct{ Errors []types.Error }

func (e *SourceError) Error() string {
	lines := make([]string, len(e.Errors))
	for i, err := range e.Errors {
		lines[i] = err.Error()
	}
	return strings.Join(lines, "\n")
}

func newSourceError(faults []error) *SourceError {
	e := new(SourceError)
	for _, fault := range faults {
		located := types.Error{Fset: load.Fset, Msg: fault.Error()}
		var syntax scanner.ErrorList
		if !errors.As(fault, &located) && errors.As(fault, &syntax) {
			located = locatedError(syntax[0])
		}
		e.Errors = append(e.Errors, located)
	}
	return e
}

// locatedError gives a syntax error the form of a type error.
func locatedError(err *scanner.Error) types.Error {
	fset := token.NewFileSet()
	file := fset.AddFile(err.Pos.Filename, -1, 1)
	file.AddLineColumnInfo(0, err.Pos.Filename, err.Pos.Line, err.Pos.Column)
	return types.Error{Fset: fset, Pos: file.Pos(0), Msg: err.Msg}
}

// Compile type-checks source and returns it as a package. A fault in it is reported as a [*SourceError].
func (w *Workspace) Compile(ctx context.Context, source Source) (*Package, error) {
	lock.Lock()
	defer lock.Unlock()
	externs := map[string]Extern{}
	for name, f := range source.Funcs {
		externs[name] = Extern{Signature: f.Signature(), Func: f}
	}
	for name, extern := range source.Externs {
		externs[name] = extern
	}
	snippet := load.Snippet{Name: source.Name, Text: source.Text, Types: source.Types, Externs: map[string]load.Extern{}}
	for name, extern := range externs {
		bound := load.Extern{Signature: extern.Signature, Proc: extern.Proc}
		if extern.Func != nil {
			if err := extern.Func.translatable(); err != nil {
				return nil, err
			}
			bound.Function, bound.Version = extern.Func.function, extern.Func.version()
		}
		snippet.Externs[name] = bound
	}
	p, faults := w.loaded.Compile(ctx, snippet, w.scope())
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(faults) > 0 {
		return nil, newSourceError(faults)
	}
	return &Package{w, p}, nil
}

// scope is the package under test and its external test package.
func (w *Workspace) scope() []*load.Package {
	roots := w.roots()
	if len(roots) > 1 && roots[1].ImportPath == roots[0].ImportPath+"_test" {
		return roots[:2]
	}
	return roots[:min(len(roots), 1)]
}
