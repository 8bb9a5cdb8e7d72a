package names

import (
	"go/types"
	"strings"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/abstract"
	"github.com/pequod-go/pequod/internal/source/store"
	"github.com/pequod-go/pequod/internal/sys/testcache"
)

// A Function is Go source, a JVM method, or either as pequod-gen stored it.
type Function struct {
	Name      string        // as reports show it
	Signature *ir.Signature // a generic Go function's has no parameters
	// FieldChanges is set if Signature covers two versions.
	FieldChanges FieldChanges
	Applies      *Applies // nil unless it was made by Applied

	Go        *ssa.Func // nil unless it is Go source
	workspace *ssa.Workspace

	method  *jvm.Method
	library *jvm.Library

	unit   *store.Unit
	stored store.Function

	plan *abstract.Plan // nil if all that it reaches is to be translated
}

// FromGo wraps a function of w.
func FromGo(w *ssa.Workspace, f *ssa.Func, name string) *Function {
	signature := &ir.Signature{Name: name, Receiver: f.IsMethod()}
	if !f.Generic() {
		signature.Params, signature.Results = fields(f.Signature().Params()), fields(f.Signature().Results())
	}
	return &Function{Name: name, Signature: signature, Go: f, workspace: w}
}

func fields(tuple *types.Tuple) []ir.Field {
	var fields []ir.Field
	for v := range tuple.Variables() {
		fields = append(fields, ir.Field{Name: v.Name(), Type: ssa.TypeOf(v.Type())})
	}
	return fields
}

// FromJava wraps a method of library.
func FromJava(library *jvm.Library, method *jvm.Method, name string) *Function {
	return &Function{Name: name, Signature: method.Signature(), method: method, library: library}
}

func fromStore(unit *store.Unit, stored store.Function, name string) (*Function, error) {
	for _, source := range unit.Sources {
		testcache.Watch(source.Path)
	}
	if err := unit.Stale(); err != nil {
		return nil, err
	}
	program, err := unit.Program()
	if err != nil {
		return nil, err
	}
	return &Function{Name: name, Signature: program.Procs[stored.Proc].Signature, unit: unit, stored: stored}, nil
}

// Abstracted is f, to be translated by plan when it is the first of two that are compared.
func (f *Function) Abstracted(plan abstract.Plan) *Function {
	planned := *f
	planned.plan = &plan
	return &planned
}

// FieldChanges names the struct fields in which two versions of some types differ.
type FieldChanges struct {
	Unpaired []string // only one version has them
	Retyped  []string
}

// WithSignature is f with types that cover another version's too, which differ from its own by changes.
func (f *Function) WithSignature(signature *ir.Signature, changes FieldChanges) *Function {
	widened := *f
	widened.Signature, widened.FieldChanges = signature, changes
	return &widened
}

// CanAbstract reports whether the frontend of a and b can tell what code they share.
func CanAbstract(a, b *Function) bool {
	return a.Go != nil && b.Go != nil || a.library != nil && b.library != nil && a.library.SharesCodeWith(b.library)
}

// Workspace is where f was found, if it is Go source.
func (f *Function) Workspace() *ssa.Workspace { return f.workspace }

// Method is f and its library, if it was read from a class file.
func (f *Function) Method() (*jvm.Method, *jvm.Library) { return f.method, f.library }

// Stored is f and its file, if pequod-gen stored it.
func (f *Function) Stored() (*store.Unit, store.Function) { return f.unit, f.stored }

// IsCurrentGo reports whether f is Go source of the work tree, so that expressions can use its types as they are.
func (f *Function) IsCurrentGo() bool { return f.Go != nil && f.workspace.Config().Version == "" }

// IsGeneric reports whether f needs type arguments.
func (f *Function) IsGeneric() bool { return f.Go != nil && f.Go.Generic() }

// Call spells a call of f, leaving out any JVM parameter types from its name.
func (f *Function) Call(args []string) string {
	name := f.Name
	if f.Signature.JVM {
		name, _, _ = strings.Cut(name, "(")
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}

// FullName tells f from any other function that the same short name fits.
func (f *Function) FullName() string {
	switch {
	case f.Go != nil:
		return f.Go.Package().Path() + "." + f.Go.Name()
	case f.method != nil:
		return f.method.Name()
	case f.unit.Pin != "":
		return f.stored.Class + "." + f.stored.Name + "@" + f.unit.Pin
	}
	return f.stored.Name
}

// List spells functions in full.
func List(functions []*Function) string {
	var full []string
	for _, f := range functions {
		full = append(full, f.FullName())
	}
	return strings.Join(full, ", ")
}

// Placeholder is the procedure by which Go code calls a function that is not Go source. [Translate] binds it.
func (f *Function) Placeholder() string { return "placeholder " + f.FullName() }
