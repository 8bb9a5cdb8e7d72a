package hunt

import (
	"math/bits"
	"slices"
)

// An edit gives the node to put in place of n, or nil if it does not apply there.
// No edit has to keep behaviour, or to change it: running the compiled code tells which it did.
type edit func(g *generator, n *node) *node

var (
	// rewrites are what a programmer would do meaning to keep behaviour.
	rewrites = []edit{
		commute, reassociate, distribute, negateDifference, reduceStrength, flipComparison, deMorgan, widen,
		swapBranches, splitCondition, swapStatements, sinkIntoBranches, unfoldHelper,
		shiftCounter, countDown, reverseLoop, peel, unroll, splitLoop,
	}
	// mutations are slips.
	mutations = []edit{nudgeLiteral, changeOperator, truncate, dropStatement, nudgeBound, plantTrap}
)

// edit applies one of edits somewhere in f.
func (g *generator) edit(f *function, edits []edit) {
	slots := f.slots()
	if !f.body.contains(recurse) {
		slots = slots[:slices.Index(slots, &f.base)]
	}
	g.sides[0] = *f // for unfoldHelper
	for range 20 {
		apply := pick(g, edits...)
		for _, i := range g.rand.Perm(len(slots)) {
			if edited := apply(g, (*slots[i]).clone()); edited != nil {
				*slots[i] = edited
				return
			}
		}
	}
}

func commute(_ *generator, n *node) *node {
	if !n.is(binary, "+", "*", "&", "|", "^", "==", "!=", "&&", "||") && n.form != extreme {
		return nil
	}
	slices.Reverse(n.kids)
	return n
}

func reassociate(_ *generator, n *node) *node {
	if !n.is(binary, "+", "*", "&", "|", "^") || !n.kids[1].is(binary, n.name) {
		return nil
	}
	return infix(infix(n.kids[0], n.name, n.kids[1].kids[0]), n.name, n.kids[1].kids[1])
}

func distribute(_ *generator, n *node) *node {
	if !n.is(binary, "*", "/") || !n.kids[0].is(binary, "+", "-") {
		return nil
	}
	sum, factor := n.kids[0], n.kids[1]
	return infix(infix(sum.kids[0], n.name, factor), sum.name, infix(sum.kids[1], n.name, factor.clone()))
}

func negateDifference(_ *generator, n *node) *node {
	if !n.is(binary, "-") {
		return nil
	}
	return infix(n.kids[0], "+", prefix("-", n.kids[1]))
}

func reduceStrength(_ *generator, n *node) *node {
	if !n.is(binary, "*", "/", "%") || n.kids[1].form != literal || bits.OnesCount64(uint64(n.kids[1].value)) != 1 {
		return nil
	}
	x, power := n.kids[0], n.kids[1].value
	if n.name == "%" {
		return infix(x, "&", number(n.typ, power-1))
	}
	shift := map[string]string{"*": "<<", "/": ">>"}[n.name]
	return infix(x, shift, number(i32, int64(bits.TrailingZeros64(uint64(power)))))
}

func flipComparison(g *generator, n *node) *node {
	if !n.is(binary, "<", "<=", ">", ">=") {
		return nil
	}
	x, y := n.kids[0], n.kids[1]
	if g.chance(30) {
		return infix(infix(x, "-", y), n.name, number(x.typ, 0))
	}
	return infix(y, map[string]string{"<": ">", "<=": ">=", ">": "<", ">=": "<="}[n.name], x)
}

func deMorgan(_ *generator, n *node) *node {
	if !n.is(binary, "&&", "||", "&", "|") {
		return nil
	}
	not := "^"
	if n.typ == boolean {
		not = "!"
	}
	dual := map[string]string{"&&": "||", "||": "&&", "&": "|", "|": "&"}[n.name]
	return prefix(not, infix(prefix(not, n.kids[0]), dual, prefix(not, n.kids[1])))
}

func widen(_ *generator, n *node) *node {
	if !n.is(binary, slices.Concat(arithmetic, comparisons)...) || n.kids[0].typ == i64 {
		return nil
	}
	return as(n.typ, infix(as(i64, n.kids[0]), n.name, as(i64, n.kids[1])))
}

func swapBranches(_ *generator, n *node) *node {
	if n.form != branch {
		return nil
	}
	return statement(branch, prefix("!", n.kids[0]), n.kids[2], n.kids[1])
}

func splitCondition(_ *generator, n *node) *node {
	if n.form != branch || !n.kids[0].is(binary, "&&") {
		return nil
	}
	both := n.kids[0].kids
	return statement(branch, both[0], statement(branch, both[1], n.kids[1], n.kids[2]), n.kids[2].clone())
}

func swapStatements(g *generator, n *node) *node {
	if n.form != block || len(n.kids) < 2 {
		return nil
	}
	i := g.rand.IntN(len(n.kids) - 1)
	slices.Reverse(n.kids[i : i+2])
	return n
}

