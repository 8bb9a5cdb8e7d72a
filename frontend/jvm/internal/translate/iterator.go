package translate

import (
	"maps"
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// An iterator that never leaves its method, as in a for loop, is kept as an index if its collection is known by
// contract and cannot change meanwhile. That is so in a program that makes no outside call. The same goes for one
// over a map's keys, values or entries, if the view and the entries are used for nothing else.

const (
	iteratorType cf.Type = "Ljava/util/Iterator;"
	mapType      cf.Type = "Ljava/util/Map;"
)

// A cursor is the variables of such an iterator.
type cursor struct {
	view    string   // the method of the map that gave the collection, or ""
	indexed *ir.Term // it goes by the index; otherwise the real objects are used
	holder  *ir.Term
	content *ir.Term // the holder's, when it began
	index   *ir.Term
}

// startIterator reports whether the present call makes such an iterator or view, and if so rewrites it and all that uses it.
func (b *methodBuilder) startIterator(step *frames.Step) bool {
	if step.Pops != 1 || step.Op != cf.InvokeInterface && step.Op != cf.InvokeVirtual {
		return false
	}
	static, call, maker := b.Receiver(step), b.Link(b.method, step), b.at
	if call.Err != nil || !call.Virtual || !b.hasContract(static) {
		return false
	}
	c := &cursor{}
	if b.IsSubtype(static, mapType) && slices.Contains([]string{"keySet", "values", "entrySet"}, call.Method.Name) {
		var sole bool
		if maker, sole = b.soleUser(b.at, 0); !sole || !b.calls(maker, "iterator") {
			return false
		}
		c.view = call.Method.Name
	}
	if !b.calls(maker, "iterator") || b.method.Steps[maker].Result.Type != iteratorType || !b.isOnlyAsked(maker, "hasNext", "next") {
		return false
	}
	rewritten := map[int]rewriting{}
	for _, use := range b.method.Uses(frames.Def(maker)) {
		if b.calls(use.At, "hasNext") {
			rewritten[use.At] = b.eitherWay(c, func() *ir.Term { return ir.Lt(c.index, b.lengthUnder(c)) })
		} else if !b.rewriteNext(c, use.At, rewritten) {
			return false
		}
	}
	c.indexed, c.holder = b.graph.Variable("indexed", ir.Bool), b.graph.Variable("collection", ir.Ref)
	c.content, c.index = b.graph.Variable("content", ir.Ref), b.graph.Variable("index", ir.I32)
	rewritten[maker] = b.eitherWay(c, func() *ir.Term { return ir.Nil })
	rewritten[b.at] = func(_ *frames.Step, x []operand) *ir.Term {
		b.checkNotNull(x[0])
		x[0].Type, x[0].NonNull = static, true
		return b.openCursor(c, call.Method, x[0])
	}
	maps.Copy(b.rewritten, rewritten)
	return true
}

// calls reports whether an instruction calls an interface's or a class's method that has one of some names and no parameters.
func (b *methodBuilder) calls(at int, names ...string) bool {
	step := &b.method.Steps[at]
	return (step.Op == cf.InvokeInterface || step.Op == cf.InvokeVirtual) && step.Pops == 1 &&
		slices.Contains(names, step.Constant.Member.Name) && b.Link(b.method, step).Err == nil && b.Link(b.method, step).Virtual
}

// isOnlyAsked reports whether all that is done with what an instruction makes is to call such methods.
func (b *methodBuilder) isOnlyAsked(maker int, names ...string) bool {
	return !slices.ContainsFunc(b.method.Uses(frames.Def(maker)), func(use frames.Use) bool {
		if !b.calls(use.At, names...) {
			return true
		}
		origin, sole := b.method.Origin(b.method.Steps[use.At].Operands()[0])
		return !sole || origin != frames.Def(maker)
	})
}

// rewriteNext reports whether it can do without the entry, if the call of next at an index gives one.
func (b *methodBuilder) rewriteNext(c *cursor, at int, rewritten map[int]rewriting) bool {
	if c.view != "entrySet" {
		rewritten[at] = b.eitherWay(c, func() *ir.Term {
			first, value := b.advance(c)
			if c.view == "values" {
				return value
			}
			return first
		})
		return true
	}
	cast, sole := b.soleUser(at, 0)
	if !sole || cast != at+1 || b.method.Steps[cast].Op != cf.CheckCast || b.method.Steps[cast].Type != "Ljava/util/Map$Entry;" || !b.isOnlyAsked(cast, "getKey", "getValue") {
		return false
	}
	entry := []*ir.Term{b.graph.Variable("key", ir.Ref), b.graph.Variable("value", ir.Ref)}
	next := b.eitherWay(c, func() *ir.Term {
		key, value := b.advance(c)
		b.block.AssignAll(entry, []*ir.Term{key, value})
		return ir.Nil
	})
	rewritten[at] = func(step *frames.Step, x []operand) *ir.Term {
		b.block.AssignAll(entry, []*ir.Term{ir.Nil, ir.Nil})
		return next(step, x)
	}
	for _, use := range b.method.Uses(frames.Def(cast)) {
		part := entry[0]
		if b.calls(use.At, "getValue") {
			part = entry[1]
		}
		rewritten[use.At] = b.eitherWay(c, func() *ir.Term { return part })
	}
	return true
}

func (b *methodBuilder) openCursor(c *cursor, m *cf.Method, x operand) *ir.Term {
	byContract := ir.False
	if _, closed := b.closedKinds(x); !closed {
		byContract = b.hold(b.isKnownByContract(x))
	}
	content := ir.Select(ir.Read(memory.FieldRegion(b.Describe(b.Models.Elements())), b.state), x.term)
	indexed := ir.And(byContract, ir.Or(ir.Not(b.counts(callsOut)), b.isSample(x.term)))
	b.block.AssignAll([]*ir.Term{c.indexed, c.holder, c.content, c.index}, []*ir.Term{indexed, x.term, content, arith.Int(0)})
	if byContract == ir.False {
		return b.dispatch(m, []operand{x})
	}
	return b.choose(m.Result, c.indexed, func() *ir.Term { return ir.Nil }, func() *ir.Term {
		return b.choose(m.Result, byContract, func() *ir.Term { return b.callQuietly(m, x) }, func() *ir.Term {
			return b.dispatchLate(m, []operand{x}, unlistedClasses)
		})
	})
}

// callQuietly makes an outside call that is reached only if the program makes others too.
func (b *builder) callQuietly(m *cf.Method, receiver operand) *ir.Term {
	b.dropRuns(ir.Not(b.counts(callsOut)))
	b.quiet = true
	defer func() { b.quiet = false }()
	return b.callUnmodelled(m, []operand{receiver})
}

// eitherWay translates a call on the view, the iterator or an entry: by the index, or else on the real object.
func (b *methodBuilder) eitherWay(c *cursor, byIndex func() *ir.Term) rewriting {
	return func(step *frames.Step, x []operand) *ir.Term {
		m := b.Link(b.method, step).Method
		return b.choose(m.Result, c.indexed, byIndex, func() *ir.Term {
			b.checkNotNull(x[0])
			x[0].Type, x[0].NonNull = b.Receiver(step), true
			if !b.hasContract(x[0].Type) {
				return b.dispatchLate(m, x, callsOut)
			}
			return b.choose(m.Result, b.isKnownByContract(x[0]), func() *ir.Term { return b.callQuietly(m, x[0]) }, func() *ir.Term {
				return b.dispatchLate(m, x, unlistedClasses)
			})
		})
	}
}

// lengthUnder returns the number of entries. That a sample may have changed meanwhile is left to a guess.
func (b *methodBuilder) lengthUnder(c *cursor) *ir.Term {
	array, length := b.contentOf(c.holder)
	b.assume(ir.Or(ir.Not(b.counts(callsOut)), ir.Eq(array.term, c.content), model.Guess(c.holder)))
	if c.view != "" {
		return ir.Div(length, arith.Int(2))
	}
	return length
}

// advance returns the next element, or a map's next key and value.
func (b *methodBuilder) advance(c *cursor) (first, value *ir.Term) {
	b.check(ir.Le(b.lengthUnder(c), c.index), "Ljava/util/NoSuchElementException;", ir.Nil)
	array, length := b.contentOf(c.holder)
	at := b.hold(c.index)
	b.block.Assign(c.index, ir.Add(at, arith.Int(1)))
	if c.view == "" {
		return b.element(array, at), nil
	}
	at = ir.Mul(at, arith.Int(2))
	key := b.element(array, at)
	b.assume(ir.And(ir.Eq(model.Position(c.holder, b.elements(array), length, key, arith.Int(2)), at), ir.Or(ir.Ne(key, ir.Nil), ir.Not(model.RefusesNull(c.holder)))))
	return key, b.element(array, ir.Add(at, arith.Int(1)))
}
