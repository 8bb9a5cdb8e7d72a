package translate

import (
	"context"
	"fmt"
	"maps"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
)

// How much one program may hold. Methods further from its roots are outside calls, and further classes are unknown ones.
const (
	mostMethods    = 200 // that lie on the class path or, as many again, in the JDK
	methodsPerRoot = 5   // on top of those
	mostInputKinds = 48
)

// An assembly gathers the units that some roots reach, nearest first.
type assembly struct {
	*Translator
	roots   []*cf.Method
	hiding  *hiding // nil if all is translated
	queue   []callee
	reached map[string]bool
	units   []*unit
	methods []*cf.Method // those on the class path
	fromJDK int
	full    bool // it has no room for more methods

	lates     map[string]*late
	lateUnits map[string]*unit
	kinds     map[string]kind
	inputs    map[*ir.Type]bool
	crowded   bool // some class is not among the kinds, so an object of unknown class need not be a stub
	unlisted  bool // and may be one that the code makes

	// stop, if set, ends the work early at a unit for which it holds.
	stop    func(*unit) bool
	stopped *unit
}

func (t *Translator) newAssembly(roots []*cf.Method) *assembly {
	a := &assembly{
		Translator: t, roots: roots, reached: map[string]bool{},
		lates: map[string]*late{}, lateUnits: map[string]*unit{}, kinds: map[string]kind{}, inputs: map[*ir.Type]bool{},
	}
	for _, m := range roots {
		a.reach(t.root(m))
		for _, param := range t.RootSignature(m).Params {
			a.admitInput(param.Type)
		}
	}
	return a
}

func (a *assembly) reach(c callee) {
	if !a.reached[c.name] {
		a.reached[c.name], a.queue = true, append(a.queue, c)
	}
}

func (a *assembly) addKind(k kind) {
	switch _, known := a.kinds[k.String()]; {
	case known:
	case a.full || !a.isComplete(k.class):
		a.crowded, a.unlisted = true, true
	default:
		a.kinds[k.String()] = k
	}
}

// admitInput makes known the classes that a value of type t, and whatever it refers to, may have.
func (a *assembly) admitInput(t *ir.Type) {
	for queue := []*ir.Type{t}; len(queue) > 0; queue = queue[1:] {
		t := queue[0]
		if a.inputs[t] || !t.IsJava() {
			continue
		}
		if len(a.inputs) == mostInputKinds {
			a.crowded = true
			return
		}
		if a.inputs[t] = true; t.Java != ir.JavaAbstract {
			a.addKind(kind{class: a.Described(t)})
		}
		if queue = append(queue, t.Subtypes...); t.Elem != nil {
			queue = append(queue, t.Elem)
		}
		for _, f := range t.Fields {
			queue = append(queue, f.Type)
		}
	}
}

func (a *assembly) run(ctx context.Context) error {
	for changed := true; changed && a.stopped == nil; changed = a.buildLates() {
		for ; len(a.queue) > 0 && a.stopped == nil; a.queue = a.queue[1:] {
			if err := ctx.Err(); err != nil {
				return err
			}
			u := a.unitOf(a.queue[0])
			a.units = append(a.units, u)
			a.absorb(u)
		}
	}
	return nil
}

func (a *assembly) unitOf(c callee) *unit {
	m, owner := c.method, a.Owner(c.method.Class)
	// The code of a JDK class that is otherwise opaque is read when a user asks about it.
	asked := m.HasCode() && !model.IsReplaced(owner) && slices.ContainsFunc(a.roots, func(root *cf.Method) bool {
		return root == m || root.Class == m.Class && m.IsStatic()
	})
	if u := a.hidden(c); u != nil {
		a.methods = append(a.methods, m)
		return u
	}
	count := 0
	switch {
	case !a.IsFollowed(m) && !asked:
		return a.outside(c, "")
	case !owner.Builtin:
		a.methods = append(a.methods, m)
		count = len(a.methods)
	case !model.Owns(m.Class):
		a.fromJDK++
		count = a.fromJDK
	}
	if count > mostMethods+methodsPerRoot*len(a.roots) {
		a.full = true
		return a.outside(c, fmt.Sprintf("%s is beyond the %d or so methods that one question may reach", m, mostMethods))
	}
	return a.body(c)
}

func (a *assembly) absorb(u *unit) {
	if a.stop != nil && a.stopped == nil && a.stop(u) {
		a.stopped = u
	}
	for _, c := range u.callees {
		a.reach(c)
	}
	for _, l := range u.lates {
		if l.calls || a.stop == nil { // a search for gaps finds none in a query
			a.lates[l.name] = l
		}
	}
	for _, k := range u.kinds {
		a.addKind(k)
	}
	for _, f := range u.globals {
		a.admitInput(a.FieldType(f))
	}
	for _, o := range u.objects {
		if o.Lambda != nil {
			a.addKind(a.lambdaKind(o.Lambda))
		} else {
			a.addKind(kind{class: a.Described(a.Type(o.Type))})
		}
	}
}

// buildLates makes the late procedures for the kinds known so far, and reports whether any changed.
func (a *assembly) buildLates() (changed bool) {
	all := sortedValues(a.kinds)
	below := map[cf.Type][]kind{}
	for _, l := range sortedValues(a.lates) {
		kinds, ok := below[l.static]
		if !ok {
			kinds = slices.DeleteFunc(slices.Clone(all), func(k kind) bool { return !a.isA(k, l.static) })
			below[l.static] = kinds
		}
		if a.stopped != nil {
			break
		}
		if u := a.cached(unitKey{l.name, fmt.Sprint(kinds)}, func() *unit { return l.build(kinds) }); u != a.lateUnits[l.name] {
			a.lateUnits[l.name], changed = u, true
			a.absorb(u)
		}
	}
	return changed
}

func sortedValues[V any](m map[string]V) []V {
	values := make([]V, 0, len(m))
	for _, key := range slices.Sorted(maps.Keys(m)) {
		values = append(values, m[key])
	}
	return values
}
