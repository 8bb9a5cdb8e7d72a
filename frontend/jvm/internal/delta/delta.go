// Package delta finds what differs between two versions of some classes.
package delta

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/internal/ir/outline"
)

// A Comparison is an outline with the methods that its items stand for.
type Comparison struct {
	*outline.Change
	Methods map[*outline.Item][2]*cf.Method // the old and the new
	// Renumbered holds the names that mean one anonymous class in the old version and another in the new.
	Renumbered map[string]bool

	old, new *Version
	items    map[string]*outline.Item
}

// Compare outlines the change from old to new.
func Compare(ctx context.Context, old, new *Version) (*Comparison, error) {
	c := &Comparison{Methods: map[*outline.Item][2]*cf.Method{}, Renumbered: map[string]bool{}, old: old, new: new, items: map[string]*outline.Item{}}
	c.matchAnonymous()
	for side, v := range []*Version{old, new} {
		v.digests = map[*cf.Method]string{}
		for _, class := range v.Classes {
			for _, m := range class.Methods {
				if isListed(m) {
					c.enter(v.nameOf(m.Member()), side, m)
				}
			}
		}
	}
	twins, rerouted := map[string]*hierarchy.Class{}, map[[2]*cf.Method]bool{}
	for _, class := range new.Classes {
		twins[class.Name] = class
	}
	for _, class := range old.Classes {
		if twin := twins[old.aliased(class.Name)]; twin != nil && !class.Flags.Has(cf.Synthetic) {
			c.compareClasses(class, twin)
			c.compareInheritance(class, twin, rerouted)
		}
	}
	c.Change = &outline.Change{MayDispatch: mayDispatch}
	for _, name := range slices.Sorted(maps.Keys(c.items)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if item := c.items[name]; item.Kind != outline.Data {
			c.judge(item)
		}
		c.Items = append(c.Items, c.items[name])
	}
	return c, nil
}

func isListed(m *cf.Method) bool {
	makesConstant := m.Name == "<init>" && m.Class.Flags.Has(cf.Enum) // it shows in the static initialiser
	return !m.Flags.Has(cf.Abstract) && !IsPart(m) && !m.Class.Flags.Has(cf.Synthetic) && !makesConstant
}

func (c *Comparison) enter(name string, side int, m *cf.Method) *outline.Item {
	if c.items[name] == nil {
		c.items[name] = &outline.Item{Name: name, Private: true}
	}
	item := c.items[name]
	methods := c.Methods[item]
	methods[side] = m
	c.Methods[item] = methods
	*[]**outline.Place{&item.Old, &item.New}[side] = &outline.Place{Pos: linker.Pos(m, 0), Package: cf.DottedName(m.Class.Name), Member: m.Name}
	item.Private = item.Private && !m.Flags.Has(cf.Public|cf.Protected)
	item.Internal = item.Private
	return item
}

var lambdaNumber = regexp.MustCompile(`(lambda\$\w+)\$\d+`)

// matchAnonymous pairs anonymous classes by where they are written. Those that are left keep their numbers, if they can.
func (c *Comparison) matchAnonymous() {
	byBirthplace := func(v *Version) map[string][]*hierarchy.Class {
		classes := map[string][]*hierarchy.Class{}
		for _, class := range v.Classes {
			if place := v.Birthplace(class); place != "" {
				key := lambdaNumber.ReplaceAllString(place, "$1")
				classes[key] = append(classes[key], class)
			}
		}
		return classes
	}
	before, after, taken := byBirthplace(c.old), byBirthplace(c.new), map[string]bool{}
	matched := map[string]string{}
	for place, classes := range before {
		isNested := func(class *hierarchy.Class) bool {
			return numberedClass.MatchString(class.Name[:strings.LastIndexByte(class.Name, '$')])
		}
		if twins := after[place]; len(classes) == 1 && len(twins) == 1 && !isNested(classes[0]) {
			matched[classes[0].Name], taken[twins[0].Name] = twins[0].Name, true
		}
	}
	c.old.aliases = map[string]string{}
	for _, class := range c.old.Classes {
		twin := matched[class.Name]
		if twin == "" && taken[class.Name] {
			twin = class.Name + "$gone"
		}
		if twin != "" && twin != class.Name {
			c.old.aliases[class.Name], c.Renumbered[class.Name], c.Renumbered[twin] = twin, true, true
		}
	}
}

const startUpChanged = "what it does at start-up may have changed, and only methods that can be called are compared"

func (c *Comparison) judge(item *outline.Item) {
	before, after := c.Methods[item][0], c.Methods[item][1]
	for side, v := range []*Version{c.old, c.new} {
		if m := c.Methods[item][side]; m != nil && !v.Owner(m.Class).Builtin {
			c.addUses(item, v, m)
		}
	}
	latest := cmp.Or(after, before)
	if latest.Name == "<clinit>" {
		c.judgeInitialiser(item, before, after)
		return
	}
	isDispatched := len(latest.Annotations) > 0 || slices.Contains(serialHooks, latest.Name) || c.overrides(latest)
	item.IsDispatched = func() bool { return isDispatched }
	switch {
	case !item.InBoth():
		if c.isInBoth(latest.Class) {
			item.Doubt = c.doubtOnLoner(latest)
		}
	case c.old.aliased(before.Descriptor) != after.Descriptor || before.IsStatic() != after.IsStatic():
		item.Edited, item.Resigned = true, before.Result != after.Result
	case !item.Affected && !slices.Equal(annotationsOf(before.Annotations), annotationsOf(after.Annotations)):
		item.Doubt = annotationsChanged
	default:
		item.Edited = item.Doubt == "" && c.old.Digest(before) != c.new.Digest(after)
	}
}

