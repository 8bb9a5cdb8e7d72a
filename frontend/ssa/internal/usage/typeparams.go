package usage

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// TypeParam is what generic code does with the values of one type parameter, beyond copying and comparing them.
// Code that does nothing more cannot tell one type argument from another, but by how they compare.
type TypeParam struct {
	Computes bool // it does arithmetic on them, converts them, or the like
	Reveals  bool // it puts them in an interface, or hands them to code that cannot be read
	Keys     bool // they are part of the key of a map
	// Tested lists the types that the code looks for in interfaces.
	Tested []types.Type
}

// Add takes into account what other code does.
func (u *TypeParam) Add(other TypeParam) {
	*u = TypeParam{u.Computes || other.Computes, u.Reveals || other.Reveals, u.Keys || other.Keys, withTypes(slices.Clip(u.Tested), other.Tested...)}
}

// OfTypeParams returns the use that the generic function d makes of each of its n type parameters.
func OfTypeParams(d *load.Decl, n int) []TypeParam { return genericCode{}.of(d, n) }

// genericCode holds the uses that have been found, or are being found.
type genericCode map[*load.Decl][]TypeParam

func (g genericCode) of(d *load.Decl, n int) []TypeParam {
	if known := g[d]; len(known) == n {
		return known
	}
	uses := make([]TypeParam, n)
	var functions []*ssa.Function
	readable := d != nil
	if readable {
		g[d] = uses
		functions, readable = codeOf(d)
	}
	if !readable || functions == nil || functions[0].TypeParams().Len() != n {
		for i := range uses {
			uses[i] = TypeParam{Computes: true, Reveals: true}
		}
		return uses
	}
	// A recursive call may give the parameters in another order, and so pass a use on from one to the next.
	for range n {
		for _, function := range functions {
			paramUses{g, uses}.addFunction(function)
		}
	}
	return uses
}

type paramUses struct {
	code genericCode
	uses []TypeParam
}

func (p paramUses) addFunction(function *ssa.Function) {
	for _, param := range function.Params {
		p.addKeys(param.Type())
	}
	for _, block := range function.Blocks {
		for _, instruction := range block.Instrs {
			p.addInstruction(instruction)
		}
	}
}

func (p paramUses) addInstruction(instruction ssa.Instruction) {
	for _, operand := range instruction.Operands(nil) {
		switch v := (*operand).(type) {
		case nil:
			continue
		case *ssa.Function:
			p.addCallee(v)
		case *ssa.Const:
			if v.Value != nil && (v.Value.Kind() != constant.Int || constant.Sign(v.Value) != 0) {
				p.addComputed(v.Type())
			}
		}
		if !onlyCopiesOrCompares(instruction) {
			p.addComputed((*operand).Type())
		}
		if revealsOperands(instruction) {
			p.within((*operand).Type(), func(u *TypeParam) { u.Reveals = true })
		}
	}
	switch in := instruction.(type) {
	case *ssa.Convert, *ssa.MultiConvert, *ssa.ChangeType:
		p.addComputed(in.(ssa.Value).Type())
	case *ssa.TypeAssert:
		p.addTested(in.AssertedType)
	}
	if v, ok := instruction.(ssa.Value); ok {
		p.addKeys(v.Type())
	}
}

func onlyCopiesOrCompares(instruction ssa.Instruction) bool {
	switch in := instruction.(type) {
	case *ssa.Store, *ssa.Return, *ssa.Phi, *ssa.MakeClosure, *ssa.Send, *ssa.Select, *ssa.MapUpdate, *ssa.Lookup:
		return true
	case *ssa.BinOp:
		return slices.Contains([]token.Token{token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ}, in.Op)
	case ssa.CallInstruction:
		builtin, ok := in.Common().Value.(*ssa.Builtin)
		return !ok || slices.Contains([]string{"min", "max", "delete"}, builtin.Name())
	}
	return false
}

