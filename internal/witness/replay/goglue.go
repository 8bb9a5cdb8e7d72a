package replay

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// glue is the generated code that hands the driver what reflection cannot find by name.
// It is the driver's main file, and a file in each package whose unexported names it needs.
type glue struct {
	module  *goModule
	home    *goPackage // the driver's packages are below it
	main    *glueFile
	files   map[*goPackage]*glueFile
	err     error  // the first failure
	target  string // the package of the functions
	thrifty bool   // it is a failure to need glue in any other library

	funcs, variables, types, stubs []string // the expressions of godriver.Links
}

type glueFile struct {
	pkg     *goPackage
	imports []string
	decls   []string
}

// newGlue puts the driver below the package at path, so that it may import what that may.
// For a package outside the main module, it goes below the build's own folder.
func newGlue(module *goModule, path string) (*glue, error) {
	p, err := module.load(path)
	if err != nil {
		return nil, err
	}
	g := &glue{module: module, target: path, home: cmp.Or(p.tested, p), files: map[*goPackage]*glueFile{}}
	if !p.inMainModule {
		if g.home, err = module.root(); err != nil {
			return nil, err
		}
	}
	if p.name != "main" { // nothing can import a command, so there the glue joins it
		p = &goPackage{dir: filepath.Join(g.home.dir, "pequodmain"), name: "main"}
	}
	g.main = g.file(p)
	return g, nil
}

func (g *glue) fail(err error) { g.err = cmp.Or(g.err, err) }

// size counts the links. It only grows, so it tells whether a binary is out of date.
func (g *glue) size() int { return len(g.funcs) + len(g.variables) + len(g.types) + len(g.stubs) }

// checkpoint gives a function that takes back all that is added from now on.
func (g *glue) checkpoint() (restore func()) {
	saved, files := *g, map[*goPackage]glueFile{}
	for p, f := range g.files {
		files[p] = *f
	}
	return func() {
		*g = saved
		for p, f := range g.files {
			if old, existed := files[p]; existed {
				*f = old
			} else {
				delete(g.files, p)
			}
		}
	}
}

// file gives the glue of a package. One in a library has all that imports the library compiled again.
func (g *glue) file(p *goPackage) *glueFile {
	if g.thrifty && !p.inMainModule && p.importPath != g.target {
		g.fail(fmt.Errorf("it would take a new build of %s", p.importPath))
	}
	if g.files[p] == nil {
		g.files[p] = &glueFile{pkg: p}
	}
	return g.files[p]
}

// load gives a package. After a failure it gives a blank one, as the glue will not be compiled.
func (g *glue) load(path string) *goPackage {
	p, err := g.module.load(path)
	g.fail(err)
	return cmp.Or(p, &goPackage{})
}

// refer spells the name of package p in the file f.
func (f *glueFile) refer(p *goPackage, name string) string {
	if p == f.pkg {
		return name
	}
	return fmt.Sprintf("pequod%d.%s", indexIn(&f.imports, p.importPath), name)
}

// ownName stands in a declaration for the name that it declares.
const ownName = "\x00"

func linkName(index int) string { return fmt.Sprint("PequodLink", index) }

// declare declares an exported name, unless one is declared alike already, and returns it.
func (f *glueFile) declare(keyword, rest string) string {
	return linkName(indexIn(&f.decls, keyword+" "+ownName+" "+rest))
}

// indexIn finds item in a list, adding it if need be.
func indexIn(list *[]string, item string) int {
	if !slices.Contains(*list, item) {
		*list = append(*list, item)
	}
	return slices.Index(*list, item)
}

var qualifiedName = regexp.MustCompile(`[\pL\pN_][\pL\pN_./~+-]*\.[\pL_][\pL\pN_]*`)

// spell rewrites a type whose qualifiers are import paths for the file f.
// What comes out has been parsed as one type or name, so it cannot be other code.
func (g *glue) spell(f *glueFile, id string) ast.Expr {
	source := qualifiedName.ReplaceAllStringFunc(id, func(qualified string) string {
		path, name := splitQualified(qualified)
		p := g.load(path)
		if !p.need(name) && path != "unsafe" {
			g.fail(fmt.Errorf("the type %s cannot be named", qualified))
		}
		if p != f.pkg && !token.IsExported(name) {
			name = g.file(p).declare("type", "= "+name)
		}
		return f.refer(p, name)
	})
	parsed, err := parser.ParseExpr(source)
	if err != nil || !isTypeOrName(parsed) {
		g.fail(fmt.Errorf("%q cannot be written in Go", id))
		return ast.NewIdent("_")
	}
	return parsed
}

func isTypeOrName(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		switch n.(type) {
		case *ast.CallExpr, *ast.FuncLit, *ast.CompositeLit, *ast.BinaryExpr, *ast.UnaryExpr:
			return false
		}
	}
	return true
}

func splitQualified(qualified string) (path, name string) {
	dot := strings.LastIndex(qualified, ".")
	return qualified[:max(dot, 0)], qualified[dot+1:]
}

// examples make values of the standard library's private types that inputs often hold, so that no glue has to name them.
var examples = map[string]string{
	"*errors.errorString": `errors.New("")`,
	"*errors.joinError":   `errors.Join(errors.New(""))`,
	"*fmt.wrapError":      `fmt.Errorf("%w", errors.New(""))`,
	"*fmt.wrapErrors":     `fmt.Errorf("%w%w", errors.New(""), errors.New(""))`,
}

