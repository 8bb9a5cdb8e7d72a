package names

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/abstract"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/sys/phase"
	"github.com/pequod-go/pequod/internal/sys/testcache"
)

// A Translation is the IR of all the functions of one question.
type Translation struct {
	Program *ir.Program // not linked; the caller may add to it
	// Findings are set if the first function came with a plan.
	Findings abstract.Findings
	procs    map[*Function]string
}

// Proc is the source-level procedure of a function that was translated.
func (t *Translation) Proc(f *Function) *ir.Proc { return t.Program.Procs[t.procs[f]] }

// Adopt makes a function of a procedure that has a signature. It can be called, but not replayed.
func (t *Translation) Adopt(proc *ir.Proc) *Function {
	f := &Function{Name: proc.Signature.Name, Signature: proc.Signature}
	t.procs[f] = proc.Name
	return f
}

// Translate gives each frontend all of its functions at once, since dynamic calls are resolved over a whole program.
func Translate(ctx context.Context, functions []*Function) (*Translation, error) {
	defer phase.Start(ctx, phase.Translate)()
	t := &Translation{Program: ir.NewProgram(), procs: map[*Function]string{}}
	if slices.ContainsFunc(functions, func(f *Function) bool { return f.unit != nil && f.unit.Pin != "" && f.unit.Edition == 0 }) {
		ctx = ssa.InFirstEdition(ctx)
	}
	var pins, others []ir.Global
	for pending := slices.Clone(functions); len(pending) > 0; {
		first := pending[0]
		together := func(f *Function) bool { return f.library == first.library && f.unit == first.unit }
		group := slices.DeleteFunc(slices.Clone(pending), func(f *Function) bool { return !together(f) })
		pending = slices.DeleteFunc(pending, together)

		program, procs, err := t.translateGroup(ctx, group, functions)
		if err != nil {
			return nil, err
		}
		if first.unit != nil && first.unit.Pin != "" {
			pins = append(pins, program.Globals...)
		} else {
			others = append(others, program.Globals...)
		}
		var renamed map[string]string
		t.Program, renamed = link.Merge(t.Program, program, fmt.Sprint("@", len(t.procs)))
		for i, f := range group {
			t.procs[f] = renamed[procs[i]]
		}
	}
	t.Program = withRenamesMarked(t.Program, pins, others)
	t.bindPlaceholders()
	return t, nil
}

func (t *Translation) translateGroup(ctx context.Context, group, all []*Function) (program *ir.Program, procs []string, err error) {
	switch first := group[0]; {
	case first.unit != nil:
		for _, f := range group {
			procs = append(procs, f.stored.Proc)
		}
		program, err = first.unit.Program()
	case first.library != nil:
		return t.translateJava(ctx, group, all)
	default:
		return t.translateGo(ctx, group)
	}
	return program, procs, err
}

func (t *Translation) translateGo(ctx context.Context, group []*Function) (program *ir.Program, names []string, err error) {
	var funcs []*ssa.Func
	for _, f := range group {
		funcs = append(funcs, f.Go)
	}
	var procs []*ir.Proc
	if plan := group[0].plan; plan != nil {
		procs, program, t.Findings, err = ssa.TranslateAbstractly(ctx, *plan, funcs...)
	} else {
		procs, program, err = ssa.Translate(ctx, funcs...)
	}
	if err != nil {
		return nil, nil, err
	}
	for _, proc := range procs {
		names = append(names, proc.Name)
	}
	watchSources(program)
	return program, names, nil
}

// watchSources is needed because a function that only a string names is not in the test binary, which an edit then leaves the same.
func watchSources(program *ir.Program) {
	watched := map[string]bool{}
	for _, proc := range program.Procs {
		if file := proc.Pos.File; testing.Testing() && filepath.IsAbs(file) && !watched[file] {
			watched[file] = true
			testcache.Watch(file)
		}
	}
}

func (t *Translation) bindPlaceholders() {
	bound := map[string]string{}
	for f, proc := range t.procs {
		if f.Go == nil {
			bound[f.Placeholder()] = proc
		}
	}
	if len(bound) > 0 {
		t.Program = link.Redirect(t.Program, bound)
	}
}

// TypeArguments is "[int]" for an instance such as Max[int], and "" for other functions.
func (f *Function) TypeArguments() string {
	if f.Go == nil {
		return ""
	}
	name := f.Go.Name()
	if open := strings.Index(name, "["); open >= 0 {
		return name[open : strings.LastIndex(name, "]")+1]
	}
	return ""
}
