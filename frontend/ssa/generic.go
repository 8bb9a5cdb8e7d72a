package ssa

import (
	"context"
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
)

// instance returns a function or method named with type arguments, which may use the names in aliases.
func (p *Package) instance(ctx context.Context, name string, aliases map[string]types.Type) (*Func, error) {
	base, typeArgs, method := splitName(name)
	var text strings.Builder
	text.WriteString("package p\n")
	imports := p.loaded.ImportNames()
	for _, name := range slices.Sorted(maps.Keys(imports)) {
		if strings.Contains(typeArgs, name+".") {
			fmt.Fprintf(&text, "import %s %q\n", name, imports[name])
		}
	}
	snippet := load.Snippet{Name: name, Text: text.String(), Types: aliases}
	if method != "" {
		return p.methodInstance(ctx, name, snippet)
	}
	d := p.loaded.Lookup(base)
	function, faults := d.Instance(ctx, snippet, typeArgs)
	if len(faults) > 0 {
		return nil, fmt.Errorf("%s: %s", name, newSourceError(faults).Errors[0].Msg)
	}
	return &Func{pkg: p, name: name, decl: d, function: function, signature: function.Signature}, nil
}

func (p *Package) methodInstance(ctx context.Context, name string, snippet load.Snippet) (*Func, error) {
	const holder = "pequodInstance"
	base, typeArgs, method := splitName(name)
	snippet.Text += fmt.Sprintf("var %s %s%s", holder, base, typeArgs)
	compiled, faults := p.workspace.loaded.Compile(ctx, snippet, []*load.Package{p.loaded})
	if len(faults) > 0 {
		return nil, fmt.Errorf("%s: %s", name, newSourceError(faults).Errors[0].Msg)
	}
	return p.method(name, compiled.Types.Scope().Lookup(holder).Type(), method)
}

// Instances returns a generic function with some choices of type arguments: the types that each constraint
// lists, or else int, string and float64. What holds of them all need not hold of every other choice.
// A function that is not generic is its own one instance.
func (f *Func) Instances(ctx context.Context) ([]*Func, error) {
	lock.Lock()
	defer lock.Unlock()
	return f.instances(ctx, mostInstances)
}

const mostInstances = 128

func (f *Func) instances(ctx context.Context, limit int) ([]*Func, error) {
	all, err := instantiateAll(ctx, []*Func{f}, false, limit)
	var instances []*Func
	for _, choice := range all.Choices {
		instances = append(instances, choice[0])
	}
	if err == nil && instances == nil {
		err = f.translatable()
	}
	return instances, err
}

// Instantiation is some choices of type arguments for the functions of one question.
type Instantiation struct {
	// Choices have an instance of each function, all with the same type arguments. One that is not generic stands for itself.
	Choices [][]*Func
	// Complete says that the code can tell no other type arguments from these, given Assumptions.
	Complete    bool
	Assumptions []string
}

// Instantiate chooses type arguments for funcs, for each type parameter independently of the others.
// If only their code looks at the values, as when they are compared with each other, one type can often stand for all.
func Instantiate(ctx context.Context, onlyTheirCode bool, funcs ...*Func) (Instantiation, error) {
	lock.Lock()
	defer lock.Unlock()
	return instantiateAll(ctx, funcs, onlyTheirCode, mostInstances)
}

