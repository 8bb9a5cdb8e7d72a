package names

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/replay"
	"github.com/pequod-go/pequod/internal/scratch"
	"github.com/pequod-go/pequod/internal/store"
)

// A Locator finds the compiled code of functions, for one replay. The zero Locator is ready, and must be closed.
type Locator struct {
	builds   map[*ssa.Workspace]*replay.GoBuild
	compiled map[*store.Unit]*scratch.Folder
}

// Locate says where to run f, whose procedure is proc.
func (l *Locator) Locate(ctx context.Context, f *Function, proc string) (replay.Func, error) {
	switch {
	case f.Go != nil:
		return replay.Func{Proc: proc, Go: l.build(f.workspace), Package: f.Go.Package().Path(), Member: goMember(f)}, nil
	case f.method != nil:
		return replay.Func{Proc: proc, ClassPath: f.library.ClassPath(), Package: f.method.Class(), Member: f.method.Member(), Descriptor: f.method.Descriptor()}, nil
	case f.unit.Pin != "":
		return replay.Func{}, errors.New("a pin holds no code to compile")
	}
	classPath, err := l.classPath(ctx, f.unit)
	return replay.Func{Proc: proc, ClassPath: classPath, Package: f.stored.Class, Member: f.stored.Member, Descriptor: f.stored.Descriptor}, err
}

func goMember(f *Function) string {
	name := f.Go.Name()
	if dot := strings.LastIndex(name, "."); f.Signature.Receiver && f.Signature.Params[0].Type.Kind == ir.PointerType {
		return fmt.Sprintf("(*%s)%s", name[:dot], name[dot:])
	}
	return name
}

func (l *Locator) build(w *ssa.Workspace) *replay.GoBuild {
	if l.builds == nil {
		l.builds = map[*ssa.Workspace]*replay.GoBuild{}
	}
	if l.builds[w] == nil {
		config := w.Config()
		l.builds[w] = &replay.GoBuild{Dir: config.Dir, Flags: w.BuildFlags(), Env: config.Env, Overlay: config.Overlay}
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
		folder, err := scratch.New()
		if err != nil {
			return nil, err
		}
		if err := jvm.Compile(ctx, sources, unit.ClassPath, folder.Path); err != nil {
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
