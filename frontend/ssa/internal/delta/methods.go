package delta

import (
	"bytes"
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir/outline"
)

// conventional are the methods that common libraries look for in any value, and in the values inside it.
var conventional = strings.Fields(`String GoString Format Error Unwrap Is As LogValue IsZero Scan Value GobEncode GobDecode
	AppendText AppendBinary Timeout Temporary ReadFrom WriteTo`)

func isConventional(method string) bool {
	return slices.Contains(conventional, method) || codecMethod.MatchString(method)
}

var codecMethod = regexp.MustCompile(`^(Marshal|Unmarshal)(Text|Binary|[A-Z]{3,}\w*)$`)

// A method is one of a type's method set.
type method struct {
	*types.Func
	signature string // with whether only the pointer has it
	route     string // the embedded fields through which it is promoted, and the type that declares it
}

func methodsOf(d *load.Decl) map[string]method {
	methods := map[string]method{}
	t := typeOf(d)
	if t == nil || types.IsInterface(t) {
		return methods
	}
	for selection := range describe.MethodSet(types.NewPointer(t)).Methods() {
		f := selection.Obj().(*types.Func)
		m := method{Func: f, signature: fmt.Sprint(describe.TypeID(f.Signature()), describe.MethodSet(t).Lookup(f.Pkg(), f.Name()) == nil)}
		for within, path := t, selection.Index(); len(path) > 1; path = path[1:] {
			field := pointee(within).Underlying().(*types.Struct).Field(path[0])
			within, m.route = field.Type(), m.route+field.Name()+" "+describe.TypeID(field.Type())+" "
		}
		methods[f.Name()] = m
	}
	return methods
}

// compareMethodSets goes through the types that may have gained or lost a method, by declaration or by embedding.
func (c *comparison) compareMethodSets() {
	var seeds []*load.Decl
	for _, p := range c.sorted() {
		for _, d := range p.decls() {
			if owner := d.Package.Lookup(d.ReceiverName()); owner != nil && (!p.InBoth() || p.Resigned || p.Affected) {
				seeds = append(seeds, owner)
			} else if p.keyword == token.TYPE && (p.Edited || p.Affected) {
				seeds = append(seeds, d)
			}
		}
	}
	compared := map[*pair]bool{}
	for _, d := range closure(seeds, c.embedders) {
		for _, p := range c.pairsOf[d] {
			if p.keyword == token.TYPE && p.InBoth() && !compared[p] && (!p.Unlisted || p.isAmong(c.live())) {
				compared[p] = true
				c.compareMethodSet(p)
			}
		}
	}
}

// embedders lists the types that may have methods of d's.
func (c *comparison) embedders(d *load.Decl) []*load.Decl {
	return slices.DeleteFunc(slices.Clone(c.versionOf(d).showers[d]), func(other *load.Decl) bool {
		spec, isType := other.Syntax().(*ast.TypeSpec)
		if !isType {
			return true
		}
		fields, isStruct := spec.Type.(*ast.StructType)
		return isStruct && !slices.ContainsFunc(fields.Fields.List, func(field *ast.Field) bool { return len(field.Names) == 0 })
	})
}

