// Package delta finds what differs between two versions of some Go packages.
//
// Syntax says which declarations were edited, and which others might be affected. Only those are type-checked.
// A function whose code then means what it did is left alone. What no verdict on a function would show is a doubt:
// start-up, the exported constants and types, what reflection or a type assertion can see, and the inputs of the
// build that are not Go.
package delta

import (
	"cmp"
	"context"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir/outline"
)

// Options say what is known of two versions besides their packages.
type Options struct {
	Files       []string // the files that differ, by their paths in the new version
	WholeModule bool     // the listed packages are all that can import the internal ones
	Renames     []Rename // those that have been made in the old version
	// Lock guards the loaded source. The caller holds it; what is computed later takes it.
	Lock sync.Locker
}

// A comparison is the work on two versions.
type comparison struct {
	Options
	old, new *version
	moved    map[string]string // the new import paths of packages, by their old ones
	pairs    map[string]*pair  // by keyword and full name
	pairsOf  map[*load.Decl][]*pair
	extras   []*outline.Item // for what is not a declaration

	exposed, live func() map[*load.Decl]bool // of both versions
}

// A pair is the declarations of one name. Only init functions and blank variables have several in one version.
type pair struct {
	*outline.Item
	keyword   token.Token
	old, new  []*load.Decl
	rewritten bool // its text differs
	suspect   bool // something that it names may mean something else
}

// Compare outlines the change from old to new.
func Compare(ctx context.Context, old, new *load.Workspace, options Options) (*outline.Change, error) {
	c := &comparison{Options: options, pairs: map[string]*pair{}, pairsOf: map[*load.Decl][]*pair{}}
	var err error
	if c.new, err = newVersion(new, old); err != nil {
		return nil, err
	}
	if c.old, err = newVersion(old, new); err != nil {
		return nil, err
	}
	c.exposed = c.inEither(func(v *version) map[*load.Decl]bool {
		return v.exposed(func(p *load.Package) bool { return c.isOpen(v, p) })
	})
	c.live = c.inEither((*version).live)
	c.moved = movedPackages(c.old, c.new)
	c.pairUp()
	c.findSuspects()
	for _, p := range c.sorted() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.judge(p)
	}
	for _, step := range []func(){c.noteRenames, c.compareMethodSets, c.comparePackages, c.compareSettings} {
		if step(); ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	change := &outline.Change{LeftOut: c.accountForFiles(), MayDispatch: c.mayDispatch}
	for _, p := range c.sorted() {
		if p.Kind != outline.Data || p.Doubt != "" || p.New == nil && !p.Internal {
			change.Items = append(change.Items, p.Item)
		}
		if c.isHarmless(p) {
			change.Harmless = append(change.Harmless, p.Name)
		}
	}
	change.Items = append(change.Items, c.extras...)
	slices.SortStableFunc(change.Items, func(a, b *outline.Item) int { return strings.Compare(a.Name, b.Name) })
	return change, nil
}

func (c *comparison) isHarmless(p *pair) bool {
	if p.Doubt != "" || p.InBoth() && !p.rewritten {
		return false
	}
	d := p.latest()
	owner := c.pairs[keyOf(token.TYPE, c.pathOf(d.Package)+"."+d.ReceiverName())]
	switch p.Kind {
	case outline.Function:
		return !p.InBoth() && (owner == nil || owner.Doubt == "")
	case outline.StartUp:
		return !p.Edited && len(p.Uses) == 0
	}
	return true
}

func (c *comparison) inEither(compute func(*version) map[*load.Decl]bool) func() map[*load.Decl]bool {
	return sync.OnceValue(func() map[*load.Decl]bool {
		set := compute(c.old)
		maps.Copy(set, compute(c.new))
		return set
	})
}

// later makes a question that is asked after Compare has returned, and is answered once.
func (c *comparison) later(question func() bool) func() bool {
	return sync.OnceValue(func() bool {
		c.Lock.Lock()
		defer c.Lock.Unlock()
		return question()
	})
}

func (c *comparison) sorted() []*pair {
	pairs := make([]*pair, 0, len(c.pairs))
	for _, key := range slices.Sorted(maps.Keys(c.pairs)) {
		pairs = append(pairs, c.pairs[key])
	}
	return pairs
}

// isOpen reports whether code that is not being compared may import p.
func (c *comparison) isOpen(v *version, p *load.Package) bool {
	return v.isListed(p) && p.Name != "main" && (!c.WholeModule || !slices.Contains(strings.Split(p.ImportPath, "/"), "internal"))
}