func sinkIntoBranches(_ *generator, n *node) *node {
	i := slices.IndexFunc(n.kids, func(kid *node) bool { return kid.form == branch })
	if n.form != block || i < 0 || i+1 == len(n.kids) {
		return nil
	}
	arms, following := n.kids[i].kids, n.kids[i+1]
	arms[1], arms[2] = statement(block, arms[1], following), statement(block, arms[2], following.clone())
	n.kids = slices.Delete(n.kids, i+1, i+2)
	return n
}

// unfoldHelper turns v = helper(n, x) into the helper's body.
func unfoldHelper(g *generator, n *node) *node {
	if n.form != assign {
		return nil
	}
	target, call := n.kids[0], n.kids[1]
	if call.form == convert {
		call = call.kids[0]
	}
	if call.form != recurse {
		return nil
	}
	depth, helper := call.kids[0], g.sides[0]
	bind := func(e *node) *node { return e.substitute("n", depth).substitute("x", call.kids[1]) }
	inner := &node{form: recurse, typ: call.typ, kids: []*node{plus(depth, -1), bind(helper.next)}}
	return statement(branch, infix(depth.clone(), "<=", number(i32, 0)),
		statement(assign, target, as(target.typ, bind(helper.base))),
		statement(assign, target.clone(), as(target.typ, bind(helper.step).substitute("r", inner))))
}

func plus(x *node, k int64) *node { return infix(x.clone(), "+", number(x.typ, k)) }

// loopParts takes a counting loop apart.
func loopParts(n *node) (counter, from, to, body *node) {
	return named(i32, n.name), n.kids[0], n.kids[1], n.kids[2]
}

func shiftCounter(_ *generator, n *node) *node {
	if n.form != loopUp {
		return nil
	}
	counter, from, to, body := loopParts(n)
	n.kids = []*node{plus(from, 1), plus(to, 1), body.substitute(n.name, plus(counter, -1))}
	return n
}

func countDown(_ *generator, n *node) *node {
	if n.form != loopUp {
		return nil
	}
	counter, from, to, body := loopParts(n)
	n.form, n.kids[2] = loopDown, body.substitute(n.name, infix(infix(from, "+", to), "-", counter))
	return n
}

func reverseLoop(_ *generator, n *node) *node {
	if n.form != loopUp || n.value != 1 {
		return nil
	}
	counter, _, _, body := loopParts(n)
	n.form, n.kids[2] = loopDown, body.substitute(n.name, plus(counter, -1))
	return n
}

func peel(_ *generator, n *node) *node {
	if n.form != loopUp || n.contains(leave) {
		return nil
	}
	_, from, to, body := loopParts(n)
	n.kids[0] = plus(from, n.value)
	return statement(branch, infix(from, "<", to.clone()), statement(block, body.substitute(n.name, from), n), statement(block))
}

func unroll(_ *generator, n *node) *node {
	if n.form != loopUp {
		return nil
	}
	counter, _, to, body := loopParts(n)
	next := plus(counter, n.value)
	second := statement(branch, infix(next, "<", to.clone()), body.substitute(n.name, next), statement(block))
	n.kids[2], n.value = statement(block, body, second), 2*n.value
	return n
}

func splitLoop(_ *generator, n *node) *node {
	if n.form != loopUp || n.kids[2].form != block || len(n.kids[2].kids) < 2 {
		return nil
	}
	rest := n.clone()
	n.kids[2].kids, rest.kids[2].kids = n.kids[2].kids[:1], rest.kids[2].kids[1:]
	return statement(block, n, rest)
}

func nudgeLiteral(g *generator, n *node) *node {
	if n.form != literal {
		return nil
	}
	return number(n.typ, n.value+pick[int64](g, -1, 1))
}

func changeOperator(g *generator, n *node) *node {
	for _, family := range [][]string{arithmetic, comparisons, shifts, {"&&", "||"}} {
		if n.is(binary, family...) {
			n.name = pick(g, family...)
			return n
		}
	}
	return nil
}

func truncate(g *generator, n *node) *node {
	if n.typ.bits() == 0 {
		return nil
	}
	return as(n.typ, as(pick(g, g.types...), n))
}

func dropStatement(_ *generator, n *node) *node {
	if n.typ != "" || n.form == block {
		return nil
	}
	return statement(block)
}

func nudgeBound(g *generator, n *node) *node {
	if n.form != loopUp && n.form != loopDown {
		return nil
	}
	end := g.rand.IntN(2)
	n.kids[end] = plus(n.kids[end], pick[int64](g, -1, 1))
	return n
}

// plantTrap makes an assignment misbehave for one value only.
func plantTrap(g *generator, n *node) *node {
	if n.form != assign {
		return nil
	}
	target := n.kids[0]
	rare := infix(target.clone(), "==", number(target.typ, g.rand.Int64N(300)-50))
	return statement(block, n, statement(branch, rare, statement(assign, target.clone(), plus(target, 1)), statement(block)))
}
