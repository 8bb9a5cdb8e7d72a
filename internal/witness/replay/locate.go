package replay

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/source/store"
	"github.com/pequod-go/pequod/internal/sys/jdk"
	"github.com/pequod-go/pequod/internal/sys/scratch"
)

// A Locator finds the compiled code of functions, for one replay or many. The zero Locator is ready, and must be closed.
type Locator struct {
	builds   map[*ssa.Workspace]*GoBuild
	compiled map[*store.Unit]*scratch.Folder
}

// Locate says where to run f, whose procedure is proc.
func (l *Locator) Locate(ctx context.Context, f *names.Function, proc string) (Func, error) {
	method, library := f.Method()
	unit, stored := f.Stored()
	switch {
	case f.Applies != nil && len(f.Applies.Function.Signature.Results) > 1:
		return Func{}, errors.New("a function that is returned beside an error is not replayed")
	case f.Applies != nil:
		located, err := l.Locate(ctx, f.Applies.Function, proc)
		located.Then, located.Repeats = applications(f.Applies), f.Applies.Repeats
		return located, err
	case f.Go != nil:
		return Func{Proc: proc, Go: l.build(f.Workspace()), Package: f.Go.Package().Path(), Member: goMember(f)}, nil
	case method != nil:
		return Func{Proc: proc, ClassPath: library.ClassPath(), Package: method.Class(), Member: method.Member(), Descriptor: method.Descriptor()}, nil
	case unit == nil:
		return Func{}, errors.New("it is called through a conversion of its types")
	case unit.Pin != "":
		return Func{}, errors.New("a pin holds no code to compile")
	}
	classPath, err := l.classPath(ctx, unit)
	return Func{Proc: proc, ClassPath: classPath, Package: stored.Class, Member: stored.Member, Descriptor: stored.Descriptor}, err
}

// Locate says where to run f, whose procedure is proc, so that the builds can be shared.
func (b *Builds) Locate(ctx context.Context, f *names.Function, proc string) (Func, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.locator.Locate(ctx, f, proc)
}

func applications(applies *names.Applies) (then []Application) {
	signature := applies.Function.Signature
	for _, call := range applies.Calls[:len(applies.Calls)-applies.Repeats+1] {
		t := signature.Results[0].Type
		if then = append(then, Application{t, call.Method}); call.Method != "" {
			t = t.Methods[0].Type
		}
		signature = t.Signature
	}
	return then
}

func goMember(f *names.Function) string {
	name := f.Go.Name()
	if dot := strings.LastIndex(name, "."); f.Signature.Receiver && f.Signature.Params[0].Type.Kind == ir.PointerType {
		return fmt.Sprintf("(*%s)%s", name[:dot], name[dot:])
	}
	return name
}

func (l *Locator) build(w *ssa.Workspace) *GoBuild {
	if l.builds == nil {
		l.builds = map[*ssa.Workspace]*GoBuild{}
	}
	if l.builds[w] == nil {
		config := w.Config()
		l.builds[w] = &GoBuild{Dir: config.Dir, Flags: w.BuildFlags(), Env: config.Env, Overlay: config.Overlay}
	}
	return l.builds[w]
}

// classPath compiles the Java files that unit was made from, if there are any.
func (l *Locator) classPath(ctx context.Context, unit *store.Unit) ([]string, error) {
	var sources []string
	for _, source := range unit.Sources {
		if source.IsJava() {
			sources = append(sources, source.Path)
		}
	}
	if sources == nil {
		return unit.ClassPath, nil
	}
	if l.compiled[unit] == nil {
		installed, err := jdk.Find()
		if err != nil {
			return nil, err
		}
		installed.Encoding = unit.Encoding()
		folder, err := scratch.New()
		if err != nil {
			return nil, err
		}
		if err := installed.Compile(ctx, sources, unit.ClassPath, folder.Path); err != nil {
			folder.Close()
			return nil, err
		}
		if l.compiled == nil {
			l.compiled = map[*store.Unit]*scratch.Folder{}
		}
		l.compiled[unit] = folder
	}
	return slices.Concat([]string{l.compiled[unit].Path}, unit.ClassPath), nil
}

// Close removes what was compiled.
func (l *Locator) Close() {
	for _, folder := range l.compiled {
		folder.Close()
	}
}
