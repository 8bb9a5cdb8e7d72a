package link

import (
	"maps"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// Merge joins two unlinked programs, which may be two versions of one, and changes neither.
//
// Procedures of one name are shared if they and all that they call are the same; a procedure with
// no body is known by its name and sorts. Otherwise the one from other gets suffix after its name, as
// does a static object whose content differs. names gives the new name of each of other's procedures.
func Merge(base, other *ir.Program, suffix string) (merged *ir.Program, names map[string]string) {
	r := &renamer{statics: changedStatics(base.Fixed, other.Fixed, suffix), procs: map[string]string{}}
	for name := range other.Procs {
		r.procs[name] = name
	}
	for _, name := range changedProcs(base, other, r.statics) {
		renamed := name + suffix
		for base.Procs[renamed] != nil || other.Procs[renamed] != nil {
			renamed += "'"
		}
		r.procs[name] = renamed
	}
	r.Replace = r.replace

	merged = &ir.Program{Procs: map[string]*ir.Proc{}}
	maps.Copy(merged.Procs, base.Procs)
	for name, proc := range other.Procs {
		if base.Procs[r.procs[name]] == nil {
			renamed := *proc
			renamed.Name = r.procs[name]
			rewrite(&renamed, &r.Rewriter)
			merged.Add(&renamed)
		}
	}
	fixed := slices.Clone(other.Fixed)
	for i, entry := range fixed {
		fixed[i].Key, fixed[i].Content = r.Term(entry.Key), r.Term(entry.Content)
	}
	merged.Fixed = union(base.Fixed, fixed, func(f ir.Fixed) ir.Fixed { return f })
	merged.Globals = union(base.Globals, other.Globals, func(g ir.Global) string { return g.Name })
	merged.Types = union(base.Types, other.Types, func(t *ir.Type) string { return t.ID })
	merged.Assumptions = union(base.Assumptions, other.Assumptions, func(s string) string { return s })
	return merged, r.procs
}

func union[E any, K comparable](a, b []E, key func(E) K) []E {
	seen := map[K]bool{}
	return slices.DeleteFunc(slices.Concat(a, b), func(e E) bool {
		repeated := seen[key(e)]
		seen[key(e)] = true
		return repeated
	})
}

type renamer struct {
	ir.Rewriter
	statics map[*ir.Term]*ir.Term
	procs   map[string]string
}

func (r *renamer) replace(t *ir.Term) *ir.Term {
	if t.Op == ir.OpCall && r.procs[t.Name] != "" {
		return ir.Call(r.procs[t.Name], r.Terms(t.Args)...)
	}
	return r.statics[t]
}

// changedStatics renames the static objects that other fixes differently, or to refer to one that it does.
func changedStatics(base, other []ir.Fixed, suffix string) map[*ir.Term]*ir.Term {
	contents, taken := map[ir.Fixed]*ir.Term{}, map[*ir.Term]bool{}
	for _, fixed := range base {
		contents[ir.Fixed{Region: fixed.Region, Key: fixed.Key}] = fixed.Content
		taken[objectOf(fixed.Key)] = true
	}
	for _, fixed := range other {
		taken[objectOf(fixed.Key)] = true
	}
	renamed := map[*ir.Term]*ir.Term{}
	for before := -1; before != len(renamed); {
		before = len(renamed)
		for _, fixed := range other {
			object, known := objectOf(fixed.Key), contents[ir.Fixed{Region: fixed.Region, Key: fixed.Key}]
			if renamed[object] != nil || known == nil || known == fixed.Content && !mentions(renamed, known) {
				continue
			}
			fresh := twin(object, suffix)
			for taken[fresh] {
				fresh = twin(fresh, suffix)
			}
			renamed[object], taken[fresh] = fresh, true
		}
	}
	return renamed
}

// twin is another address like object. A JVM object keeps its class, and takes the next number, as those are drawn far apart.
func twin(object *ir.Term, suffix string) *ir.Term {
	ctor, fields := object.Ctor, slices.Clone(object.Args)
	if ctor.Kind == ir.Object {
		fields[0] = ir.Minus(fields[0], ir.Int(ir.I64, 1))
	} else {
		ctor = ir.NewCtor(ctor.Name+suffix, ctor.Kind, ctor.Fields...)
	}
	return ir.Make(ctor, fields...)
}

func mentions(objects map[*ir.Term]*ir.Term, terms ...*ir.Term) bool {
	return len(objects) > 0 && slices.ContainsFunc(ir.Subterms(terms...), func(t *ir.Term) bool { return objects[t] != nil })
}

// changedProcs lists the procedures of other that do not mean what base's of the same name do.
func changedProcs(base, other *ir.Program, statics map[*ir.Term]*ir.Term) []string {
	var changed []string
	callers := map[string][]string{}
	for _, name := range other.Names() {
		old, proc := base.Procs[name], other.Procs[name]
		switch {
		case old == nil:
		case !sameCode(old, proc) || mentions(statics, proc.Terms()...):
			changed = append(changed, name)
		default:
			for _, callee := range proc.Callees() {
				callers[callee] = append(callers[callee], name)
			}
		}
	}
	for i := 0; i < len(changed); i++ {
		callee := changed[i]
		changed = append(changed, callers[callee]...)
		delete(callers, callee)
	}
	slices.Sort(changed)
	return slices.Compact(changed)
}

// sameCode compares two procedures, but for their positions and their parameters' names.
func sameCode(a, b *ir.Proc) bool {
	sameSort := func(x, y *ir.Term) bool { return x.Sort == y.Sort }
	if !slices.EqualFunc(a.Params, b.Params, sameSort) || !slices.EqualFunc(a.Results, b.Results, sameSort) {
		return false
	}
	if a.Outside != nil || b.Outside != nil {
		return a.Outside != nil && b.Outside != nil && a.Outside.Memory == b.Outside.Memory
	}
	a, b = a.WithoutLines(), b.WithoutLines()
	terms := b.Terms()
	if !slices.Equal(a.Params, b.Params) {
		terms = ir.Substitution(b.Params, a.Params).Terms(terms)
	}
	return slices.Equal(a.Terms(), terms) && slices.EqualFunc(a.Steps, b.Steps, func(x, y ir.Step) bool { return x.Kind == y.Kind })
}

// Redirect returns program with each call of a procedure in to made to the one that it maps to.
func Redirect(program *ir.Program, to map[string]string) *ir.Program {
	if len(to) == 0 {
		return program
	}
	r := &renamer{procs: to}
	r.Replace = r.replace
	redirected := *program
	redirected.Procs = maps.Clone(program.Procs)
	for _, proc := range program.Procs {
		if slices.ContainsFunc(proc.Steps, func(s ir.Step) bool { return s.Kind == ir.CallStep && to[s.Term.Name] != "" }) {
			copied := *proc
			rewrite(&copied, &r.Rewriter)
			redirected.Add(&copied)
		}
	}
	return &redirected
}