func instantiateAll(ctx context.Context, funcs []*Func, onlyTheirCode bool, limit int) (Instantiation, error) {
	generic := slices.DeleteFunc(slices.Clone(funcs), func(f *Func) bool { return !f.Generic() })
	if len(generic) == 0 {
		return Instantiation{Choices: [][]*Func{funcs}, Complete: true}, nil
	}
	all := Instantiation{Complete: onlyTheirCode && len(generic) == len(funcs)}
	params, count := generic[0].typeParams(), 1
	candidates := make([][]types.Type, len(params))
	for i, use := range usesOfTypeParams(generic, len(params)) {
		use.Reveals = use.Reveals || !onlyTheirCode
		candidates[i] = all.candidatesFor(narrowest(generic, i), use)
		count = min(count*len(candidates[i]), 4*mostInstances)
	}
	seen := map[string]bool{}
	for n := 0; n < count && len(all.Choices) < limit && ctx.Err() == nil; n++ {
		choice, args := slices.Clone(funcs), map[string]bool{}
		for i, f := range funcs {
			if f.Generic() {
				choice[i] = f.instantiate(ctx, nthChoice(candidates, n))
				args[typeArgsOf(choice[i])] = true
			}
		}
		// A choice that the first function does not take is no instance. One that only it takes is left unchecked.
		if spelled := typeArgsOf(choice[slices.Index(funcs, generic[0])]); spelled != "" && len(args) > 1 {
			all.Complete = false
		} else if spelled != "" && !seen[spelled] {
			seen[spelled], all.Choices = true, append(all.Choices, choice)
		}
	}
	all.Complete = all.Complete && len(all.Choices) == count
	return all, ctx.Err()
}

func typeArgsOf(instance *Func) string {
	if instance == nil {
		return ""
	}
	return instance.name[strings.Index(instance.name, "[") : strings.LastIndex(instance.name, "]")+1]
}

func (f *Func) typeParams() []*types.TypeParam {
	return slices.AppendSeq(slices.Collect(f.signature.TypeParams().TypeParams()), f.signature.RecvTypeParams().TypeParams())
}

func usesOfTypeParams(funcs []*Func, n int) []usage.TypeParam {
	uses := make([]usage.TypeParam, n)
	for _, f := range funcs {
		for i, use := range usage.OfTypeParams(f.decl, n) {
			uses[i].Add(use)
		}
	}
	return uses
}

// narrowest returns the i'th type parameter of the function that seems to take the fewest types for it.
func narrowest(funcs []*Func, i int) *types.TypeParam {
	best := funcs[0].typeParams()[i]
	for _, f := range funcs[1:] {
		if params := f.typeParams(); i < len(params) && len(constraintTypes(best)) == 0 && (len(constraintTypes(params[i])) > 0 || types.Comparable(params[i])) {
			best = params[i]
		}
	}
	return best
}

// A pick is one of the candidates for a type parameter.
type pick struct {
	types.Type
	index int
}

// nthChoice counts through all the choices. The first ones vary every parameter, in case the later ones are never reached.
func nthChoice(candidates [][]types.Type, n int) []pick {
	picks, shift := make([]pick, len(candidates)), 0
	for i, list := range candidates {
		shift, n = shift+n%len(list), n/len(list)
		picks[i] = pick{list[shift%len(list)], shift % len(list)}
	}
	return picks
}

// instantiate returns nil if the picks do not fit the constraints of f.
func (f *Func) instantiate(ctx context.Context, picks []pick) *Func {
	params := f.typeParams()
	if len(params) != len(picks) {
		return nil
	}
	aliases := map[string]types.Type{}
	var placeholders, spelled []string
	for i, param := range params {
		placeholders = append(placeholders, fmt.Sprint("pequodType", i))
		aliases[placeholders[i]] = substitute(param, picks, 0)
		spelled = append(spelled, types.TypeString(aliases[placeholders[i]], types.RelativeTo(f.pkg.loaded.Types)))
	}
	base, _, method := splitName(f.name)
	nameWith := func(args []string) string {
		return strings.TrimSuffix(fmt.Sprintf("%s[%s].%s", base, strings.Join(args, ", "), method), ".")
	}
	instance, _ := f.pkg.instance(ctx, nameWith(placeholders), aliases)
	if instance != nil {
		instance.name = nameWith(spelled)
	}
	return instance
}

