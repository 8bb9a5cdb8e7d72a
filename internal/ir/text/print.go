package text

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// Print returns the text of a program.
func Print(program *ir.Program) []byte {
	p := &printer{}
	var body []node
	for _, assumption := range program.Assumptions {
		body = append(body, list("assumption", quoted(assumption)))
	}
	for _, t := range program.Types {
		body = append(body, list("uses", p.typeName(t)))
	}
	for _, global := range program.Globals {
		body = append(body, p.form("global", global.Name, global.Address, globalAttributes(&global)))
	}
	for _, fixed := range program.Fixed {
		body = append(body, p.form("fixed", p.regionName(fixed.Region).text, []*ir.Term{fixed.Key, fixed.Content}, fixedAttributes(&fixed)))
	}
	for _, name := range program.Names() {
		proc := program.Procs[name]
		body = append(body, p.form("proc", name, proc.Terms(), procAttributes(proc)))
	}
	var out strings.Builder
	fmt.Fprintf(&out, "%s %d\n", magic, Version)
	for _, form := range slices.Concat(p.declarations(), body) {
		tall := form.text == "proc" || form.text == "fixed" || form.text == "type" && len(form.items) > 5
		if form.text == "proc" {
			out.WriteByte('\n')
		}
		form.write(&out, tall)
		out.WriteByte('\n')
	}
	return []byte(out.String())
}

type printer struct {
	regions labels[*ir.Region]
	ctors   labels[*ir.Ctor]
	types   labels[*ir.Type]

	// These are for the form being printed.
	uses  map[*ir.Term]int
	named map[*ir.Term]node
	taken map[string]bool
	lets  []node
	count int
}

// labels names things by their own names, with a number after any that repeats.
type labels[T comparable] struct {
	of    map[T]string
	taken map[string]bool
	order []T
	names []string // beside order
}

func (l *labels[T]) label(thing T, name string) node {
	if l.of == nil {
		l.of, l.taken = map[T]string{}, map[string]bool{}
	}
	if _, known := l.of[thing]; !known {
		label := name
		for n := 2; l.taken[label]; n++ {
			label = fmt.Sprintf("%s~%d", name, n)
		}
		l.of[thing], l.taken[label] = label, true
		l.order, l.names = append(l.order, thing), append(l.names, name)
	}
	return quoted(l.of[thing])
}

func (p *printer) regionName(r *ir.Region) node { return p.regions.label(r, r.Name) }
func (p *printer) ctorName(c *ir.Ctor) node     { return p.ctors.label(c, c.Name) }
func (p *printer) typeName(t *ir.Type) node     { return p.types.label(t, t.ID) }

// declarations declares all that has been given a label.
func (p *printer) declarations() []node {
	return slices.Concat(
		declare(p, "region", &p.regions, regionAttributes),
		declare(p, "ctor", &p.ctors, ctorAttributes),
		declare(p, "type", &p.types, typeAttributes))
}

func declare[T comparable](p *printer, head string, l *labels[T], attributes func(T) []attribute) []node {
	var forms []node
	for len(forms) < len(l.order) { // declaring a type may label more
		i := len(forms)
		label, own := l.of[l.order[i]], attributes(l.order[i])
		// The first attribute is the name, which goes without saying when the label is the same.
		name, key := l.names[i], own[0].key
		own[0].print = func(*printer) []node { return listIf(name != label, key, quoted(name)) }
		forms = append(forms, p.form(head, label, nil, own))
	}
	slices.SortFunc(forms, func(a, b node) int { return strings.Compare(a.items[0].text, b.items[0].text) })
	return forms
}

// form prints a top-level list, whose attributes hold the given terms.
func (p *printer) form(head, name string, terms []*ir.Term, attributes []attribute) node {
	p.uses, p.named, p.taken, p.count = map[*ir.Term]int{}, map[*ir.Term]node{}, map[string]bool{}, 0
	p.countUses(terms)
	form := list(head, quoted(name))
	for _, a := range attributes {
		printed := a.print(p)
		form.items = slices.Concat(form.items, p.takeLets(), printed)
	}
	return form
}

func (p *printer) attributes(attributes []attribute) (nodes []node) {
	for _, a := range attributes {
		nodes = append(nodes, a.print(p)...)
	}
	return nodes
}

func (p *printer) countUses(terms []*ir.Term) {
	for _, t := range terms {
		if p.uses[t]++; p.uses[t] == 1 {
			p.countUses(t.Args)
		}
	}
}

// takeLets returns the definitions that must come before what has just been printed.
func (p *printer) takeLets() []node {
	lets := p.lets
	p.lets = nil
	return lets
}

var plainName = regexp.MustCompile(`^[A-Za-z_][\w.#$]*$`)

// declare lets a parameter go by its bare name, if that can be told from other words.
func (p *printer) declare(v *ir.Term) node {
	if !plainName.MatchString(v.Name) || keywords[v.Name] != nil || p.taken[v.Name] {
		return quoted(v.Name)
	}
	p.named[v], p.taken[v.Name] = word(v.Name), true
	return p.named[v]
}

// term names the terms that are shared, and enough others to keep lines short.
func (p *printer) term(t *ir.Term) node {
	if name, known := p.named[t]; known {
		return name
	}
	const longestInline, longestRepeated = 24, 20
	n := p.operator(t)
	isShort := n.kind != listNode && len(n.text) <= longestRepeated || t.Op == ir.OpMake && len(t.Args) == 0
	if isShort || p.uses[t] == 1 && n.size() <= longestInline {
		return n
	}
	p.count++
	p.named[t] = word(fmt.Sprintf("%%%d", p.count))
	p.lets = append(p.lets, list("let", p.named[t], n))
	return p.named[t]
}

func (n node) size() int {
	size := 1
	for _, item := range n.items {
		size += item.size()
	}
	return size
}

func (p *printer) operator(t *ir.Term) node {
	if t.IsConst() {
		return literalNode(t)
	}
	n := list(t.Op.String())
	has := operatorParts[t.Op]
	switch {
	case t.Ctor != nil:
		n.items = append(n.items, p.ctorName(t.Ctor))
	case t.Region != nil:
		n.items = append(n.items, p.regionName(t.Region))
	case has.name:
		n.items = append(n.items, quoted(t.Name))
	}
	if has.index {
		n.items = append(n.items, integer(t.Index))
	}
	if has.sort {
		n.items = append(n.items, sortNode(t.Sort))
	}
	for _, arg := range t.Args {
		n.items = append(n.items, p.term(arg))
	}
	return n
}

// operatorParts says what comes between an operator and its operands, in this order.
var operatorParts = map[ir.Op]struct{ ctor, region, name, index, sort bool }{
	ir.OpVar: {name: true, sort: true}, ir.OpConv: {sort: true}, ir.OpFRound: {index: true},
	ir.OpMake: {ctor: true}, ir.OpIs: {ctor: true}, ir.OpGet: {ctor: true, index: true},
	ir.OpApply: {name: true, sort: true}, ir.OpCall: {name: true}, ir.OpOut: {index: true, sort: true},
	ir.OpRead: {region: true}, ir.OpWrite: {region: true},
}

var keywords = map[string]*ir.Term{"true": ir.True, "false": ir.False, "nil": ir.Nil}
