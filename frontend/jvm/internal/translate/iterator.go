package translate

import (
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// An iterator that never leaves its method, as in a for loop over a collection, is kept as an index if the collection
// is known by its contract and cannot change meanwhile. That is so in a program that makes no outside call.

const iteratorType cf.Type = "Ljava/util/Iterator;"

// A cursor is the variables of such an iterator.
type cursor struct {
	indexed *ir.Term // it goes by the index; otherwise the real iterator is used
	holder  *ir.Term
	content *ir.Term // the holder's, when it began
	index   *ir.Term
}

// startIterator reports whether the present call makes such an iterator, and if so rewrites it and its uses.
func (b *methodBuilder) startIterator(step *frames.Step) bool {
	if step.Result.Type != iteratorType || step.Pops != 1 || step.Op == cf.InvokeDynamic || step.Constant.Member.Name != "iterator" {
		return false
	}
	call, uses := b.Link(b.method, step), b.method.Uses(frames.Def(b.at))
	if call.Err != nil || !call.Virtual || !b.isCollection(b.Receiver(step)) || !b.hasContract(b.Receiver(step)) || slices.ContainsFunc(uses, b.losesIterator) {
		return false
	}
	c := &cursor{b.graph.Variable("indexed", ir.Bool), b.graph.Variable("collection", ir.Ref), b.graph.Variable("content", ir.Ref), b.graph.Variable("index", ir.I32)}
	b.rewritten[b.at] = func(step *frames.Step, x []operand) *ir.Term {
		b.checkNotNull(x[0])
		x[0].Type, x[0].NonNull = b.Receiver(step), true
		return b.openCursor(c, call.Method, x[0])
	}
	for _, use := range uses {
		b.rewritten[use.At] = func(step *frames.Step, x []operand) *ir.Term { return b.useCursor(c, step, x[0]) }
	}
	return true
}

func (b *methodBuilder) losesIterator(use frames.Use) bool {
	step := &b.method.Steps[use.At]
	if step.Op != cf.InvokeInterface || step.Pops != 1 || step.Constant.Member.Name != "hasNext" && step.Constant.Member.Name != "next" {
		return true
	}
	origin, sole := b.method.Origin(step.Operands()[0])
	return !sole || origin != frames.Def(b.at) || b.Link(b.method, step).Err != nil
}

func (b *methodBuilder) openCursor(c *cursor, iterator *cf.Method, x operand) *ir.Term {
	byContract := ir.False
	if _, closed := b.closedKinds(x); !closed {
		byContract = b.hold(b.isKnownByContract(x))
	}
	content := ir.Select(ir.Read(memory.FieldRegion(b.Describe(b.Models.Elements())), b.state), x.term)
	indexed := ir.And(byContract, ir.Or(ir.Not(b.counts(callsOut)), b.isSample(x.term)))
	b.block.AssignAll([]*ir.Term{c.indexed, c.holder, c.content, c.index}, []*ir.Term{indexed, x.term, content, arith.Int(0)})
	if byContract == ir.False {
		return b.dispatch(iterator, []operand{x})
	}
	return b.choose(iteratorType, c.indexed, func() *ir.Term { return ir.Nil }, func() *ir.Term {
		return b.choose(iteratorType, byContract, func() *ir.Term { return b.callQuietly(iterator, x) }, func() *ir.Term {
			return b.dispatchLate(iterator, []operand{x}, unlistedClasses)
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

func (b *methodBuilder) useCursor(c *cursor, step *frames.Step, iterator operand) *ir.Term {
	m := b.Link(b.method, step).Method
	return b.choose(m.Result, c.indexed, func() *ir.Term {
		array, length := b.contentOf(c.holder)
		b.assume(ir.Or(ir.Not(b.counts(callsOut)), ir.Eq(array.term, c.content), model.Guess(c.holder))) // a sample has changed
		if m.Name == "hasNext" {
			return ir.Lt(c.index, length)
		}
		b.check(ir.Le(length, c.index), "Ljava/util/NoSuchElementException;", ir.Nil)
		element := b.element(array, c.index)
		b.block.Assign(c.index, ir.Add(c.index, arith.Int(1)))
		return element
	}, func() *ir.Term {
		b.checkNotNull(iterator)
		iterator.Type, iterator.NonNull = iteratorType, true
		return b.dispatchLate(m, []operand{iterator}, callsOut)
	})
}
