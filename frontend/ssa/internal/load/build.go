package load

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"
)

// ErrNoBody marks a function that is declared in Go but written in assembly or linked in.
var ErrNoBody = errors.New("has no Go body")

// The naive form keeps each source variable, and so its name.
const builderMode = ssa.NaiveForm | ssa.InstantiateGenerics | ssa.BareInits | ssa.BuildSerially

// methods caches Method: for each receiver type, the functions by method id.
var methods typeutil.Map

// A builder gathers the little SSA program in which one function is built.
// The functions that it calls are there without bodies, unless they are generic: Body finds the rest.
type builder struct {
	members map[*Package]*members
	seen    map[types.Object]bool
}

type members struct {
	files []*ast.File
	info  types.Info
}

func newBuilder() *builder {
	return &builder{members: map[*Package]*members{}, seen: map[types.Object]bool{}}
}

// Build returns the SSA form of the function d.
func (d *Decl) Build() (*ssa.Function, error) {
	if d.built != nil {
		return d.built, nil
	}
	if err := d.checkBody(); err != nil {
		return nil, err
	}
	if d.function().Body == nil {
		return nil, ErrNoBody
	}
	b := newBuilder()
	object := b.addFunction(d)
	err := b.finish(d.Package, func(p *ssa.Package) { d.built = p.Prog.FuncValue(object) })
	return d.built, err
}

// Initializer returns a function that gives the variables of d their first values, or nil if they start as zero.
func (d *Decl) Initializer() (*ssa.Function, error) {
	declare([]*Decl{d})
	if d.err != nil || d.built != nil || len(d.initializers) == 0 {
		return d.built, d.err
	}
	b := newBuilder()
	b.add(d, d.header())
	for _, name := range d.node.(*ast.ValueSpec).Names {
		b.seen[d.Package.info.Defs[name]] = true
	}
	b.addUses(d)
	b.members[d.Package].info.InitOrder = d.initializers
	err := b.finish(d.Package, func(p *ssa.Package) { d.built = p.Func("init") })
	return d.built, err
}

// Method returns the function that the method of a concrete type stands for, a wrapper if it is promoted.
func Method(receiver types.Type, method *types.Func) (*ssa.Function, error) {
	known, _ := methods.At(receiver).(map[string]*ssa.Function)
	if known == nil {
		known = map[string]*ssa.Function{}
		methods.Set(receiver, known)
	}
	if known[method.Id()] != nil {
		return known[method.Id()], nil
	}
	selection := types.NewMethodSet(receiver).Lookup(method.Pkg(), method.Name())
	if selection == nil {
		return nil, fmt.Errorf("%s has no method %s", receiver, method.Name())
	}
	b := newBuilder()
	if d := DeclOf(selection.Obj()); d != nil && d.generic {
		if d.err != nil {
			return nil, d.err
		}
		b.addFunction(d)
	}
	err := b.finish(Runtime(), func(p *ssa.Package) { known[method.Id()] = p.Prog.MethodValue(selection) })
	return known[method.Id()], err
}

// Body returns function with its code: itself if it has any, or else the same function built on its own.
func Body(function *ssa.Function) (*ssa.Function, error) {
	if function.Blocks != nil {
		return function, nil
	}
	object, ok := function.Object().(*types.Func)
	if !ok {
		return nil, ErrNoBody
	}
	d := DeclOf(object.Origin())
	switch {
	case d == nil || d.function().Body == nil:
		return nil, ErrNoBody
	case d.generic && d.receiver != "":
		return Method(function.Signature.Recv().Type(), object)
	}
	return d.Build()
}

func (b *builder) membersOf(p *Package) *members {
	if b.members[p] == nil {
		b.members[p] = &members{info: *p.info}
		b.members[p].info.InitOrder = nil
		b.members[p].info.FileVersions = map[*ast.File]string{}
	}
	return b.members[p]
}

func (b *builder) add(d *Decl, syntax ast.Decl) {
	m, f := b.membersOf(d.Package), &ast.File{Decls: []ast.Decl{syntax}}
	m.info.FileVersions[f] = d.Package.info.FileVersions[d.file.checked]
	m.files = append(m.files, f)
	d.skipConstantRanges()
}

func (b *builder) addFunction(d *Decl) *types.Func {
	object := d.Package.info.Defs[d.function().Name].(*types.Func)
	b.seen[object] = true
	b.add(d, d.function())
	b.addUses(d)
	return object
}

// addUses adds the functions and variables that d refers to.
func (b *builder) addUses(d *Decl) {
	for node := range ast.Preorder(d.node) {
		ident, ok := node.(*ast.Ident)
		if !ok {
			continue
		}
		object := d.Package.info.Uses[ident]
		if object == nil || b.seen[object] || object.Pkg() == nil || object.Parent() != object.Pkg().Scope() {
			continue
		}
		b.seen[object] = true
		if used := DeclOf(object); used != nil && used.generic && used.IsFunction() {
			b.addFunction(used)
		} else {
			b.addStub(object)
		}
	}
}

// addStub declares a function without its body, or a variable without its value.
func (b *builder) addStub(object types.Object) {
	var stub ast.Decl
	p := Owner(object.Pkg())
	switch object.(type) {
	case *types.Func:
		stub = &ast.FuncDecl{Name: p.identOf(object), Type: &ast.FuncType{}}
	case *types.Var:
		stub = &ast.GenDecl{Tok: token.VAR, Specs: []ast.Spec{&ast.ValueSpec{Names: []*ast.Ident{p.identOf(object)}}}}
	default:
		return
	}
	m := b.membersOf(p)
	m.files = append(m.files, &ast.File{Decls: []ast.Decl{stub}})
}

// identOf returns an identifier that the package's type information says defines object.
func (p *Package) identOf(object types.Object) *ast.Ident {
	if p.stubs[object] == nil {
		p.stubs[object] = ast.NewIdent(object.Name())
		p.info.Defs[p.stubs[object]] = object
	}
	return p.stubs[object]
}

// finish builds the members of root, and passes its SSA package to use.
func (b *builder) finish(root *Package, use func(*ssa.Package)) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("go/ssa failed: %v", cause)
		}
	}()
	if m := b.membersOf(root); len(m.files) == 0 {
		m.files = append(m.files, &ast.File{})
	}
	program := ssa.NewProgram(Fset, builderMode)
	for p, m := range b.members {
		program.CreatePackage(p.Types, slices.Clone(m.files), &m.info, false)
	}
	program.Package(root.Types).Build()
	use(program.Package(root.Types))
	return nil
}

// Stub returns a function or method that is not generic, without its code.
func Stub(object *types.Func) (function *ssa.Function, err error) {
	if receiver := object.Signature().Recv(); receiver != nil {
		return Method(receiver.Type(), object)
	}
	b := newBuilder()
	b.addStub(object)
	err = b.finish(Owner(object.Pkg()), func(p *ssa.Package) { function = p.Prog.FuncValue(object) })
	return function, err
}

// IsForeign reports whether err says only that some code is not written in Go.
func IsForeign(err error) bool { return errors.Is(err, ErrCgo) || errors.Is(err, ErrNoBody) }

// Code returns the function d, or the initializer of the variables d. Other declarations have none.
func (d *Decl) Code() (*ssa.Function, error) {
	switch d.keyword {
	case token.FUNC:
		return d.Build()
	case token.VAR:
		return d.Initializer()
	default:
		return nil, nil
	}
}
