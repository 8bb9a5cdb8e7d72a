package text

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/sanity"
)

// Parse reads a program, and checks its sanity. A byte-order mark and CRLF line ends are fine.
func Parse(text []byte) (program *ir.Program, err error) {
	if len(text) > MaxSize {
		return nil, fmt.Errorf("the text has %d bytes, and the limit is %d", len(text), MaxSize)
	}
	p := &parser{
		scanner: scanner{rest: strings.TrimPrefix(string(text), "\ufeff"), line: 1}, program: ir.NewProgram(),
		regions: map[string]*ir.Region{}, ctors: map[string]*ir.Ctor{}, types: map[string]*ir.Type{}, undeclared: map[string]node{},
	}
	defer func() {
		switch thrown := recover().(type) {
		case nil:
		case syntaxError:
			program, err = nil, thrown
		case ir.IllSorted:
			program, err = nil, syntaxError{p.termLine, thrown.Error()}
		default:
			panic(thrown)
		}
	}()
	p.header()
	for p.more() {
		p.form(p.node(0))
	}
	p.checkTypes()
	if err := sanity.Check(p.program); err != nil {
		return nil, err
	}
	return p.program, nil
}

type parser struct {
	scanner
	program    *ir.Program
	regions    map[string]*ir.Region
	ctors      map[string]*ir.Ctor
	types      map[string]*ir.Type
	undeclared map[string]node // the first mentions of types that are still to come

	// These are for the form being read.
	named    map[string]*ir.Term
	depths   map[*ir.Term]int
	termLine int
}

func (p *parser) header() {
	if !p.more() || !strings.HasPrefix(p.rest, magic+" ") {
		p.failf("this is not Pequod's IR, which starts with %q", magic)
	}
	p.node(0)
	if version := p.node(0).number(); version < 1 || version > Version {
		p.failf("the format is version %d, and this Pequod reads up to %d; upgrade Pequod", version, Version)
	}
}

func (p *parser) form(n node) {
	head, first := n.as(listNode), n.next()
	name := first.as(stringNode)
	p.named, p.depths, p.termLine = map[string]*ir.Term{}, map[*ir.Term]int{}, n.line
	switch head {
	case "assumption":
		p.program.Assumptions = append(p.program.Assumptions, name)
	case "uses":
		p.program.Types = append(p.program.Types, p.typeNamed(first))
	case "region":
		region := ir.Region{Name: name}
		p.attributes(&n, regionAttributes(&region))
		n.require(region.Sort != nil && p.regions[name] == nil)
		p.regions[name] = ir.NewRegion(region)
	case "ctor":
		ctor := ir.Ctor{Name: name}
		p.attributes(&n, ctorAttributes(&ctor))
		n.require(p.ctors[name] == nil)
		p.ctors[name] = ir.NewCtor(ctor.Name, ctor.Kind, ctor.Fields...)
	case "type":
		t := p.typeNamed(first)
		n.require(p.undeclared[name].kind == stringNode)
		delete(p.undeclared, name)
		p.attributes(&n, typeAttributes(t))
	case "global":
		global := ir.Global{Name: name}
		p.attributes(&n, globalAttributes(&global))
		n.require(global.Type != nil)
		p.program.Globals = append(p.program.Globals, global)
	case "fixed":
		fixed := ir.Fixed{Region: lookUp(p.regions, first)}
		p.attributes(&n, fixedAttributes(&fixed))
		n.require(fixed.Key != nil && fixed.Content != nil)
		p.program.Fixed = append(p.program.Fixed, fixed)
	case "proc":
		proc := &ir.Proc{Name: name}
		p.attributes(&n, procAttributes(proc))
		n.require(!slices.Contains(proc.Terms(), nil) && p.program.Procs[name] == nil)
		p.program.Add(proc)
	default:
		n.failf("(%.40s ...) is not part of the format", head)
	}
	n.end()
}

func (n node) require(ok bool) {
	if !ok {
		n.failf("this %s is incomplete, or is declared twice", n.text)
	}
}

