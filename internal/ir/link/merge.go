package link

import (
	"cmp"
	"maps"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Merge joins two unlinked programs, which may be two versions of one, and changes neither.
//
// Procedures of one name are shared if they and all that they call are the same; a procedure with
// no body is known by its name and sorts. Otherwise the one from other gets suffix after its name, as
// does a static object whose content differs. names gives the new name of each of other's procedures.
func Merge(base, other *ir.Program, suffix string) (merged *ir.Program, names map[string]string) {
	r := &renamer{statics: changedStatics(base, other, suffix), procs: map[string]string{}}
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
	merged.Types = union(base.Types, other.Types, versionOf)
	merged.Assumptions = union(base.Assumptions, other.Assumptions, func(s string) string { return s })
	return merged, r.procs
}

// A typeVersion is the same for two types that an interface holds alike.
type typeVersion struct {
	id  string
	box *ir.Ctor
}

func versionOf(t *ir.Type) typeVersion { return typeVersion{t.ID, memory.BoxCtor(t)} }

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
// What one program fixes and the other leaves out is zero there.
func changedStatics(base, other *ir.Program, suffix string) map[*ir.Term]*ir.Term {
	inBase, inOther := staticsOf(base), staticsOf(other)
	objects := slices.SortedFunc(maps.Keys(inOther), func(a, b *ir.Term) int { return cmp.Compare(a.Hash(), b.Hash()) })
	renamed, taken := map[*ir.Term]*ir.Term{}, map[*ir.Term]bool{}
	for before := -1; before != len(renamed); {
		before = len(renamed)
		for _, object := range objects {
			contents := inOther[object]
			known, shared := inBase[object]
			if renamed[object] != nil || !shared || maps.Equal(known, contents) && !mentions(renamed, slices.Collect(maps.Values(known))...) {
				continue
			}
			fresh := twin(object, suffix)
			for inBase[fresh] != nil || inOther[fresh] != nil || taken[fresh] {
				fresh = twin(fresh, suffix)
			}
			renamed[object], taken[fresh] = fresh, true
		}
	}
	return renamed
}

// A slot is the part of a static object that is in one region.
type slot struct {
	region *ir.Region
	key    *ir.Term
}

// staticsOf gives the slots that are not zero of each static object that program fixes or refers to.
func staticsOf(program *ir.Program) map[*ir.Term]map[slot]*ir.Term {
	statics := map[*ir.Term]map[slot]*ir.Term{}
	add := func(object *ir.Term) {
		if statics[object] == nil {
			statics[object] = map[slot]*ir.Term{}
		}
	}
	var terms []*ir.Term
	for _, fixed := range program.Fixed {
		object := objectOf(fixed.Key)
		if add(object); fixed.Content != ir.Zero(fixed.Content.Sort) {
			statics[object][slot{fixed.Region, fixed.Key}] = fixed.Content
		}
		terms = append(terms, fixed.Content)
	}
	for _, proc := range program.Procs {
		terms = append(terms, proc.Terms()...)
	}
	for _, t := range ir.Subterms(terms...) {
		if t.Op == ir.OpMake && t.Ctor.Kind == ir.Static {
			add(t)
		}
	}
	return statics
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
