package translate

import (
	"fmt"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A collection, map or character sequence that the run has not made itself is known only by its interface's contract,
// whatever its class: see Contracts.java. Those that it makes, and the constants, run from their bytecode.

const (
	charSequence cf.Type = "Ljava/lang/CharSequence;"
	collection   cf.Type = "Ljava/util/Collection;"
)

const keepsContract = "a collection, map or CharSequence that the code is given keeps its interface's contract, and changes only in outside calls"

var (
	// callsOut counts where the program makes an outside call that may change memory, or takes a monitor.
	callsOut = newDetail("outside calls")
	// unlistedClasses counts where the program makes objects of classes that its late procedures have no room for.
	unlistedClasses = newDetail("unlisted classes")
)

// isCollection reports whether t is a collection type of the JDK.
func (t *Translator) isCollection(static cf.Type) bool {
	class, err := t.ClassOf(static)
	return err == nil && class.Builtin && t.IsSubtype(static, collection)
}

func (t *Translator) hasContract(static cf.Type) bool {
	return static == charSequence && !t.FirstEdition || len(t.SamplesOf(static)) > 0
}

// isKnownByContract holds of x, which is not null, unless its code is to be run.
func (b *builder) isKnownByContract(x operand) *ir.Term {
	t := b.Translator
	known := b.ask(query{
		name:    "contract",
		unknown: func(*ir.Term) *ir.Term { return ir.True },
		known: func(k kind, ref *ir.Term) *ir.Term {
			switch class, err := t.ClassOf(k.class); {
			case model.IsSample(k.class):
				return ir.True
			case err != nil || !class.Builtin || k.lambda != nil || x.Type == charSequence:
				return ir.False
			}
			return memory.IsInput(t.Type(k.class), ref)
		},
	}, x)
	b.takeForGranted(keepsContract)
	return ir.And(known, ir.Not(ir.And(b.counts(unlistedClasses), ir.IsFresh(x.term))))
}

func (t *Translator) isSample(ref *ir.Term) *ir.Term {
	var tests []*ir.Term
	for _, sample := range model.SampleTypes {
		tests = append(tests, memory.IsInstance(t.Type(sample), ref))
	}
	return ir.Or(tests...)
}

// dispatchByContract makes a virtual call on a type that has a contract.
func (b *builder) dispatchByContract(m *cf.Method, args []operand) *ir.Term {
	return b.choose(m.Result, b.isKnownByContract(args[0]), func() *ir.Term { return b.callByContract(m, args) }, func() *ir.Term {
		return b.dispatchLate(m, args, unlistedClasses)
	})
}

func (b *builder) callByContract(m *cf.Method, args []operand) *ir.Term {
	if query := b.contractMethod(model.Contracts, m, args); query != nil {
		return b.call(query, args)
	}
	if args[0].Type == charSequence {
		return b.callOverride(m, args, true)
	}
	outside := func() *ir.Term { return b.callUnmodelled(m, args) }
	if change := b.contractMethod(model.Samples, m, args); change != nil {
		return b.choose(m.Result, b.isSample(args[0].term), func() *ir.Term { return b.call(change, args) }, outside)
	}
	return outside()
}

// contractMethod returns nil also where a key's own methods would have to be run.
func (b *builder) contractMethod(holder string, m *cf.Method, args []operand) *cf.Method {
	found, key := model.MethodFor(b.Loader, holder, args[0].Type, m)
	if key < 0 {
		return found
	}
	if t := args[key].Type; t == frames.Null || linker.IsValue(t) || t == cf.ClassType || b.Type(t).Java == ir.JavaEnum {
		return found
	}
	return nil
}

// callUnmodelled calls a method of a collection. No reply that is made up for it is sure to keep the contract.
func (b *builder) callUnmodelled(m *cf.Method, args []operand) *ir.Term {
	m = b.firstDeclaration(m)
	return b.callOutside(m, ir.Outside{Memory: true, Unsupported: fmt.Sprint(m, " has no model for a collection that the code is given")}, "virtual", args)
}

// contentOf returns the array that holds a collection's content, and its length.
func (b *builder) contentOf(holder *ir.Term) (array operand, length *ir.Term) {
	array = operand{frames.Value{Type: cf.Objects}, b.load(func(m *memory.Memory) *ir.Term { return m.GetField(holder, b.Describe(b.Models.Elements())) })}
	length = memory.ArrayLength(b.Type(cf.Objects), array.term)
	b.assume(ir.Or(ir.And(b.counts(callsOut), b.isSample(holder)), ir.Not(ir.IsFresh(array.term))))
	b.assume(model.Runnable(holder, b.elements(array), length))
	return array, length
}

// sequenceText holds the text of each character sequence that is known only by its contract.
var sequenceText = ir.NewRegion(ir.Region{Name: "java.lang.CharSequence.text", Sort: ir.ArrayOf(ir.Ref, ir.Ref)})

// contractIntrinsic translates the methods of class Native that the contracts rest on.
func (b *builder) contractIntrinsic(name string, x []operand) (result *ir.Term, done bool) {
	switch name {
	case "Native.count":
		_, length := b.contentOf(x[0].term)
		return ir.Div(length, x[1].term), true
	case "Native.element":
		array, _ := b.contentOf(x[0].term)
		return b.element(array, x[1].term), true
	case "Native.put":
		b.store(func(m *memory.Memory) { m.Store(b.place(x[0], x[1].term), []*ir.Term{x[2].term}) })
	case "Native.position":
		array, length := b.contentOf(x[0].term)
		at := b.hold(model.Position(x[0].term, b.elements(array), length, x[1].term, x[2].term))
		b.assume(ir.And(ir.Le(ir.Int(ir.I32, -1), at), ir.Lt(at, length)))
		return at, true
	case "Native.refusesNull":
		return ir.And(ir.Not(b.isOneOf(x[0].term, "ArrayList", "HashMap", "HashSet", "LinkedHashMap", "LinkedHashSet")), model.RefusesNull(x[0].term)), true
	case "Native.touch":
		b.touch(x[0].term, x[1].term)
	case "Native.content":
		b.assume(model.Runnable(x[0].term, ir.Zero(ir.ArrayOf(ir.I64, ir.Ref)), ir.Zero(ir.I32)))
		return b.hold(memory.StringLiteral(memory.StringText(ir.Select(ir.Read(sequenceText, b.state), x[0].term)))), true
	default:
		return nil, false
	}
	return nil, true
}

// isOneOf holds of a sample, and of an instance of one of some classes of java.util.
func (b *builder) isOneOf(ref *ir.Term, classes ...string) *ir.Term {
	tests := []*ir.Term{b.isSample(ref)}
	for _, class := range classes {
		tests = append(tests, ir.Is(memory.ClassCtor(&ir.Type{Kind: ir.JavaObjectType, ID: "java.util." + class}), ref))
	}
	return ir.Or(tests...)
}

// touch makes an event of a lookup, since a map may be in access order. Looking the same key up again changes nothing more.
func (b *builder) touch(holder, key *ir.Term) {
	before := ir.Read(ir.World, b.state)
	after := model.Touched(before, holder, key)
	b.assume(ir.Eq(model.Touched(after, holder, key), after))
	b.block.Assign(b.state, ir.Write(ir.World, b.state, ir.Ite(b.isOneOf(holder, "HashMap"), before, after)))
}

// fieldWrite counts in the questions that assign a field.
func fieldWrite(f *cf.Field) *ir.Region { return newDetail("write of " + f.String()) }

// assumeGiven says that the collection in a field of an old object is old too, if nothing can have put another there.
func (b *builder) assumeGiven(f *cf.Field, holder, x *ir.Term) {
	if b.hasContract(f.Type) {
		b.assume(ir.Or(b.counts(callsOut), b.counts(fieldWrite(f)), ir.IsFresh(holder), ir.Not(ir.IsFresh(x))))
	}
}

func withoutSamples(kinds []kind) []kind {
	return slices.DeleteFunc(slices.Clone(kinds), func(k kind) bool { return model.IsSample(k.class) })
}
