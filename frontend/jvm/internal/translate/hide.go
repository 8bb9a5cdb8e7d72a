package translate

import (
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/delta"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/abstract"
)

// A hiding applies a plan: it leaves out the callees that are the same in the other version, with all that they reach.
type hiding struct {
	abstract.Plan
	reached map[string]bool // the changed methods that what it has left out may come to
}

// hidden returns a unit that stands for c without its code, or nil if the plan does not allow that.
func (a *assembly) hidden(c callee) *unit {
	m := c.method
	if a.hiding == nil || a.Owner(m.Class).Builtin || slices.Contains(a.roots, m) || !a.IsFollowed(m) || linker.IsGenerated(m) {
		return nil
	}
	name := abstract.HiddenPrefix + uniqueName(m)
	if a.hiding.Open[name] || a.isChanged(m) || a.isSmall(m, a.hiding.Spelled) || !a.leansOn(m) {
		return nil
	}
	return a.cached(unitKey{c.name, "hidden"}, func() *unit {
		b, params := a.newBuilder(c.name, linker.Pos(m, 0), frames.InputNames(m), m.Inputs(), m.Result)
		b.unit.classes = append(b.unit.classes, a.Owner(m.Class))
		b.ret(b.callOutsideAs(name, m, ir.Outside{Memory: true, Unsupported: m.String() + " is the same on both sides, and was not looked into"}, params))
		return b.mustFinish()
	})
}

// leansOn notes the changed methods that some methods may come to, and reports whether the plan allows for them all.
func (a *assembly) leansOn(methods ...*cf.Method) bool {
	var changed []string
	for m := range a.Reach(methods...) {
		if !a.isChanged(m) && !a.hiding.Differing[m.String()] {
			continue
		}
		if !a.hiding.Hopeful && !a.hiding.Accounted[m.String()] {
			return false
		}
		changed = append(changed, m.String())
	}
	for _, name := range changed {
		a.hiding.reached[name] = true
	}
	return true
}

// noteCallbacks takes account of the methods that hidden code may run on the objects that it is given.
// Those of a class that only one version has need none: no object of the other is like its instances.
func (a *assembly) noteCallbacks() {
	if !slices.ContainsFunc(a.units, func(u *unit) bool { return slices.ContainsFunc(u.procs, abstract.IsHidden) }) {
		return
	}
	a.hiding.Hopeful = true // the asker sees what it rests on
	for _, class := range a.kindClasses() {
		if a.other == nil {
			return
		}
		if _, err := a.other.Class(class.Name); err == nil {
			a.leansOn(linker.Callbacks(class)...)
		}
	}
}

// isChanged reports whether a method's own code differs in the other version. A lambda's or an accessor's counts as its maker's.
func (t *Translator) isChanged(m *cf.Method) bool {
	if t.other == nil || t.Owner(m.Class).Builtin || delta.IsPart(m) && !m.Flags.Has(cf.Bridge) {
		return false
	}
	changed, known := t.changed[m]
	if !known {
		changed = t.differsFromTwin(m)
		t.changed[m] = changed
	}
	return changed
}

func (t *Translator) differsFromTwin(m *cf.Method) bool {
	var twin *cf.Method
	class, err := t.other.Class(m.Class.Name)
	if err == nil {
		twin = class.Method(m.Name, m.Descriptor)
	}
	if m.Name == "<clinit>" && t.Effects(t.Owner(m.Class)).OnlySetsUp() && (twin == nil || t.other.Effects(class).OnlySetsUp()) {
		return false // what it sets up counts as part of the methods that read it
	}
	return twin == nil || t.version.Digest(m) != t.other.version.Digest(twin) || slices.ContainsFunc(t.Mentions(m), t.hasMoved)
}

// hasMoved reports whether a class has other supertypes or constants in the other version.
func (t *Translator) hasMoved(class *hierarchy.Class) bool {
	twin, err := t.other.Class(class.Name)
	sameName := func(f, g *cf.Field) bool { return f.Name == g.Name }
	return err == nil && (class.Super != twin.Super || !slices.Equal(class.Interfaces, twin.Interfaces) || !slices.EqualFunc(class.Constants(), twin.Constants(), sameName))
}

// isSmall reports whether a method, with all that it calls on the class path, has at most so many instructions.
func (t *Translator) isSmall(m *cf.Method, most int) bool {
	queue := []*cf.Method{m}
	for i := 0; i < len(queue) && most >= 0; i++ {
		most -= sizeOf(queue[i])
		for _, used := range t.Uses(queue[i]) {
			queue = appendNew(queue, used)
		}
	}
	return most >= 0
}

func sizeOf(m *cf.Method) (size int) {
	code, err := m.Code()
	if err != nil {
		return 0
	}
	for at, in := range code.Instructions {
		if size++; in.Jumps() && in.Target <= at {
			size += abstract.LoopSize
		}
	}
	return size
}
