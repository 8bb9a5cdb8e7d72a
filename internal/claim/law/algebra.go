package law

import (
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/claim/spec"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/source/names"
)

func (lw *lowering) forall() error {
	claim, params, err := spec.Claim(lw.ctx, lw.scope, lw.law.Params, lw.law.Claim)
	if err != nil {
		return err
	}
	for i := range params {
		params[i].Aliases = []string{fmt.Sprint("arg", i)}
	}
	lw.expressions = append(lw.expressions, claim)
	if err := lw.translate(params); err != nil {
		return err
	}
	h := lw.clause("", "")
	h.Claim = claim
	h.require(h.call(claim.Function, h.inputsFor(params)...).result())
	return nil
}

func (lw *lowering) predicate() error {
	f := lw.functions[0]
	if !returnsBool(f) {
		return lw.unsuitable(f, "a function that returns a bool")
	}
	if err := lw.translate(paramsOf(f)); err != nil {
		return err
	}
	h := lw.clause("", "")
	h.require(h.call(f, h.inputsFor(lw.params)...).result())
	return nil
}

// isBinary reports whether the last two parameters of f have one type, and any other is a receiver.
func isBinary(f *names.Function) bool {
	n := len(f.Signature.Params)
	return (n == 2 || n == 3 && f.Signature.Receiver) && matches(paramOf(f, n-2), paramOf(f, n-1))
}

// isClosed reports whether f is binary, and returns what it takes.
func isClosed(f *names.Function) bool {
	return isBinary(f) && len(f.Signature.Results) == 1 && matches(resultOf(f, 0), paramOf(f, len(f.Signature.Params)-1))
}

// An operation is a binary function within a harness. If it has a receiver besides its operands, all its calls share that.
type operation struct {
	*Harness
	f        *names.Function
	receiver []Operand
}

func (h *Harness) operation(f *names.Function) operation {
	params := paramsOf(f)
	return operation{h, f, h.inputsFor(params[:len(params)-2])}
}

// operand adds an input of the type that the operation takes.
func (op operation) operand(name string) Operand {
	return op.input(name, op.f.Signature.Params[len(op.f.Signature.Params)-1].Type)
}

func (op operation) on(x, y Operand) *Call {
	return op.call(op.f, append(slices.Clip(op.receiver), x, y)...)
}

func (op operation) onAfter(after *Call, x, y Operand) *Call {
	return op.callAfter(after, op.f, append(slices.Clip(op.receiver), x, y)...)
}

func (lw *lowering) commutative() error {
	f := lw.functions[0]
	if !isBinary(f) || len(f.Signature.Results) == 0 {
		return lw.unsuitable(f, "a function of two inputs of one type, with a result")
	}
	if err := lw.translate(paramsOf(f)); err != nil {
		return err
	}
	op := lw.clause("", "Swapping the arguments must not change the result.").operation(f)
	x, y := op.operand("x"), op.operand("y")
	op.requireSame(Comparison{when: ir.True, Same: pairs(op.on(x, y).results, op.on(y, x).results)})
	return nil
}

func (lw *lowering) associative() error {
	f := lw.functions[0]
	if !isClosed(f) {
		return lw.unsuitable(f, "a function of the form func(T, T) T")
	}
	if err := lw.translate(paramsOf(f)); err != nil {
		return err
	}
	op := lw.clause("", "Grouping to the left and to the right must give the same result.").operation(f)
	x, y, z := op.operand("x"), op.operand("y"), op.operand("z")
	left := op.on(op.on(x, y).results[0], z)
	right := op.on(x, op.on(y, z).results[0])
	op.requireSame(Comparison{when: ir.True, Same: pairs(left.results, right.results)})
	return nil
}

func (lw *lowering) distributive() error {
	f, over := lw.functions[0], lw.functions[1]
	if !isClosed(over) {
		return lw.unsuitable(over, "a second function of the form func(T, T) T")
	}
	t, n := resultOf(over, 0), len(f.Signature.Params)
	if n != 2 && (n != 3 || !f.Signature.Receiver) || len(f.Signature.Results) != 1 ||
		!passes(t, paramOf(f, n-1)) || !passes(resultOf(f, 0), t) || !passes(paramOf(f, n-1), t) {
		return lw.unsuitable(f, fmt.Sprintf("a first function of the form func(S, %s) %[1]s", t.Name))
	}
	if err := lw.translate(paramsOf(f)); err != nil {
		return err
	}
	h := lw.clause("", fmt.Sprintf("%[1]s(x, %[2]s(y, z)) must equal %[2]s(%[1]s(x, y), %[1]s(x, z)).", f.Name, over.Name))
	times, plus := h.operation(f), h.operation(over)
	x, y, z := h.input("x", paramOf(f, n-2).Type), times.operand("y"), times.operand("z")
	left := times.on(x, plus.on(y, z).results[0])
	// Both products must be in one memory for their sum, so the second is made after the first.
	xy := times.on(x, y)
	right := plus.on(xy.results[0], times.onAfter(xy, x, z).results[0])
	h.requireSame(Comparison{when: ir.True, Same: pairs(left.results, right.results)})
	return nil
}