// doubtOnLoner says how code that does not name m may notice that only one version of its class has it, or is empty.
func (c *Comparison) doubtOnLoner(m *cf.Method) string {
	switch {
	case slices.Contains(serialHooks, m.Name):
		return "serialization looks for a method of this name, and only one version has it"
	case len(annotationsOf(m.Annotations)) > 0:
		return "a framework may look for its annotations, and only one version has it"
	case c.ownerOf(m).Missing != nil && c.overrides(m) && m.Flags.Has(cf.Public|cf.Protected):
		return "only one version has it, and it may override a method of a supertype that is not on the class path"
	}
	return ""
}

func (c *Comparison) ownerOf(m *cf.Method) *hierarchy.Class {
	if class, err := c.new.Class(m.Class.Name); err == nil && class.Class == m.Class {
		return class
	}
	return c.old.Owner(m.Class)
}

var serialHooks = strings.Fields(`readObject writeObject readResolve writeReplace readObjectNoData`)

func (c *Comparison) addUses(item *outline.Item, v *Version, m *cf.Method) {
	used := v.Uses(m)
	if m.Name == "<clinit>" && m.Class.Flags.Has(cf.Enum) {
		for _, constructor := range slices.DeleteFunc(slices.Clone(used), isListed) {
			used = append(used, v.Uses(constructor)...)
		}
	}
	for _, callee := range used {
		if other := c.items[v.nameOf(callee.Member())]; other != nil && !slices.Contains(item.Uses, other) {
			item.Uses = append(item.Uses, other)
		}
	}
}

// judgeInitialiser passes one that only fills constants, which are in the digests of the methods that read them.
func (c *Comparison) judgeInitialiser(item *outline.Item, before, after *cf.Method) {
	item.Kind = outline.StartUp
	if !c.isInBoth(cmp.Or(after, before).Class) {
		return
	}
	valuesOf := func(v *Version, m *cf.Method) map[string]string {
		if m == nil {
			return map[string]string{}
		}
		return v.InitialValues(m)
	}
	isSame := item.InBoth() && c.old.Digest(before) == c.new.Digest(after) && c.sameConstructors(before.Class, after.Class)
	if isSame && len(item.Uses) == 0 {
		return
	}
	was, is := valuesOf(c.old, before), valuesOf(c.new, after)
	isAlike, class := was != nil && is != nil, cmp.Or(after, before).Class.Name
	for _, name := range slices.AppendSeq(slices.Collect(maps.Keys(was)), maps.Keys(is)) {
		old, new := c.old.field(class, name), c.new.field(class, name)
		isCompared := old != nil && new != nil && (old.Constant == nil || new.Constant == nil)
		isPrivateConstant := was[name] == "" && before != nil || is[name] == "" && after != nil
		isAlike = isAlike && (was[name] == is[name] || !isCompared || isPrivateConstant)
	}
	if isAlike {
		item.Uses = nil
	} else if !isSame {
		item.Doubt = startUpChanged
	}
}

func (v *Version) field(class, name string) *cf.Field {
	if owner, err := v.Class(class); err == nil {
		if at := slices.IndexFunc(owner.Fields, func(f *cf.Field) bool { return f.Name == name }); at >= 0 {
			return owner.Fields[at]
		}
	}
	return nil
}

func (c *Comparison) isInBoth(class *cf.Class) bool {
	_, before := c.old.Class(class.Name)
	_, after := c.new.Class(class.Name)
	return before == nil && after == nil
}

// sameConstructors compares those of an enum and of its constants' bodies, which have no items.
func (c *Comparison) sameConstructors(before, after *cf.Class) bool {
	digests := func(v *Version, enum *cf.Class) (all []string) {
		for _, class := range v.Classes {
			for _, m := range class.Methods {
				if m.Name == "<init>" && class.Flags.Has(cf.Enum) && class.Extends(enum.Name) {
					all = append(all, v.Digest(m))
				}
			}
		}
		return all
	}
	return !before.Flags.Has(cf.Enum) || slices.Equal(digests(c.old, before), digests(c.new, after))
}

// overrides reports whether a supertype of m's class may declare it too.
func (c *Comparison) overrides(m *cf.Method) bool {
	class := c.ownerOf(m)
	return !m.Flags.Has(cf.Static|cf.Private) && m.Name != "<init>" && (class.Missing != nil || slices.ContainsFunc(class.Ancestors[1:], func(a *hierarchy.Class) bool {
		return slices.ContainsFunc(a.Methods, func(other *cf.Method) bool { return other.Name == m.Name && len(other.Params) == len(m.Params) })
	}))
}

// mayDispatch takes any override that from can reach for one that its proof did not follow.
func mayDispatch(from, target *outline.Item) bool {
	if target == nil {
		return true
	}
	if target.IsDispatched == nil {
		return false
	}
	type state struct {
		item       *outline.Item
		dispatched bool
	}
	seen := map[state]bool{}
	for queue := []state{{from, false}}; len(queue) > 0; queue = queue[1:] {
		for _, used := range queue[0].item.Uses {
			next := state{used, queue[0].dispatched || used.IsDispatched != nil && used.IsDispatched()}
			if next == (state{target, true}) {
				return true
			}
			if !seen[next] {
				seen[next], queue = true, append(queue, next)
			}
		}
	}
	return false
}

func (c *Comparison) doubt(name string, class *hierarchy.Class, format string, args ...any) {
	if c.items[name] == nil {
		place := &outline.Place{Package: cf.DottedName(class.Name)}
		place.Pos.File, place.Pos.Line = class.SourcePath(), 1
		c.items[name] = &outline.Item{Name: name, Kind: outline.Data, Old: place, New: place}
	}
	c.items[name].Doubt = strings.TrimPrefix(c.items[name].Doubt+"; "+fmt.Sprintf(format, args...), "; ")
}
