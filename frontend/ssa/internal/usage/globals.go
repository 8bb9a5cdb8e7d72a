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
	Obscure    bool         // an embedded file, or the initialiser of another variable, helps to give it its value
	Lent       bool         // initialisation hands on its address, or stores a reference that it holds
	Standard   bool         // it is exported by the standard library, so what is not known of it may be anything
	Assumption string       // what Fixed and Frozen take on trust, if anything
}

// trustedTables are the standard packages whose exported variables are tables that nobody is meant to change.
var trustedTables = []string{"unicode", "encoding/base32", "encoding/base64", "encoding/binary", "io"}

const (
	tablesAssumed    = "nothing changes the standard library's exported tables, such as unicode.Upper"
	standardAssumed  = "a standard-library variable that the program never assigns, such as time.UTC, holds its initial value"
	sentinelsAssumed = "nothing changes an exported sentinel error, such as io.EOF"
)

// ErrorsAssumed is what a table rests on if it has an error that refers to memory.
const ErrorsAssumed = "nothing changes the fields of a sentinel error"

var globals = map[load.Edited[*types.Var]]Global{}

// OfGlobal looks at every use of v in its package.
func OfGlobal(v *types.Var) Global {
	g, known := globals[load.InEdition(v)]
	if !known {
		globals[load.InEdition(v)] = Global{} // for the variables that share memory with v and ask about it in turn
		g = analyse(v)
		globals[load.InEdition(v)] = g
	}
	return g
}

func analyse(v *types.Var) Global {
	d := load.DeclOf(v)
	g := Global{Fixed: true, Frozen: true, Obscure: d.MayEmbed()}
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
	case v.Exported() && d.Package.Standard && !load.FirstEdition && hasInitializer(d):
		g.Standard, g.Assumption = true, standardAssumed
		for _, user := range d.ForeignUsers(v.Name()) {
			functions, known := codeOf(user)
			for g.restrict(known, known); len(functions) > 0; functions = functions[1:] {
				g.restrict(use(v, functions[0]))
			}
		}
	case v.Exported():
		return Global{}
	case isError(v.Type()) && !types.IsInterface(v.Type()):
		g.Assumption = ErrorsAssumed
	}
	if g.Standard && d.Package.ImportPath == "net" && describe.IsNamed(v.Type(), "net", "IP") {
		return g // the package hands these addresses out, but writes to none
	}
	for _, user := range d.Package.Users(v.Name()) {
		g.note(v, user, user == d)
	}
	if initializer, _ := d.Code(); v.Exported() && isError(v.Type()) && initializer == nil && g.Inits == nil {
		return Global{} // no sentinel: it is there for other packages to set
	}
	g.Fixed = g.Fixed || g.Frozen
	return g
}

func hasInitializer(d *load.Decl) bool {
	initializer, _ := d.Code()
	return initializer != nil
}

// AddressHeld returns the variable whose address v is initialised with, or nil.
func AddressHeld(v *types.Var) *ssa.Global {
	if initializer, _ := load.DeclOf(v).Code(); initializer != nil {
		for instruction := range operands(initializer) {
			if store, ok := instruction.(*ssa.Store); ok {
				to, _ := store.Addr.(*ssa.Global)
				if held, ok := store.Val.(*ssa.Global); ok && to != nil && to.Object() == v {
					return held
				}
			}
		}
	}
	return nil
}

func isError(t types.Type) bool { return describe.Implements(t, describe.ErrorType) }

// codeOf returns the function of d, if it has one, and then its literals.
func codeOf(d *load.Decl) (functions []*ssa.Function, known bool) {
	function, err := d.Code()
	if function == nil {
		return nil, err == nil || errors.Is(err, load.ErrNoBody)
	}
	return append([]*ssa.Function{function}, literals(function)...), err == nil
}

// note takes into account what one declaration does with v.
func (g *Global) note(v *types.Var, user *load.Decl, declares bool) {
	functions, known := codeOf(user)
	if g.restrict(known, known); functions == nil {
		return
	}
	for _, literal := range functions[1:] {
		g.restrict(use(v, literal))
	}
	fixed, frozen := use(v, functions[0])
	if frozen {
		return
	}
	inits := initsThatRun(user, map[*load.Decl][]*load.Decl{})
	if inits == nil || user.IsVariable() && !declares {
		g.restrict(fixed, frozen)
		return
	}
	g.Lent = g.Lent || lends(v, functions[0])
	for _, d := range inits {
		if d.IsInit() {
			g.Inits = append(g.Inits, d)
		} else if !declares {
			g.Obscure = true
		}
	}
}

// lends reports whether function hands on the address of v, or stores a reference that v holds.
func lends(v *types.Var, function *ssa.Function) bool {
	for instruction, operand := range operands(function) {
		if leadsInto(*operand, v) && handsOn(instruction, operand) {
			return true
		}
	}
	return false
}

func handsOn(instruction ssa.Instruction, operand *ssa.Value) bool {
	switch in := instruction.(type) {
	case *ssa.UnOp, *ssa.FieldAddr, *ssa.IndexAddr:
		return false
	case *ssa.Store:
		return operand == &in.Val
	case *ssa.MapUpdate:
		return operand != &in.Map
	}
	_, isAddress := variableOf(*operand).(*ssa.Global)
	return isAddress
}

// leadsInto reports whether reference is the address of a part of v, or was read from there.
func leadsInto(reference ssa.Value, v *types.Var) bool {
	switch from := variableOf(reference).(type) {
	case *ssa.Global:
		return from.Object() == v
	case *ssa.UnOp:
		return isMutable(from.Type()) && leadsInto(from.X, v)
	}
	return false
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

// initsThatRun returns the init functions and the variables' initialisers from which d is called, or nil if it can be called from anywhere else.
func initsThatRun(d *load.Decl, known map[*load.Decl][]*load.Decl) []*load.Decl {
	if d.IsInit() || d.IsVariable() {
		return []*load.Decl{d}
	}
	if inits, seen := known[d]; seen {
		return inits // nil while d is being looked at: it is recursive
	}
	if known[d] = nil; !d.IsFunction() || d.ReceiverName() != "" || token.IsExported(d.Name()) || d.Name() == "main" {
		return nil
	}
	var inits []*load.Decl
	for _, user := range d.Package.Users(d.Name()) {
		function, _ := user.Code()
		found := initsThatRun(user, known)
		if found == nil || function == nil || !onlyCalls(function, d) {
			return nil
		}
		inits = append(inits, slices.DeleteFunc(slices.Clone(found), func(init *load.Decl) bool { return slices.Contains(inits, init) })...)
	}
	known[d] = inits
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
	mayCallMethods := t.inspected && (t.hasMethods || leadsToMethods(v.Type(), map[types.Type]bool{}))
	return fixed, frozen && !mayCallMethods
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
