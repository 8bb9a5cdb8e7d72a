package translate

import (
	"cmp"
	"context"
	"maps"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/abstract"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Program translates roots and what they reach. It also returns the jars and class files that it read from the class path.
func (t *Translator) Program(ctx context.Context, roots []*cf.Method) (*ir.Program, []string, error) {
	return t.newAssembly(roots).program(ctx)
}

// AbstractProgram is like Program, but leaves out what a plan allows.
func (t *Translator) AbstractProgram(ctx context.Context, plan abstract.Plan, roots []*cf.Method) (*ir.Program, abstract.Findings, error) {
	if plan.ByBehaviour {
		t = t.behavioural()
	}
	a := t.newAssembly(roots)
	a.hiding = &hiding{Plan: plan, reached: map[string]bool{}}
	program, _, err := a.program(ctx)
	a.noteCallbacks()
	reached := slices.Sorted(maps.Keys(a.hiding.reached))
	return program, abstract.Findings{Called: reached, Reached: reached, UnmatchedClosures: a.hasUnmatchedFunctions()}, err
}

func (a *assembly) program(ctx context.Context) (*ir.Program, []string, error) {
	t, roots := a.Translator, a.roots
	if err := a.run(ctx); err != nil {
		return nil, nil, err
	}
	program := ir.NewProgram()
	classes, keeper := a.kindClasses(), a.finalKeeper()
	for _, u := range a.allUnits() {
		a.include(program, u, keeper)
		classes = append(classes, u.classes...)
	}
	for _, k := range sortedValues(a.kinds) {
		if k.lambda == nil {
			program.Types = append(program.Types, t.Type(k.class))
		}
	}
	var names []string
	details := t.detailsBeyond(a.callbacks()...)
	if a.unlisted {
		details = append(details, unlistedClasses, callsOut)
	}
	for _, m := range roots {
		names = append(names, t.ProcName(m))
		root := *program.Procs[t.ProcName(m)]
		root.Signature, root.Pos = t.RootSignature(m), linker.Pos(m, 0)
		root.Results = lookingAt(details, root.Results)
		program.Add(&root)
		classes = append(classes, t.Owner(m.Class))
	}
	program.Procs = ir.NewProgram(program.Reachable(names...)...).Procs // a late procedure may have dropped a case since
	return program, filesOf(classes), a.markHarm(ctx, program)
}

func (a *assembly) allUnits() []*unit { return slices.Concat(a.units, sortedValues(a.lateUnits)) }

func (a *assembly) kindClasses() (classes []*hierarchy.Class) {
	for _, k := range sortedValues(a.kinds) {
		if class, err := a.ClassOf(k.class); err == nil {
			classes = append(classes, class)
		}
	}
	return classes
}

func (a *assembly) include(program *ir.Program, u *unit, keeper *ir.Rewriter) {
	for _, proc := range u.procs {
		if proc.Outside != nil {
			if program.Procs[proc.Name] != nil {
				continue
			}
			own, outside := *proc, *proc.Outside
			outside.Stub = outside.Stub && !a.crowded && !a.hasFinalStranger(proc.Signature.Params[0].Type)
			own.Outside, proc = &outside, &own
		} else if len(u.outside) > 0 {
			proc = proc.Rewritten(keeper)
		}
		program.Add(proc)
	}
	for _, o := range u.objects {
		for _, fixed := range o.Fixed() {
			program.Fixed = appendNew(program.Fixed, fixed)
		}
	}
	for _, f := range u.globals {
		if !slices.ContainsFunc(program.Globals, func(g ir.Global) bool { return g.Name == f.String() }) {
			program.Globals = append(program.Globals, ir.Global{Name: f.String(), Type: a.FieldType(f), Address: memory.StaticField(a.Describe(f)).Pointer()})
		}
	}
	for _, assumption := range u.assumptions {
		program.Assumptions = appendNew(program.Assumptions, assumption)
	}
}

// hasFinalStranger reports whether an input may be an instance of t whose class is final and yet opaque. It is
// generated as a stub, but its methods are the JDK's, and cannot reply just as they please.
func (a *assembly) hasFinalStranger(t *ir.Type) bool {
	for input := range a.inputs {
		class, err := a.Class(a.Described(input).ClassName())
		if err == nil && model.IsOpaque(class) && class.Flags.Has(cf.Final) && a.IsSubtype(class.Type(), a.Described(t)) {
			return true
		}
	}
	return false
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

func filesOf(classes []*hierarchy.Class) []string {
	files := map[string]bool{}
	for _, class := range classes {
		for _, a := range class.Ancestors {
			if !a.Builtin {
				files[a.File()] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(files))
}

// A Gap is code that is not modelled.
type Gap struct {
	Own    bool // it is the method that was asked about, rather than one that it reaches
	Pos    ir.Pos
	Reason string
}

// FirstGap returns the nearest thing that m reaches and that is not modelled, or nil. A method of an input's unknown class is no gap.
func (t *Translator) FirstGap(ctx context.Context, m *cf.Method) (*Gap, error) {
	isGap := func(p *ir.Proc) bool { return p.Outside != nil && !p.Outside.Stub && !isMonitorCall(p) }
	a := t.newAssembly([]*cf.Method{m})
	a.stop = func(u *unit) bool { return slices.ContainsFunc(u.procs, isGap) }
	if err := a.run(ctx); err != nil || a.stopped == nil {
		return nil, err
	}
	proc := a.stopped.procs[slices.IndexFunc(a.stopped.procs, isGap)]
	own := a.stopped.gap != "" && (a.stopped == a.units[0] || a.stopped.procs[0].Name == t.calleeFor(m, false).name)
	return &Gap{own, proc.Pos, cmp.Or(proc.Outside.Unsupported, proc.Signature.Name+" is an outside call")}, nil
}
