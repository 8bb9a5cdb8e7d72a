// Package spec turns a Pre, a Post or a claim, which is a Go expression, into a function.
//
// It writes a small Go file around the expression and has the Go frontend check and translate it, so the
// expression means just what it would in Go. What Go lacks (JVM methods and fields, f@rev) is rewritten to calls
// of functions that the file does not declare, and that stand for IR procedures:
//
//	Ring.lowerBound(keys, k) <= int32(len(keys))
//
// becomes
//
//	func pequodClaim(keys pequod1_, k pequod2_) bool { return pequod3_(keys, k) <= int32(len(pequod4_(keys))) }
//
// where pequod1_ is an opaque type for the JVM's int[], and pequod4_ views one as a []int32.
package spec

import (
	"context"
	"errors"
	"fmt"
	"go/types"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/source/names"
)

// A Param is a variable that an expression sees.
type Param struct {
	Name    string   // an identifier that no other Param has
	Aliases []string // other names for it; "ret0[1]" is one too
	Type    *ir.Type
	Go      types.Type // its type in the package under test, or nil if it comes from elsewhere
}

// An Expression is a bool function of its parameters.
type Expression struct {
	Function *names.Function
	// Calls are the functions that it calls by name, where they can be told without type arguments.
	Calls []*names.Function
	// Helpers are the procedures through which it reaches JVM values.
	Helpers []*ir.Proc
	// Assumptions are for the report.
	Assumptions []string

	generated generatedNames
}

// Restore undoes the rewriting in a text that quotes the expression.
func (e *Expression) Restore(text string) string { return e.generated.restore(text) }

// Compile makes a function of params from text. The label, such as "Pre", names the text in errors.
func Compile(ctx context.Context, scope *names.Scope, label, text string, params []Param) (*Expression, error) {
	source, err := parseExpression(label, text, func(ident string) bool {
		return findParam(params, ident) >= 0 || scope.Declares(ident)
	})
	if err != nil {
		return nil, err
	}
	return compile(ctx, scope, source, params)
}

// compile tries the overloads of each JVM call in turn, until the expression type-checks.
func compile(ctx context.Context, scope *names.Scope, source *source, params []Param) (*Expression, error) {
	calls := newCallSites(scope, source)
	for {
		f := newFile(ctx, scope, source, params, calls)
		if err := f.write(); err != nil {
			return nil, err
		}
		expression, err := f.compile()
		var faults *ssa.SourceError
		if !errors.As(err, &faults) {
			return expression, err
		}
		fault := faults.Errors[0]
		offset := f.out.original(fault.Fset.PositionFor(fault.Pos, false).Offset)
		if !calls.tryNext(offset, fault.Msg) {
			return nil, f.explain(offset, fault.Msg)
		}
	}
}

func findParam(params []Param, ident string) int {
	for i, p := range params {
		if p.Name == ident {
			return i
		}
	}
	for i, p := range params {
		for _, alias := range p.Aliases {
			if alias == ident {
				return i
			}
		}
	}
	return -1
}

// generatedNames pairs each identifier that the rewriting made up with what the user wrote, which may be nothing.
type generatedNames []string

func (g *generatedNames) add(written string) string {
	ident := fmt.Sprintf("pequod%d_", len(*g)/2+1)
	*g = append(*g, ident, written)
	return ident
}

func (g *generatedNames) restore(text string) string { return strings.NewReplacer(*g...).Replace(text) }
