package delta

import (
	"fmt"
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
)

const annotationsChanged = "its annotations changed, which reflection can see"

// remarks are the annotations that are kept at run time, yet are only there for compilers and readers.
var remarks = strings.Fields(`Ljava/lang/Deprecated; Ljava/lang/FunctionalInterface; Ljava/lang/SafeVarargs; Lkotlin/Metadata;
	Lkotlin/Deprecated; Ljavax/annotation/Nullable; Ljavax/annotation/Nonnull; Ljavax/annotation/CheckForNull;`)

func annotationsOf(all []string) []string {
	return slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(all), func(text string) bool {
		return slices.ContainsFunc(remarks, func(remark string) bool { return strings.HasPrefix(text, remark) })
	})))
}

// compareClasses doubts what has changed about a class that no verdict on a method would show.
func (c *Comparison) compareClasses(before, after *hierarchy.Class) {
	name := cf.DottedName(after.Name)
	if lost := supertypesOnlyOf(before, after, c.new); lost != nil {
		c.doubt(name, after, "it is no longer a %s, which instanceof and catch can see", strings.Join(lost, " or a "))
	}
	if gained := supertypesOnlyOf(after, before, c.old); gained != nil {
		c.doubt(name, after, "it is now a %s, which instanceof and catch can see", strings.Join(gained, " and a "))
	}
	if !slices.EqualFunc(before.Constants(), after.Constants(), func(f, g *cf.Field) bool { return f.Name == g.Name }) {
		c.doubt(name, after, "its constants changed")
	}
	if !slices.Equal(annotationsOf(before.Annotations), annotationsOf(after.Annotations)) {
		c.doubt(name, after, annotationsChanged)
	}
	for _, m := range before.Methods {
		twin := after.Method(m.Name, m.Descriptor)
		if twin != nil && !isListed(m) && !IsPart(m) && !slices.Equal(annotationsOf(m.Annotations), annotationsOf(twin.Annotations)) {
			c.doubt(name, after, "the annotations of %s changed, which reflection can see", m.Name)
		}
	}
	for _, f := range before.Fields {
		at := slices.IndexFunc(after.Fields, func(g *cf.Field) bool { return g.Name == f.Name })
		if at >= 0 && !f.Flags.Has(cf.Synthetic) {
			c.compareFields(f, after.Fields[at], after)
		} else if at < 0 && len(annotationsOf(f.Annotations)) > 0 {
			c.doubt(name+"."+f.Name, after, "an annotated field is gone, which reflection can see")
		}
	}
	for _, f := range after.Fields {
		if len(annotationsOf(f.Annotations)) > 0 && !slices.ContainsFunc(before.Fields, func(g *cf.Field) bool { return g.Name == f.Name }) {
			c.doubt(name+"."+f.Name, after, "an annotated field is new, which reflection can see")
		}
	}
}

// supertypesOnlyOf lists the supertypes that twin lacks, though its version has them.
func supertypesOnlyOf(class, twin *hierarchy.Class, twins *Version) (names []string) {
	supertypes := func(c *hierarchy.Class) (all []string) {
		for _, a := range c.Ancestors {
			all = append(append(all, a.Super), a.Interfaces...)
		}
		return slices.Compact(slices.Sorted(slices.Values(all)))
	}
	for _, name := range supertypes(class) {
		if _, err := twins.Class(name); !slices.Contains(supertypes(twin), name) && (err == nil || class.Missing != nil) {
			names = append(names, cf.DottedName(name))
		}
	}
	return names
}

const transient cf.Flags = 0x0080

func (c *Comparison) compareFields(before, after *cf.Field, class *hierarchy.Class) {
	isVisible := before.Flags.Has(cf.Public|cf.Protected) || before.Name == "serialVersionUID"
	switch name := after.String(); {
	case isVisible && before.Type != after.Type:
		c.doubt(name, class, "the field had the type %s and has the type %s", before.Type.Java(), after.Type.Java())
	case fmt.Sprint(before.Constant) != fmt.Sprint(after.Constant) && isVisible:
		c.doubt(name, class, "the constant's value changed, and code elsewhere may have it compiled in")
	case before.Flags&transient != after.Flags&transient:
		c.doubt(name, class, "it is transient in only one version, which serialization can see")
	case before.Flags.Has(cf.Volatile) && !after.Flags.Has(cf.Volatile):
		c.doubt(name, class, "it is no longer volatile, which other threads can see")
	case !slices.Equal(annotationsOf(before.Annotations), annotationsOf(after.Annotations)):
		c.doubt(name, class, annotationsChanged)
	}
}

// compareInheritance makes a function to compare of each method that a class has in both versions, but from different declarations.
func (c *Comparison) compareInheritance(before, after *hierarchy.Class, done map[[2]*cf.Method]bool) {
	for _, a := range slices.Concat(before.Ancestors, after.Ancestors) {
		for _, m := range a.Methods {
			if a.Builtin && a.Name == "java/lang/Object" && m.Flags.Has(cf.Final) || m.Flags.Has(cf.Private) || strings.HasPrefix(m.Name, "<") || IsPart(m) && !m.Flags.Has(cf.Bridge) {
				continue
			}
			was, _ := c.old.Method(cf.Member{Class: before.Name, Name: m.Name, Descriptor: m.Descriptor})
			is, _ := c.new.Method(cf.Member{Class: after.Name, Name: m.Name, Descriptor: m.Descriptor})
			if was == nil || is == nil || was.Flags.Has(cf.Abstract) || is.Flags.Has(cf.Abstract) || c.old.aliased(was.Class.Name) == is.Class.Name {
				continue
			}
			isOwn := was.Class == before.Class || is.Class == after.Class
			if pair := [2]*cf.Method{was, is}; isOwn || !done[pair] && !declaredByAncestor(was, is, before, after) {
				done[pair] = true
				c.reroute(after, was, is)
			}
		}
	}
}

// declaredByAncestor reports whether the class in which one of two methods is declared has the same change, and so its item.
func declaredByAncestor(was, is *cf.Method, before, after *hierarchy.Class) bool {
	inBoth := func(name string) (old, new *hierarchy.Class) {
		named := func(a *hierarchy.Class) bool { return a.Name == name }
		i, j := slices.IndexFunc(before.Ancestors, named), slices.IndexFunc(after.Ancestors, named)
		if i < 0 || j < 0 {
			return nil, nil
		}
		return before.Ancestors[i], after.Ancestors[j]
	}
	_, losing := inBoth(was.Class.Name)
	gaining, _ := inBoth(is.Class.Name)
	return losing != nil && losing.Extends(is.Class.Name) && losing.Method(is.Name, is.Descriptor) == nil ||
		gaining != nil && gaining.Extends(was.Class.Name) && gaining.Method(is.Name, is.Descriptor) == nil
}

func (c *Comparison) reroute(class *hierarchy.Class, was, is *cf.Method) {
	name := cf.Member{Class: class.Name, Name: is.Name, Descriptor: is.Descriptor}.String()
	if known := c.items[name]; known != nil && known.InBoth() {
		return
	}
	c.enter(name, 0, was)
	item := c.enter(name, 1, is)
	if item.Affected = true; c.old.Owner(was.Class).Builtin || c.new.Owner(is.Class).Builtin || IsPart(was) || IsPart(is) {
		item.Doubt = fmt.Sprintf("it was the method of %s, and is now that of %s", cf.DottedName(was.Class.Name), cf.DottedName(is.Class.Name))
	}
	if is.Class != class.Class {
		item.New = item.Old // the place of the change
	}
}