func revealsOperands(instruction ssa.Instruction) bool {
	switch in := instruction.(type) {
	case *ssa.MakeInterface, *ssa.ChangeInterface:
		return true
	case *ssa.ChangeType, *ssa.Convert, *ssa.MultiConvert:
		to := in.(ssa.Value).Type()
		_, toParam := types.Unalias(to).(*types.TypeParam)
		return !toParam && (types.IsInterface(to) || types.Identical(to.Underlying(), types.Typ[types.UnsafePointer]))
	case ssa.CallInstruction:
		builtin, ok := in.Common().Value.(*ssa.Builtin)
		return ok && !slices.Contains([]string{"len", "cap", "append", "copy", "clear", "delete", "close", "min", "max", "ssa:wrapnilchk"}, builtin.Name())
	}
	return false
}

// addCallee passes on what a generic function does with its type arguments.
func (p paramUses) addCallee(callee *ssa.Function) {
	args := callee.TypeArgs()
	d := describe.Decl(callee)
	if callee.Parent() != nil || d != nil && len(args) == 0 {
		return
	}
	if d == nil { // a wrapper, such as a method value's
		for _, v := range callee.FreeVars {
			p.within(v.Type(), func(u *TypeParam) { u.Reveals = true })
		}
		p.within(callee.Signature, func(u *TypeParam) { u.Reveals = true })
		return
	}
	for i, use := range slices.Clone(p.code.of(d, len(args))) {
		if use.Computes {
			p.addComputed(args[i])
		}
		p.within(args[i], func(u *TypeParam) {
			u.Reveals, u.Keys = u.Reveals || use.Reveals, u.Keys || use.Keys
			u.Tested = withTypes(u.Tested, use.Tested...)
		})
	}
}

func (p paramUses) addComputed(t types.Type) {
	if param, ok := types.Unalias(t).(*types.TypeParam); ok {
		p.uses[param.Index()].Computes = true
	}
}

func (p paramUses) addTested(t types.Type) {
	generic := false
	p.within(t, func(u *TypeParam) { u.Reveals, generic = true, true })
	if _, basic := types.Unalias(t).(*types.Basic); basic && !generic {
		for i := range p.uses {
			p.uses[i].Tested = withTypes(p.uses[i].Tested, t)
		}
	}
}

func withTypes(list []types.Type, more ...types.Type) []types.Type {
	for _, t := range more {
		if !slices.ContainsFunc(list, func(known types.Type) bool { return types.Identical(known, t) }) {
			list = append(list, t)
		}
	}
	return list
}

func (p paramUses) addKeys(t types.Type) {
	eachType(t, map[types.Type]bool{}, func(part types.Type) {
		if m, ok := part.(*types.Map); ok {
			p.within(m.Key(), func(u *TypeParam) { u.Keys = true })
		}
	})
}

// within visits the use of each type parameter that t is made of.
func (p paramUses) within(t types.Type, visit func(*TypeParam)) {
	eachType(t, map[types.Type]bool{}, func(part types.Type) {
		if param, ok := part.(*types.TypeParam); ok && param.Index() < len(p.uses) {
			visit(&p.uses[param.Index()])
		}
	})
}

// eachType visits t and its parts, those in the constraint of a type parameter too.
func eachType(t types.Type, seen map[types.Type]bool, visit func(types.Type)) {
	if t = types.Unalias(t); seen[t] {
		return
	}
	seen[t] = true
	visit(t)
	for _, part := range partsOf(t) {
		eachType(part, seen, visit)
	}
}

func partsOf(t types.Type) (parts []types.Type) {
	switch t := t.(type) {
	case *types.TypeParam:
		return []types.Type{t.Constraint().Underlying()}
	case *types.Named:
		if local := t.Obj().Pkg() != nil && t.Obj().Parent() != t.Obj().Pkg().Scope(); t.TypeArgs().Len() > 0 || local {
			return append(slices.Collect(t.TypeArgs().Types()), t.Underlying())
		}
	case *types.Map:
		return []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		return []types.Type{t.Elem()}
	case *types.Signature:
		return []types.Type{t.Params(), t.Results()}
	case *types.Tuple:
		for v := range t.Variables() {
			parts = append(parts, v.Type())
		}
	case *types.Struct:
		for field := range t.Fields() {
			parts = append(parts, field.Type())
		}
	case *types.Union:
		for term := range t.Terms() {
			parts = append(parts, term.Type())
		}
	case *types.Interface:
		parts = slices.Collect(t.EmbeddedTypes())
		for method := range t.Methods() {
			parts = append(parts, method.Type())
		}
	}
	return parts
}
