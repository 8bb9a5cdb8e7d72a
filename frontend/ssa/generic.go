package ssa

import (
	"context"
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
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

// Instances returns a generic function with a few choices of type arguments: each type that a constraint
// lists, or else int, string and float64. What holds of them all need not hold of every other choice.
// A function that is not generic is its own one instance.
func (f *Func) Instances(ctx context.Context) ([]*Func, error) {
	lock.Lock()
	defer lock.Unlock()
	return f.instances(ctx, mostInstances)
}

const mostInstances = 16

func (f *Func) instances(ctx context.Context, limit int) ([]*Func, error) {
	if !f.Generic() {
		return []*Func{f}, nil
	}
	params := slices.Collect(f.signature.TypeParams().TypeParams())
	params = slices.AppendSeq(params, f.signature.RecvTypeParams().TypeParams())
	var instances []*Func
	for choice := 0; choice < mostInstances && len(instances) < limit; choice++ {
		instance := f.instantiate(ctx, params, choice)
		if instance != nil && !slices.ContainsFunc(instances, func(known *Func) bool { return known.name == instance.name }) {
			instances = append(instances, instance)
		}
	}
	if len(instances) == 0 {
		return nil, f.translatable()
	}
	return instances, ctx.Err()
}

// instantiate gives each of params its choice'th sample, and returns nil if they do not fit together.
func (f *Func) instantiate(ctx context.Context, params []*types.TypeParam, choice int) *Func {
	aliases := map[string]types.Type{}
	var placeholders, spelled []string
	for i, param := range params {
		placeholders = append(placeholders, fmt.Sprint("pequodType", i))
		aliases[placeholders[i]] = sample(param, choice, 0)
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

// sample replaces the type parameters in t by types that are likely to meet their constraints.
func sample(t types.Type, choice, depth int) types.Type {
	const deepest = 4
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		if candidates := candidatesFor(t); depth < deepest {
			return sample(candidates[choice%len(candidates)], choice, depth+1)
		}
		return types.Typ[types.Int]
	case *types.Slice:
		return types.NewSlice(sample(t.Elem(), choice, depth))
	case *types.Pointer:
		return types.NewPointer(sample(t.Elem(), choice, depth))
	case *types.Map:
		return types.NewMap(sample(t.Key(), choice, depth), sample(t.Elem(), choice, depth))
	}
	return t
}

func candidatesFor(param *types.TypeParam) []types.Type {
	constraint := param.Constraint().Underlying().(*types.Interface)
	switch listed := listedTypes(constraint); {
	case len(listed) > 0:
		return listed
	case constraint.NumMethods() > 0:
		return []types.Type{param.Constraint()}
	}
	return []types.Type{types.Typ[types.Int], types.Typ[types.String], types.Typ[types.Float64]}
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