// pathOf is the import path by which a package of either version is known.
func (c *comparison) pathOf(p *load.Package) string {
	if c.old.outlined[p] {
		return cmp.Or(c.moved[p.ImportPath], p.ImportPath)
	}
	return p.ImportPath
}

func keyOf(keyword token.Token, name string) string { return name + " " + keyword.String() }

func (c *comparison) pairUp() {
	for _, v := range []*version{c.old, c.new} {
		for _, d := range v.decls {
			names := d.Names()
			if len(names) == 0 {
				names = []string{d.Name()}
			}
			for _, name := range names {
				c.enter(v, d, name)
			}
		}
	}
	for _, p := range c.sorted() {
		before, after := c.usesOf(c.old, p.old), c.usesOf(c.new, p.new)
		p.suspect = !slices.Equal(before, after)
		for _, used := range closure(append(before, after...), func(*pair) []*pair { return nil }) {
			if used.Kind != outline.Data {
				p.Uses = append(p.Uses, used.Item)
			}
		}
		p.Edited = p.InBoth() && !slices.EqualFunc(p.old, p.new, func(a, b *load.Decl) bool {
			return a.OwnFingerprint() == b.OwnFingerprint() && a.Surroundings() == b.Surroundings()
		})
		p.rewritten, p.Resigned = p.Edited, p.Edited && heading(p.old[0]) != heading(p.new[0])
	}
}

func (c *comparison) enter(v *version, d *load.Decl, name string) {
	p := c.pairFor(d.Keyword(), d.Package, name)
	place := &outline.Place{Pos: describe.Position(d.Pos()), Package: d.Package.ImportPath, Member: name}
	if v == c.old {
		p.old, p.Old = append(p.old, d), cmp.Or(p.Old, place)
	} else {
		p.new, p.New = append(p.new, d), cmp.Or(p.New, place)
	}
	c.pairsOf[d] = append(c.pairsOf[d], p)
	p.Unlisted = p.Unlisted && !v.isListed(d.Package)
	if d.IsInit() || d.IsVariable() {
		p.Kind = outline.StartUp
	}
	p.Private = !token.IsExported(memberName(name)) && name != "main"
	p.Internal = p.Private || name != "main" && d.ReceiverName() == "" && !c.isOpen(v, d.Package)
}

func (c *comparison) pairFor(keyword token.Token, pkg *load.Package, name string) *pair {
	full := c.pathOf(pkg) + "." + name
	key := keyOf(keyword, full)
	if c.pairs[key] == nil {
		c.pairs[key] = &pair{Item: &outline.Item{Name: full, Kind: outline.Data, Unlisted: true}, keyword: keyword}
		if keyword == token.FUNC {
			c.pairs[key].Kind = outline.Function
		}
	}
	return c.pairs[key]
}

func (c *comparison) usesOf(v *version, decls []*load.Decl) (used []*pair) {
	for _, d := range decls {
		for _, other := range v.outlines[d].Uses {
			used = append(used, c.pairsOf[other]...)
		}
	}
	slices.SortFunc(used, func(a, b *pair) int {
		return cmp.Or(strings.Compare(a.Name, b.Name), cmp.Compare(a.keyword, b.keyword))
	})
	return slices.Compact(used)
}

// findSuspects marks what names, at any remove, a type, constant, variable or signature that may have changed.
func (c *comparison) findSuspects() {
	var before, after []*load.Decl
	for _, p := range c.pairs {
		if p.keyword != token.FUNC && (p.Edited || p.suspect) || p.Resigned {
			before, after = append(before, p.old...), append(after, p.new...)
		}
	}
	for _, d := range slices.Concat(c.old.dependents(before...), c.new.dependents(after...)) {
		for _, p := range c.pairsOf[d] {
			p.suspect = true
		}
	}
}

func (p *pair) decls() []*load.Decl { return slices.Concat(p.old, p.new) }

func (p *pair) latest() *load.Decl { return p.decls()[len(p.old)+len(p.new)-1] }

func (c *comparison) versionOf(d *load.Decl) *version {
	if c.old.outlined[d.Package] {
		return c.old
	}
	return c.new
}

// isAmong reports whether either version of p is in a set.
func (p *pair) isAmong(set map[*load.Decl]bool) bool {
	return slices.ContainsFunc(p.decls(), func(d *load.Decl) bool { return set[d] })
}