func (c *comparison) compareMethodSet(p *pair) {
	if p.new[0].Syntax().(*ast.TypeSpec).Assign.IsValid() {
		return // the type that it stands for is compared
	}
	before, after := methodsOf(p.old[0]), methodsOf(p.new[0])
	var lost, gained []string
	for _, name := range slices.Sorted(maps.Keys(before)) {
		is, kept := after[name]
		if kept && c.unmoved(before[name].route) != is.route {
			c.reroute(p, before[name], is)
		}
		if (!kept || c.unmoved(before[name].signature) != is.signature) && c.isSought(p, before[name], before, c.new) {
			lost = append(lost, name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(after)) {
		was, had := before[name]
		if (!had || c.unmoved(was.signature) != after[name].signature) && c.isSought(p, after[name], after, c.old) {
			gained = append(gained, name)
		}
	}
	var changes []string
	for verb, names := range map[string][]string{"lost": lost, "gained": gained} {
		if names != nil {
			changes = append(changes, verb+" "+strings.Join(names, ", "))
		}
	}
	if slices.Sort(changes); changes != nil {
		doubt := fmt.Sprintf("its method set %s, which a type assertion or a library can notice", strings.Join(changes, " and "))
		p.Doubt = strings.TrimPrefix(p.Doubt+"; "+doubt, "; ")
		p.Witnesses = append(p.Witnesses, c.witnesses(append(c.new.boxers(p.new[0], true), p.new[0])...)...)
	}
}

// reroute makes a function to compare of a method that both versions have, but not from the same declaration.
func (c *comparison) reroute(owner *pair, was, is method) {
	name := owner.New.Member + "." + is.Name()
	if !is.Exported() && is.Pkg() != owner.new[0].Package.Types {
		owner.Doubt = cmp.Or(owner.Doubt, "its method "+is.Name()+" is now promoted from elsewhere")
		return
	}
	p := c.pairFor(token.FUNC, owner.new[0].Package, name)
	p.Old = cmp.Or(p.Old, &outline.Place{Pos: owner.Old.Pos, Package: owner.Old.Package, Member: owner.Old.Member + "." + was.Name()})
	p.New = cmp.Or(p.New, &outline.Place{Pos: owner.New.Pos, Package: owner.New.Package, Member: name})
	p.Affected, p.Unlisted, p.Private, p.Internal = true, owner.Unlisted, !is.Exported(), !is.Exported()
	p.IsDispatched = func() bool { return true }
	for _, m := range []method{was, is} {
		for _, promoted := range c.pairsOf[load.DeclOf(m.Origin())] {
			if promoted != p {
				p.Uses = append(p.Uses, promoted.Item)
			}
		}
	}
}

// isSought reports whether code that is the same in both versions may look for a method that only one of them gives a type.
// Code that names an interface which changed along with the type gets a verdict of its own.
func (c *comparison) isSought(p *pair, m method, set map[string]method, lacking *version) bool {
	isBoxed := func(within bool) bool {
		return c.old.boxers(p.old[0], within) != nil && c.new.boxers(p.new[0], within) != nil
	}
	if isConventional(m.Name()) {
		return p.isAmong(c.exposed()) || isBoxed(true)
	}
	isLost := lacking == c.new
	if isLost && m.Exported() && c.new.isTemplated() && isBoxed(true) {
		return true
	}
	for _, wanted := range lacking.interfacesWith(m.Func) {
		if slices.ContainsFunc(wanted.methods, func(name string) bool { return set[name].Func == nil }) {
			continue
		}
		if p.isAmong(c.exposed()) && (isLost || !wanted.Package.IsPublished()) || isBoxed(false) {
			return true
		}
	}
	return false
}

// isTemplated reports whether the build has templates, which call methods by their names.
func (v *version) isTemplated() bool {
	return slices.ContainsFunc(v.Known(), func(p *load.Package) bool { return p.ImportPath == "text/template" })
}

// boxers lists the code that puts a value of the type d into an interface, or with within, also a value that shows one.
func (v *version) boxers(d *load.Decl, within bool) []*load.Decl {
	is := func(t *types.Named) bool { return declOf(t) == d }
	return slices.DeleteFunc(v.dependents(d), func(user *load.Decl) bool {
		if !hasCode(user) || user.Name() == "_" && !hasCall(user) {
			return true
		}
		return !v.code(user).unreadable && !slices.ContainsFunc(v.code(user).boxes, func(b box) bool {
			return promotes(b.from, is) || within && shows(b.from, false, is)
		})
	})
}

// A declaredInterface is an interface type as it is written somewhere in the build.
type declaredInterface struct {
	*load.Decl // that holds it
	methods    []string
	sought     *ast.FuncType // of the method by which it was found
}

// interfacesWith lists the interfaces of the build that may have m, going by how they are written.
func (v *version) interfacesWith(m *types.Func) []declaredInterface {
	if _, known := v.interfaces[m.Name()]; !known {
		v.interfaces[m.Name()] = nil
		for _, p := range v.Known() {
			isHidden := p.Standard && (strings.Contains(p.ImportPath, "internal/") || p.ImportPath == "runtime")
			if !isHidden && (m.Exported() || !p.Standard) && mayDeclare(p, m.Name()) {
				v.interfaces[m.Name()] = append(v.interfaces[m.Name()], interfacesIn(p, m.Name())...)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(v.interfaces[m.Name()]), func(i declaredInterface) bool {
		return !mayBe(i.sought.Params, m.Signature().Params(), i.Package) || !mayBe(i.sought.Results, m.Signature().Results(), i.Package)
	})
}

// mayBe reports whether parameters that are written in p may have some types, going by their number and by those of basic types.
func mayBe(written *ast.FieldList, actual *types.Tuple, p *load.Package) bool {
	if written.NumFields() != actual.Len() || actual.Len() == 0 {
		return written.NumFields() == actual.Len()
	}
	at := 0
	for _, field := range written.List {
		name, _ := field.Type.(*ast.Ident)
		for range max(len(field.Names), 1) {
			basic, isBasic := types.Unalias(actual.At(at).Type()).(*types.Basic)
			if at++; name == nil || !isBasic || p.Lookup(name.Name) != nil {
				continue
			}
			if predeclared := types.Universe.Lookup(name.Name); predeclared != nil && !types.Identical(predeclared.Type(), basic) {
				return false
			}
		}
	}
	return true
}

// mayDeclare spares parsing the packages in which no interface can have the method.
func mayDeclare(p *load.Package, method string) bool {
	for _, text := range p.Sources {
		for rest := text; ; {
			before, after, found := bytes.Cut(rest, []byte(method))
			if !found {
				break
			}
			before, rest = bytes.TrimRight(before, " \t"), after
			if bytes.HasPrefix(bytes.TrimLeft(after, " \t"), []byte("(")) && len(before) > 0 && strings.ContainsRune("\n{;/", rune(before[len(before)-1])) {
				return true
			}
		}
	}
	return false
}

func interfacesIn(p *load.Package, method string) (found []declaredInterface) {
	for _, d := range p.Decls() {
		for node := range ast.Preorder(d.Syntax()) {
			written, ok := node.(*ast.InterfaceType)
			if !ok {
				continue
			}
			i := declaredInterface{Decl: d}
			for _, field := range written.Methods.List {
				if signature, ok := field.Type.(*ast.FuncType); ok && len(field.Names) == 1 {
					if i.methods = append(i.methods, field.Names[0].Name); field.Names[0].Name == method {
						i.sought = signature
					}
				}
			}
			if i.sought != nil {
				found = append(found, i)
			}
		}
	}
	return found
}

// isDispatched reports whether the function d may be called through an interface, or from outside Go source.
func (v *version) isDispatched(d *load.Decl) bool {
	if d.ReceiverName() == "" {
		return d.SetByToolchain(d.Name()) || len(d.Directives("export"))+len(d.Directives("go:wasmexport")) > 0
	}
	object, err := d.Object(d.Name())
	if err != nil {
		return true
	}
	return isConventional(object.Name()) || object.Exported() && v.isTemplated() || len(v.interfacesWith(object.(*types.Func))) > 0
}