// typeIndex links a type. It is spelled in its own package if it must be, which serves unexported generic types too.
func (g *glue) typeIndex(t *ir.Type) int {
	f := g.main
	if example, known := examples[t.ID]; known {
		for _, path := range []string{"errors", "fmt"} {
			if strings.Contains(example, path+".") {
				example = strings.ReplaceAll(example, path+".", f.refer(&goPackage{importPath: path}, ""))
			}
		}
		return indexIn(&g.types, "pequoddriver.TypeOf("+example+")")
	}
	if path, name := splitQualified(qualifiedName.FindString(t.ID)); path != "" && !token.IsExported(name) {
		f = g.file(g.load(path))
	}
	name := f.declare("var", "*"+types.ExprString(g.spell(f, t.ID)))
	return indexIn(&g.types, g.main.refer(f.pkg, name))
}

var member = regexp.MustCompile(`^(?:\(?\*?([\pL_][\pL\pN_]*)(\[.*\])?\)?\.)?([\pL_][\pL\pN_]*)(\[.*\])?$`)

// function links a function, or a method with its receiver as the first parameter.
func (g *glue) function(function Func, signature *ir.Signature) int {
	parts := member.FindStringSubmatch(function.Member)
	if parts == nil {
		g.fail(fmt.Errorf("%q is not the name of a function", function.Member))
		return 0
	}
	receiver, name, typeArgs := parts[1], parts[3], parts[2]+parts[4]
	p, f := g.load(function.Package), g.main
	if !token.IsExported(name) || receiver != "" && !token.IsExported(receiver) {
		f = g.file(p)
	}
	if p.need(receiver + "." + name); !p.need(cmp.Or(receiver, name)) {
		g.fail(fmt.Errorf("package %s does not declare %s", function.Package, function.Member))
	}
	// The placeholder lets the type arguments be parsed as one expression.
	typeArgs = strings.TrimPrefix(types.ExprString(g.spell(f, "_"+typeArgs)), "_")
	source := f.refer(p, cmp.Or(receiver, name)) + typeArgs
	if receiver != "" && signature.Params[0].Type.Kind == ir.PointerType {
		source = "(*" + source + ")." + name
	} else if receiver != "" {
		source += "." + name
	}
	return indexIn(&g.funcs, g.main.refer(f.pkg, f.declare("var", "= "+source)))
}

// method links an exported method of an interface, with the interface as the first parameter.
func (g *glue) method(t *ir.Type, name string) int {
	if !token.IsIdentifier(name) {
		g.fail(fmt.Errorf("%q is not the name of a method", name))
	}
	return indexIn(&g.funcs, g.main.declare("var", "= ("+types.ExprString(g.spell(g.main, t.ID))+")."+name))
}

// variable links a package-level variable, if this build has it: it may belong to the other side of the question.
func (g *glue) variable(qualified string) (index int, declared bool) {
	path, name := splitQualified(qualified)
	p, err := g.module.load(path)
	if err != nil || !token.IsIdentifier(name) || !p.need(name) {
		return 0, false
	}
	f := g.main
	if !token.IsExported(name) {
		f = g.file(p)
	}
	return indexIn(&g.variables, g.main.refer(f.pkg, f.declare("var", "= &"+f.refer(p, name)))), true
}

// isInLibrary reports whether linking a variable would take glue in a library.
func (g *glue) isInLibrary(qualified string) bool {
	path, name := splitQualified(qualified)
	p, err := g.module.load(path)
	return err == nil && !p.inMainModule && path != g.target && !token.IsExported(name)
}

func (g *glue) constant(qualified string) int {
	index, declared := g.variable(qualified)
	if !declared {
		g.fail(fmt.Errorf("the constant %s cannot be named", qualified))
	}
	return index
}

// stub links an implementation of the interface t that hands every call to a godriver.Hook.
func (g *glue) stub(t *ir.Type) int {
	f := g.main
	if slices.ContainsFunc(t.Methods, func(m ir.Field) bool { return !token.IsExported(m.Name) }) {
		f = g.file(g.load(t.Package))
	}
	var methods strings.Builder
	for _, m := range t.Methods {
		signature, ok := g.spell(f, m.Type.ID).(*ast.FuncType)
		if !ok || !token.IsIdentifier(m.Name) {
			g.fail(fmt.Errorf("the method %s of %s cannot be written in Go", m.Name, t.Name))
			return 0
		}
		params, args := variables("a", signature.Params)
		results, outs := variables("r", signature.Results)
		fmt.Fprintf(&methods, "\nfunc (pequodStub *"+ownName+") %s(%s) (%s) {\npequodStub.PequodHook(%[1]q, []interface{}{%[4]s}, []interface{}{%[5]s})\nreturn\n}\n",
			m.Name, params, results, args, outs)
	}
	name := f.declare("type", "struct{ PequodHook func(string, []interface{}, []interface{}) }\n"+methods.String())
	return indexIn(&g.stubs, fmt.Sprintf("func(hook pequoddriver.Hook) interface{} { return &%s{PequodHook: hook} }", g.main.refer(f.pkg, name)))
}

// variables names the fields of a signature. It gives their declarations and their addresses.
func variables(prefix string, fields *ast.FieldList) (declarations, addresses string) {
	count := 0
	for _, field := range cmp.Or(fields, &ast.FieldList{}).List {
		for range max(len(field.Names), 1) {
			count++
			declarations += fmt.Sprintf("pequod%s%d %s, ", prefix, count, types.ExprString(field.Type))
			addresses += fmt.Sprintf("&pequod%s%d, ", prefix, count)
		}
	}
	return declarations, addresses
}
