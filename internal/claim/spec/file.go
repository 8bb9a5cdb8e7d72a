package spec

import (
	"cmp"
	"context"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/source/names"
)

// A file is one attempt at the Go file around an expression.
type file struct {
	ctx    context.Context //nolint:containedctx // it lives for one call of Compile
	scope  *names.Scope
	source *source
	params []Param
	calls  *callSites

	out       output
	imports   map[string]string // by local name
	goTypes   map[string]types.Type
	named     map[string]types.Type // the types made up so far, by ID
	externs   map[string]ssa.Extern
	usesGo    bool // it needs the package under test
	javaTypes map[ast.Expr]*ir.Type
	result    Expression
	err       error // the first fault that the rewriting met
}

func newFile(ctx context.Context, scope *names.Scope, source *source, params []Param, calls *callSites) *file {
	return &file{
		ctx: ctx, scope: scope, source: source, params: params, calls: calls,
		out:       output{source: source, cursor: source.offset(source.expr.Pos())},
		imports:   map[string]string{},
		goTypes:   map[string]types.Type{},
		named:     map[string]types.Type{},
		externs:   map[string]ssa.Extern{},
		javaTypes: map[ast.Expr]*ir.Type{},
	}
}

func (f *file) fail(node ast.Node, format string, args ...any) {
	if f.err == nil {
		f.err = f.source.errorAt(f.source.offset(node.Pos()), fmt.Sprintf(format, args...))
	}
}

// write rewrites the expression.
func (f *file) write() error {
	f.refuseShadows()
	f.value(f.source.expr)
	f.out.copyTo(f.source.expr.End())
	return cmp.Or(f.ctx.Err(), f.err)
}

// refuseShadows fails if the expression declares a variable with the name of an input that has to be rewritten,
// since the rewriting goes by name.
func (f *file) refuseShadows() {
	for _, p := range f.params {
		for _, name := range append([]string{p.Name}, p.Aliases...) {
			name, _, indexed := strings.Cut(name, "[")
			if local := f.source.locals[name]; local != nil && (indexed || p.Type.IsJava()) {
				f.fail(local, "%s hides the input of that name: call it something else", name)
			}
		}
	}
}

// typeName gives t a name that the file can use.
func (f *file) typeName(t types.Type) string {
	ident := f.result.generated.add(types.TypeString(t, (*types.Package).Name))
	f.goTypes[ident] = t
	return ident
}

// extern declares a function, and gives the name by which to call it.
func (f *file) extern(written string, extern ssa.Extern) string {
	ident := f.result.generated.add(written)
	f.externs[ident] = extern
	return ident
}

func (f *file) functionName() string {
	return "pequod" + strings.ToUpper(f.source.label[:1]) + f.source.label[1:]
}

// header is the file up to the expression.
func (f *file) header() string {
	var params, aliases []string
	for i, p := range f.params {
		if p.Go == nil {
			p.Go = f.goType(p.Type)
		} else if _, basic := p.Go.(*types.Basic); !basic {
			f.usesGo = true
		}
		params = append(params, p.Name+" "+f.typeName(p.Go))
		for _, alias := range p.Aliases {
			if token.IsIdentifier(alias) && findParam(f.params, alias) == i && alias != p.Name && strings.Contains(f.source.text, alias) {
				aliases = append(aliases, fmt.Sprintf("%s := %s; _ = %[1]s; ", alias, p.Name))
			}
		}
	}
	var text strings.Builder
	text.WriteString("package spec; ")
	for _, name := range slices.Sorted(maps.Keys(f.imports)) {
		fmt.Fprintf(&text, "import %s %q; ", name, f.imports[name])
	}
	fmt.Fprintf(&text, "func %s(%s) bool { %sreturn ", f.functionName(), strings.Join(params, ", "), strings.Join(aliases, ""))
	return text.String()
}

func (f *file) compile() (*Expression, error) {
	header := f.header()
	f.out.prefix = len(header)
	workspace := f.scope.Bare()
	if f.usesGo || len(f.imports) > 0 {
		var err error
		if workspace, err = f.scope.Workspace(f.ctx); err != nil {
			return nil, err
		}
	}
	pkg, err := workspace.Compile(f.ctx, ssa.Source{
		Name: f.source.label, Text: header + f.out.text.String() + " }\n", Types: f.goTypes, Externs: f.externs,
	})
	if err != nil {
		return nil, err
	}
	function, err := pkg.Func(f.ctx, f.functionName())
	if err != nil {
		return nil, err
	}
	f.result.Function = names.FromGo(workspace, function, f.source.label)
	return &f.result, nil
}

var (
	notBool   = regexp.MustCompile(`^cannot use (.*) as bool value in return statement`)
	undefined = regexp.MustCompile(`^undefined: ([\pL\pN_]+)$`)
)

// explain words a type error for someone who has seen only the expression.
func (f *file) explain(offset int, message string) error {
	message = f.result.Restore(message)
	message = strings.NewReplacer("of chan type ", "of JVM type ", javaPackage.Name()+".", "").Replace(message)
	if match := notBool.FindStringSubmatch(message); match != nil {
		message = match[1] + " is not a bool"
	}
	if match := undefined.FindStringSubmatch(message); match != nil {
		message += f.whatIsDefined(match[1])
	}
	if overloads := f.calls.overloadsAt(offset); overloads != "" && strings.Contains(message, "in argument to") {
		message += "; the overloads are " + overloads
	}
	return f.source.errorAt(offset, message)
}

func (f *file) whatIsDefined(wrong string) string {
	var inputs []string
	for _, p := range f.params {
		shown := p.Name
		if len(p.Aliases) > 0 && !token.IsIdentifier(p.Aliases[0]) {
			shown = p.Aliases[0]
		}
		inputs = append(inputs, shown)
	}
	text := " (there are no inputs)"
	if len(inputs) > 0 {
		text = " (it can speak of " + strings.Join(inputs, ", ") + ")"
	}
	return text + names.DidYouMean(wrong, append(inputs, f.scope.GoNames()...))
}

// signatureOf gives a function from elsewhere the Go type by which an expression calls it.
func (f *file) signatureOf(s *ir.Signature) *types.Signature {
	return types.NewSignatureType(nil, nil, nil, f.tuple(s.Params), f.tuple(s.Results), false)
}

func (f *file) tuple(fields []ir.Field) *types.Tuple {
	vars := make([]*types.Var, len(fields))
	for i, field := range fields {
		vars[i] = types.NewParam(token.NoPos, nil, "", f.goType(field.Type))
	}
	return types.NewTuple(vars...)
}