// substitute replaces the type parameters in t. A pick that is no basic type is taken from t's own version of the constraint.
func substitute(t types.Type, picks []pick, depth int) types.Type {
	const deepest = 4
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		picked, own := picks[t.Index()], constraintTypes(t)
		if _, basic := picked.Type.(*types.Basic); basic || len(own) == 0 {
			return picked.Type
		} else if depth < deepest {
			return substitute(own[picked.index%len(own)], picks, depth+1)
		}
		return types.Typ[types.Int]
	case *types.Slice:
		return types.NewSlice(substitute(t.Elem(), picks, depth))
	case *types.Pointer:
		return types.NewPointer(substitute(t.Elem(), picks, depth))
	case *types.Map:
		return types.NewMap(substitute(t.Key(), picks, depth), substitute(t.Elem(), picks, depth))
	case *types.Chan:
		return types.NewChan(t.Dir(), substitute(t.Elem(), picks, depth))
	case *types.Signature:
		return types.NewSignatureType(nil, nil, nil, substituteAll(t.Params(), picks, depth), substituteAll(t.Results(), picks, depth), t.Variadic())
	}
	return t
}

func substituteAll(tuple *types.Tuple, picks []pick, depth int) *types.Tuple {
	var variables []*types.Var
	for v := range tuple.Variables() {
		variables = append(variables, types.NewParam(v.Pos(), v.Pkg(), v.Name(), substitute(v.Type(), picks, depth)))
	}
	return types.NewTuple(variables...)
}

// constraintTypes returns the types that the constraint of param lists, or else the constraint itself if it has methods.
func constraintTypes(param *types.TypeParam) []types.Type {
	constraint := param.Constraint().Underlying().(*types.Interface)
	if listed := listedTypes(constraint); len(listed) > 0 || constraint.NumMethods() == 0 {
		return listed
	}
	return []types.Type{param.Constraint()}
}

// candidatesFor returns the types to try for param, and notes what they leave out.
//
// Code that only copies and compares values treats those of any type as it would some ints, in the same order and with
// the same zero. The exception is floats, where NaN is not even equal to itself and the two zeros are.
func (all *Instantiation) candidatesFor(param *types.TypeParam, use usage.TypeParam) []types.Type {
	constraint := param.Constraint().Underlying().(*types.Interface)
	integer, float := types.Type(types.Typ[types.Int]), types.Type(types.Typ[types.Float64])
	candidates := constraintTypes(param)
	if use.Reveals || constraint.NumMethods() > 0 {
		all.Complete = false
	}
	switch {
	case len(candidates) == 0 && use.Reveals:
		candidates = []types.Type{integer, types.Typ[types.String], float}
		candidates = append(candidates, slices.DeleteFunc(slices.Clone(use.Tested), func(t types.Type) bool { return slices.Contains(candidates, t) })...)
	case len(candidates) == 0 && constraint.IsComparable():
		candidates = []types.Type{integer, float}
		all.assume("== never panics on the values of " + param.Obj().Name() + ", as it can on interfaces")
	case len(candidates) == 0:
		candidates = []types.Type{integer}
	case !use.Reveals && !use.Computes && types.Satisfies(integer, constraint) && !slices.ContainsFunc(candidates, isNot(types.IsOrdered)):
		if candidates = []types.Type{integer}; slices.ContainsFunc(constraintTypes(param), is(types.IsFloat)) {
			candidates = append(candidates, float)
		}
	}
	if others := slices.DeleteFunc(slices.Clone(candidates), is(types.IsFloat)); use.Keys && len(others) > 0 && len(others) < len(candidates) {
		all.assume(param.Obj().Name() + ", which is the key of a map, has no floats in it")
		return others
	}
	return candidates
}

func (all *Instantiation) assume(text string) { all.Assumptions = append(all.Assumptions, text) }

func is(info types.BasicInfo) func(types.Type) bool {
	return func(t types.Type) bool {
		basic, ok := t.Underlying().(*types.Basic)
		return ok && basic.Info()&info != 0
	}
}

func isNot(info types.BasicInfo) func(types.Type) bool {
	return func(t types.Type) bool { return !is(info)(t) }
}

// listedTypes returns the types that the unions in a constraint name.
func listedTypes(t types.Type) []types.Type {
	var listed []types.Type
	switch u := t.Underlying().(type) {
	case *types.Interface:
		for embedded := range u.EmbeddedTypes() {
			listed = append(listed, listedTypes(embedded)...)
		}
	case *types.Union:
		for term := range u.Terms() {
			listed = append(listed, listedTypes(term.Type())...)
		}
	default:
		listed = append(listed, t)
	}
	return listed
}