func (lw *lowering) injective() error {
	f := lw.functions[0]
	if len(f.Signature.Params) == 0 || len(f.Signature.Results) == 0 {
		return lw.unsuitable(f, "a function with an input and a result")
	}
	if err := lw.translate(paramsOf(f)); err != nil {
		return err
	}
	h := lw.clause("", "Different arguments must give different results.")
	first, second := h.twoInputs(lw.params, func(int) bool { return true })
	h.requireSame(Comparison{when: ir.True, Given: pairs(h.call(f, first...).results, h.call(f, second...).results), Same: pairs(first, second)})
	return nil
}

// idempotent feeds the result back as the first input of its type. Without a result, it compares what one call and two leave in memory.
func (lw *lowering) idempotent() error {
	f := lw.functions[0]
	fed := -1
	for i := range f.Signature.Params {
		if fed < 0 && len(f.Signature.Results) == 1 && matches(resultOf(f, 0), paramOf(f, i)) {
			fed = i
		}
	}
	if fed < 0 && len(f.Signature.Results) > 0 {
		return lw.unsuitable(f, "a function of the form func(T) T, or one without results")
	}
	if err := lw.translate(paramsOf(f)); err != nil {
		return err
	}
	h := lw.clause("", "A second call must change nothing.")
	args := h.inputsFor(lw.params)
	once := h.call(f, args...)
	if fed < 0 {
		twice := h.callAfter(once, f, args...)
		twice.Text += " again"
		h.requireSameEffect(once, twice)
		return nil
	}
	twice := h.call(f, slices.Replace(slices.Clone(args), fed, fed+1, once.results[0])...)
	h.requireSame(Comparison{when: ir.True, Same: pairs(once.results, twice.results)})
	return nil
}

func (lw *lowering) roundTrip() error {
	encode, decode := lw.functions[0], lw.functions[1]
	shared := sharedReceiver(encode, decode)
	if !feeds(encode, decode, shared) || !undoes(decode, encode, shared) {
		return mismatch(encode, decode, "RoundTrip needs the second function to take what the first returns, and to return what the first takes, each with an optional error")
	}
	if err := lw.translate(paramsOf(encode)); err != nil {
		return err
	}
	h := lw.clause("", "What encodes without error must decode, without error, to the same value.")
	inputs := h.inputsFor(lw.params)
	encoded := h.call(encode, inputs...)
	decoded := h.callAfter(encoded, decode, slices.Concat(inputs[:shared], encoded.results[:values(encode)])...)
	decoded.when, decoded.needsPre = ir.And(decoded.when, succeeded(encoded)), false
	h.requireSame(Comparison{when: decoded.when, also: succeeded(decoded), Same: pairs(inputs[shared:], decoded.results[:values(decode)])})
	return nil
}

// values counts the results of f, less a trailing error.
func values(f *names.Function) int {
	n := len(f.Signature.Results)
	if n > 1 && isError(resultOf(f, n-1).Type) {
		return n - 1
	}
	return n
}

// succeeded holds if the call's trailing error, if it has one, is nil.
func succeeded(c *Call) *ir.Term {
	if n := values(c.Function); n < len(c.results) {
		return isNil(c.results[n].leaves[0])
	}
	return ir.True
}

// sharedReceiver is 1 for two methods of one codec, and 0 otherwise.
func sharedReceiver(encode, decode *names.Function) int {
	if encode.Signature.Receiver && decode.Signature.Receiver && len(decode.Signature.Params) == values(encode)+1 && passes(paramOf(encode, 0), paramOf(decode, 0)) {
		return 1
	}
	return 0
}

func feeds(encode, decode *names.Function, shared int) bool {
	ok := values(encode) > 0 && values(encode) == len(decode.Signature.Params)-shared
	for i := 0; ok && i < values(encode); i++ {
		ok = passes(resultOf(encode, i), paramOf(decode, shared+i))
	}
	return ok
}

func undoes(decode, encode *names.Function, shared int) bool {
	ok := values(decode) > 0 && values(decode) == len(encode.Signature.Params)-shared
	for i := 0; ok && i < values(decode); i++ {
		ok = matches(resultOf(decode, i), paramOf(encode, shared+i))
	}
	return ok
}
