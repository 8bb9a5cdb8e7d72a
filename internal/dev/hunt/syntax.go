package hunt

import "slices"

// A typ is a type of the generated language, under its Go name. Statements have none.
type typ string

const (
	boolean typ = "bool"
	i8      typ = "int8"
	i16     typ = "int16"
	i32     typ = "int32"
	i64     typ = "int64"
	u8      typ = "uint8"
	u16     typ = "uint16"
	u32     typ = "uint32"
	u64     typ = "uint64"
)

func (t typ) signed() bool { return t[0] == 'i' }

func (t typ) bits() int {
	return map[typ]int{i8: 8, u8: 8, i16: 16, u16: 16, i32: 32, u32: 32, i64: 64, u64: 64}[t]
}

// wrap brings v into the range of t. A uint64 keeps its bit pattern.
func (t typ) wrap(v int64) int64 {
	spare := 64 - t.bits()
	if t.signed() {
		return v << spare >> spare
	}
	return int64(uint64(v) << spare >> spare)
}

// A form is a kind of node. The comments give the meaning of a node's name and kids.
type form int

const (
	literal  form = iota // value
	variable             // name, which may be a field or a dereference such as p.x or *r
	element              // name[kids[0]]
	length               // the length of name, as an int32
	unary                // name kids[0]
	binary               // kids[0] name kids[1]
	convert              // kids[0], as the node's type
	extreme              // name is min or max
	recurse              // the recursive helper, called on kids

	block    // kids, in order
	assign   // kids[0] = kids[1]
	branch   // if kids[0] { kids[1] } else { kids[2] }
	loopUp   // for name := kids[0]; name < kids[1]; name += value { kids[2] }
	loopDown // for name := kids[1]; name > kids[0]; name -= value { kids[2] }
	runes    // for each rune name of the string s { kids[0] }
	leave    // if kids[0] { name }, where name is break or continue
	result   // if kids[0] { return kids[1] }
	attempt  // kids[0], and kids[1] if it panics
	copyAll  // copy t to s
	remove   // delete the key kids[0] from the map m
)

// A node is an expression or a statement, which prints as Go and as Java.
type node struct {
	id    int // survives copying, so that the reducer can cut the same node from both sides; 0 in nodes that edits made
	form  form
	typ   typ
	name  string
	value int64
	kids  []*node
}

// A function is one side of a pair.
//
//	f(inputs) int64       { locals; body; return answer }
//	helper(n int32, x T) T { if n <= 0 { return base }; r := helper(n-1, next); return step }
type function struct {
	body, answer     *node
	base, next, step *node
}

func (f *function) roots() []**node {
	return []**node{&f.body, &f.answer, &f.base, &f.next, &f.step}
}

func (f function) clone() function {
	for _, root := range f.roots() {
		*root = (*root).clone()
	}
	return f
}

// slots lists the places in f where a node may be replaced by another of its type.
// Those that keep every run short, such as loop bounds, are left out, and so are the targets of assignments.
func (f *function) slots() []**node {
	var slots []**node
	var visit func(slot **node)
	visit = func(slot **node) {
		slots = append(slots, slot)
		n := *slot
		for i := n.fixedKids(); i < len(n.kids); i++ {
			visit(&n.kids[i])
		}
	}
	for _, root := range f.roots() {
		visit(root)
	}
	return slots
}

func (n *node) fixedKids() int {
	switch n.form {
	case loopUp, loopDown:
		return 2
	case assign, recurse:
		return 1
	default:
		return 0
	}
}

func (n *node) clone() *node { return n.substitute("", nil) }

// substitute copies n, with by in place of the variable called name.
func (n *node) substitute(name string, by *node) *node {
	if n.form == variable && n.name == name {
		return by.clone()
	}
	c := *n
	c.kids = make([]*node, len(n.kids))
	for i, kid := range n.kids {
		c.kids[i] = kid.substitute(name, by)
	}
	return &c
}

func (n *node) contains(f form) bool {
	return n.form == f || slices.ContainsFunc(n.kids, func(kid *node) bool { return kid.contains(f) })
}

func (n *node) is(f form, names ...string) bool {
	return n.form == f && slices.Contains(names, n.name)
}

func number(t typ, v int64) *node    { return &node{form: literal, typ: t, value: t.wrap(v)} }
func named(t typ, name string) *node { return &node{form: variable, typ: t, name: name} }
func prefix(op string, x *node) *node {
	return &node{form: unary, typ: x.typ, name: op, kids: []*node{x}}
}

func infix(x *node, op string, y *node) *node {
	n := &node{form: binary, typ: x.typ, name: op, kids: []*node{x, y}}
	if slices.Contains(comparisons, op) {
		n.typ = boolean
	}
	return n
}

func as(t typ, x *node) *node {
	if x.typ == t {
		return x
	}
	return &node{form: convert, typ: t, kids: []*node{x}}
}

func statement(f form, kids ...*node) *node { return &node{form: f, kids: kids} }

var (
	comparisons = []string{"<", "<=", ">", ">=", "==", "!="}
	arithmetic  = []string{"+", "+", "+", "+", "-", "-", "-", "*", "*", "&", "|", "^", "/", "%"}
	shifts      = []string{"<<", ">>", ">>>"} // Go prints >>> as >>
)
