package usage

import (
	"errors"
	"go/token"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// A Global says what can happen to a package-level variable once its package is initialised.
type Global struct {
	Fixed      bool         // nothing assigns to it
	Frozen     bool         // nor changes anything that it refers to
	Inits      []*load.Decl // the init functions that may give it its value
	Assumption string       // what Fixed and Frozen take on trust, if anything
}

// trustedTables are the standard packages whose exported variables are tables that nobody is meant to change.
var trustedTables = []string{"unicode", "encoding/base32", "encoding/base64", "encoding/binary", "io"}

const (
	tablesAssumed    = "nothing changes the standard library's exported tables, such as unicode.Upper"
	sentinelsAssumed = "nothing changes an exported sentinel error, such as io.EOF"
	errorsAssumed    = "nothing changes the fields of a sentinel error"
)

var globals = map[*types.Var]Global{}

// OfGlobal looks at every use of v in its package.
func OfGlobal(v *types.Var) Global {
	g, known := globals[v]
	if !known {
		g = analyse(v)
		globals[v] = g
	}
	return g
}

func analyse(v *types.Var) Global {
	d := load.DeclOf(v)
	g := Global{Fixed: true, Frozen: true}
	switch {
	case d.SetByToolchain(v.Name()):
		return Global{}
	case d.Package.Standard && slices.Contains(trustedTables, d.Package.ImportPath) && !isError(v.Type()):
		g.Assumption = tablesAssumed
		if v.Exported() || d.Package.ImportPath == "unicode" {
			return g
		}
	case v.Exported() && isError(v.Type()):
		g.Assumption = sentinelsAssumed
	case v.Exported():
		return Global{}
	case isError(v.Type()) && !types.IsInterface(v.Type()):
		g.Assumption = errorsAssumed
	}
	for _, user := range d.Package.Users(v.Name()) {
		g.note(v, user, user == d)
	}
	g.Fixed = g.Fixed || g.Frozen
	return g
}

func isError(t types.Type) bool { return describe.Implements(t, describe.ErrorType) }

// note takes into account what one declaration does with v.
func (g *Global) note(v *types.Var, user *load.Decl, declares bool) {
	function, err := user.Code()
	if err != nil && !errors.Is(err, load.ErrNoBody) {
		g.Fixed, g.Frozen = false, false
	}
	if function == nil {
		return
	}
	for _, literal := range literals(function) {
		g.restrict(use(v, literal))
	}
	if fixed, frozen := use(v, function); !declares && !frozen {
		if inits := initsThatRun(user, nil); inits != nil {
			g.Inits = append(g.Inits, inits...)
		} else {
			g.restrict(fixed, frozen)
		}
	}
}

func (g *Global) restrict(fixed, frozen bool) {
	g.Fixed, g.Frozen = g.Fixed && fixed, g.Frozen && frozen
}

func literals(function *ssa.Function) []*ssa.Function {
	all := slices.Clone(function.AnonFuncs)
	for _, literal := range function.AnonFuncs {
		all = append(all, literals(literal)...)
	}
	return all
}

// initsThatRun returns the init functions from which d is called, or nil if it can be called from anywhere else.
func initsThatRun(d *load.Decl, callers []*load.Decl) []*load.Decl {
	if d.IsInit() {
		return []*load.Decl{d}
	}
	if !d.IsFunction() || d.ReceiverName() != "" || token.IsExported(d.Name()) || d.Name() == "main" || slices.Contains(callers, d) {
		return nil
	}
	var inits []*load.Decl
	for _, user := range d.Package.Users(d.Name()) {
		function, _ := user.Code()
		found := initsThatRun(user, append(callers, d))
		if found == nil || function == nil || !onlyCalls(function, d) {
			return nil
		}
		inits = append(inits, found...)
	}
	return inits
}

// onlyCalls reports whether function does nothing with callee that could have it run after function has returned.
func onlyCalls(function *ssa.Function, callee *load.Decl) bool {
	for _, part := range append(literals(function), function) {
		for instruction, operand := range operands(part) {
			if used, ok := (*operand).(*ssa.Function); ok && describe.Decl(used) == callee {
				if call, ok := instruction.(*ssa.Call); !ok || part != function || operand != &call.Call.Value {
					return false
				}
			}
		}
	}
	return true
}

func operands(function *ssa.Function) iter.Seq2[ssa.Instruction, *ssa.Value] {
	return func(yield func(ssa.Instruction, *ssa.Value) bool) {
		for _, block := range function.Blocks {
			for _, instruction := range block.Instrs {
				for _, operand := range instruction.Operands(nil) {
					if !yield(instruction, operand) {
						return
					}
				}
			}
		}
	}
}

// use reports whether function, apart from its literals, leaves v alone, and what v refers to as well.
func use(v *types.Var, function *ssa.Function) (fixed, frozen bool) {
	fixed, frozen = true, true
	t := newTracker()
	for instruction, operand := range operands(function) {
		if global, ok := (*operand).(*ssa.Global); ok && global.Object() == v {
			_, loads := instruction.(*ssa.UnOp)
			fixed, frozen = fixed && loads, frozen && t.harmless(instruction, global, false)
		}
	}
	return fixed, frozen
}

// InitialisedBy returns the variables of its package to which the init function d may give their values.
func InitialisedBy(d *load.Decl) []*types.Var {
	var variables []*types.Var
	for _, reached := range d.Reached(false) {
		if reached.Package != d.Package || !reached.IsVariable() {
			continue
		}
		_, _ = reached.Object(reached.Name()) // a faulty one has no variables, and makes d faulty too
		for _, v := range reached.Variables() {
			if slices.Contains(OfGlobal(v).Inits, d) {
				variables = append(variables, v)
			}
		}
	}
	return variables
}