func lookUp[T any](declared map[string]*T, n node) *T {
	found := declared[n.as(stringNode)]
	if found == nil {
		n.failf("%.80q has not been declared", n.text)
	}
	return found
}

// typeNamed may come before the declaration, for types can be cyclic.
func (p *parser) typeNamed(n node) *ir.Type {
	label := n.as(stringNode)
	if p.types[label] == nil {
		p.types[label], p.undeclared[label] = &ir.Type{ID: label}, n
	}
	return p.types[label]
}

func (p *parser) checkTypes() {
	for _, label := range slices.Sorted(maps.Keys(p.undeclared)) {
		p.undeclared[label].failf("the type %.80q is never declared", label)
	}
	for _, label := range slices.Sorted(maps.Keys(p.types)) {
		if err := sanity.CheckType(p.types[label]); err != nil {
			p.failf("%v", err)
		}
	}
}

func (p *parser) attributes(n *node, attributes []attribute) {
	for len(n.items) > 0 {
		item := n.next()
		key := item.as(listNode)
		if i := slices.IndexFunc(attributes, func(a attribute) bool { return a.key == key }); i >= 0 {
			attributes[i].parse(p, &item)
		} else if key == "let" {
			p.define(item.next(), p.term(item.next()))
		} else {
			item.failf("(%.40s ...) does not belong in (%s ...)", key, n.text)
		}
		item.end()
	}
}

func (p *parser) define(name node, t *ir.Term) {
	if p.named[name.as(wordNode)] != nil || keywords[name.text] != nil {
		name.failf("%.40q is defined twice", name.text)
	}
	p.named[name.text] = t
}

func (p *parser) declare(name node, sort *ir.Sort) *ir.Term {
	v := ir.Var(name.text, sort)
	if name.kind != stringNode {
		p.define(name, v)
	}
	return v
}

func (p *parser) term(n node) *ir.Term {
	switch {
	case n.kind == stringNode:
		return ir.Text(n.text)
	case n.kind == wordNode:
		return p.atom(n)
	case n.text == "const":
		return n.composite()
	case n.text == "utf16":
		text := n.next().as(stringNode)
		n.end()
		return ir.Const(ir.SeqOf(ir.U16), encodeUTF16(text))
	}
	shape := p.operator(&n)
	args, depth := make([]*ir.Term, len(n.items)), 0
	for i, item := range n.items {
		args[i] = p.term(item)
		depth = max(depth, p.depths[args[i]]+1)
	}
	if depth > MaxTermDepth {
		n.failf("a term is more than %d deep", MaxTermDepth)
	}
	p.termLine = n.line
	t := ir.Rebuild(shape, args)
	if _, known := p.depths[t]; !known {
		p.depths[t] = depth
	}
	return t
}

func (p *parser) atom(n node) *ir.Term {
	if t := keywords[n.text]; t != nil {
		return t
	}
	if t := p.named[n.text]; t != nil {
		return t
	}
	digits, sortName, isLiteral := strings.Cut(n.text, ":")
	if !isLiteral {
		n.failf("%.40q has not been defined", n.text)
	}
	sort := node{text: sortName, line: n.line}.sort()
	return ir.Const(sort, n.scalar(sort, digits))
}

// operator takes what comes before the operands off n.
func (p *parser) operator(n *node) *ir.Term {
	op, known := ir.OpNamed(n.text)
	if !known {
		n.failf("%.40q is not an operator", n.text)
	}
	shape, has := &ir.Term{Op: op}, operatorParts[op]
	switch {
	case has.ctor:
		shape.Ctor = lookUp(p.ctors, n.next())
	case has.region:
		shape.Region = lookUp(p.regions, n.next())
	case has.name:
		shape.Name = n.next().as(stringNode)
	}
	if has.index {
		shape.Index = int(n.next().number())
	}
	if has.sort {
		shape.Sort = n.next().sort()
	}
	return shape
}