func (c *comparison) judge(p *pair) {
	if p.InBoth() && !p.Edited && !p.suspect || p.Unlisted && !p.isAmong(c.live()) {
		p.Edited, p.Resigned = false, false
	} else {
		switch {
		case p.Kind == outline.StartUp:
			c.judgeStartUp(p)
		case p.Kind == outline.Function:
			p.Affected = p.InBoth() && !p.Edited && !c.sameCode(p.old, p.new)
			p.Resigned = p.Resigned && c.isRetyped(p.old[0], p.new[0])
		case p.keyword == token.CONST:
			c.judgeConstant(p)
		default:
			c.judgeType(p)
		}
		c.judgeKeyword(p)
	}
	c.describe(p)
}

// isRetyped reports whether two signatures that are written differently are different. Generic ones may yet have instances in common.
func (c *comparison) isRetyped(old, new *load.Decl) bool {
	before, _ := old.Object(old.Name())
	after, _ := new.Object(new.Name())
	if before == nil || after == nil {
		return true
	}
	was, is := before.Type().(*types.Signature), after.Type().(*types.Signature)
	if old.Generic() || new.Generic() {
		return was.Params().Len() != is.Params().Len() || was.Results().Len() != is.Results().Len() || was.Variadic() != is.Variadic()
	}
	return c.unmoved(describe.TypeID(was)) != describe.TypeID(is) ||
		was.Recv() != nil && c.unmoved(describe.TypeID(was.Recv().Type())) != describe.TypeID(is.Recv().Type())
}

func (c *comparison) sameCode(old, new []*load.Decl) bool {
	return slices.EqualFunc(old, new, func(a, b *load.Decl) bool { return c.old.code(a).digest == c.new.code(b).digest })
}

// describe adds what is needed of a declaration should something that it uses differ.
func (c *comparison) describe(p *pair) {
	d := p.latest()
	if d.IsVariable() {
		p.IsTable = c.later(func() bool { return c.isTable(p) })
	}
	if p.Kind == outline.StartUp {
		p.CanRestate = c.later(func() bool { return c.canRestate(p) })
	}
	if p.Kind != outline.Function {
		return
	}
	if p.Edited {
		p.IsSameCode = c.later(func() bool { return !c.new.code(d).unreadable && c.sameCode(p.old, p.new) })
	}
	p.IsDispatched = c.later(func() bool { return d.ReceiverName() != "" && c.exposed()[d] || c.versionOf(d).isDispatched(d) })
	p.GivesSlices = c.later(func() bool { return givesSlices(d) })
	for node := range ast.Preorder(d.Syntax()) {
		if name, ok := node.(*ast.Ident); ok {
			p.Observant, p.Appends = p.Observant || name.Name == "cap" || name.Name == "recover", p.Appends || name.Name == "append"
		}
	}
	if conditions := d.Directives("pequod:pre"); len(conditions) > 1 {
		p.Pre = "(" + strings.Join(conditions, ") && (") + ")"
	} else if len(conditions) == 1 {
		p.Pre = conditions[0]
	}
}

func givesSlices(function *load.Decl) bool {
	object, err := function.Object(function.Name())
	return err != nil || slices.ContainsFunc(partsOf(object.Type().(*types.Signature).Results()), func(result types.Type) bool {
		return describe.Contains(result, func(t types.Type) bool {
			_, isSlice := t.Underlying().(*types.Slice)
			return isSlice
		})
	})
}

// judgeKeyword catches an exported name that has become another kind of thing, which would pass for one removed and one added.
func (c *comparison) judgeKeyword(p *pair) {
	if p.Old != nil || p.Internal || p.Unlisted {
		return
	}
	for _, keyword := range []token.Token{token.FUNC, token.VAR, token.CONST, token.TYPE} {
		if other := c.pairs[keyOf(keyword, p.Name)]; other != nil && other.New == nil {
			p.Doubt = fmt.Sprintf("it was declared with %s, and now is with %s", keyword, p.keyword)
		}
	}
}

// witnesses lists the functions that come to decls by the fewest steps.
func (c *comparison) witnesses(decls ...*load.Decl) (items []*outline.Item) {
	for _, d := range closure(decls, func(d *load.Decl) []*load.Decl { return c.new.users[d] }) {
		for _, p := range c.pairsOf[d] {
			if p.Kind == outline.Function && p.InBoth() && !p.Unlisted {
				items = append(items, p.Item)
			}
		}
	}
	return items
}
