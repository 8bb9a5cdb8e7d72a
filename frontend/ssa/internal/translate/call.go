package translate

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
)

// A call is one whose operands have been evaluated.
type call struct {
	*ssa.CallCommon
	callee   value // the function, or the interface whose Method is called
	args     []value
	argTypes []types.Type
}

func (f *frame) prepareCall(common *ssa.CallCommon) call {
	c := call{CallCommon: common, args: f.valuesOf(common.Args)}
	if _, ok := common.Value.(*ssa.Builtin); !ok {
		c.callee = f.value(common.Value)
	}
	for _, arg := range common.Args {
		c.argTypes = append(c.argTypes, arg.Type())
	}
	return c
}

// call makes c. If it is not deferred, result is its instruction.
func (f *frame) call(c call, result ssa.Value) value {
	if builtin, ok := c.Value.(*ssa.Builtin); ok {
		if counted, ok := f.appendToJoined(c); ok {
			return counted
		}
		return f.builtin(builtin.Name(), c, result)
	}
	if callee, args := f.resolve(c); callee != nil {
		if known, ok := f.callByUse(callee.function, args, result); ok {
			return known
		}
		return f.callFunction(*callee, args)
	}
	args := f.allFilled(c.args, c.Signature().Params())
	if c.IsInvoke() {
		return f.invoke(c.callee, c.Value.Type(), c.Method, args)
	}
	return f.callDynamic(functionCall{c.Value.Type()}, c.Signature().Results(), append([]value{c.callee}, args...))
}

// callByUse translates the calls that have a simple meaning because of what the caller does with their arguments and results.
func (f *frame) callByUse(function *ssa.Function, args []value, result ssa.Value) (value, bool) {
	call, ok := result.(*ssa.Call)
	switch name := describe.Qualified(function); {
	case !ok || load.FirstEdition || call.Call.StaticCallee() != function:
		return value{}, false
	case name == "bytes.Buffer.Bytes" && args[0].isTextBuffer() && usage.IsLastUse(call):
		return f.callModel(describe.PackageOf(function), textBuffer+".lastBytes", args[0]), true
	case name == "strings.Join" && f.joined[usage.ReadFrom(call.Call.Args[0])] != nil:
		return f.joinedText(call, args[0]), true
	case strings.HasPrefix(name, "strings.") && strings.HasSuffix(name, "Seq") && usage.IsCalledOnce(call):
		return f.split(describe.Decl(function), args)
	case name == "strings.Join":
		f.callsJoin = true
	case usage.SharesBytes(function) && usage.ActsAsCopy(call):
		return f.copyOf(args[0], call), true
	}
	return value{}, false
}

// resolve returns the function that c calls and all its arguments, if the translator can tell which it is.
func (f *frame) resolve(c call) (*closure, []value) {
	if !c.IsInvoke() {
		return f.knownClosure(c.callee), c.args
	}
	if box := f.knownBox(c.callee); box != nil {
		return &closure{function: f.method(box.typ, c.Method)}, append([]value{box.value}, c.args...)
	}
	return nil, nil
}

// invoke calls a method of receiver, an interface of type t.
func (f *frame) invoke(receiver value, t types.Type, method *types.Func, args []value) value {
	if box := f.knownBox(receiver); box != nil {
		return f.callFunction(closure{function: f.method(box.typ, method)}, append([]value{box.value}, args...))
	}
	if isReflectType(t) {
		return f.callOnType(t, method, append([]value{receiver}, args...))
	}
	result := f.callDynamic(methodCall{t, method}, method.Signature().Results(), append([]value{receiver}, args...))
	if describe.IsNamed(t, "testing", "TB") { // only that package can implement it
		f.stopAfter("testing.common." + method.Name())
	}
	return result
}

func (f *frame) method(t types.Type, method *types.Func) *ssa.Function {
	function, err := load.Method(t, method)
	if err != nil {
		f.refuse("calls a method that " + whyNoBody(err))
	}
	return function
}

// allFilled fills the slice of a variadic call, which is the last of args.
func (f *frame) allFilled(args []value, params *types.Tuple) []value {
	if n := len(args); n > 0 && args[n-1].elements != nil {
		return append(slices.Clone(args[:n-1]), f.filled(args[n-1], params.At(params.Len()-1).Type()))
	}
	return args
}

// callFunction calls a function that the translator knows.
func (f *frame) callFunction(callee closure, args []value) value {
	if len(args) > 0 && args[0].isTextBuffer() {
		callee.function = f.bufferMethod(callee.function)
	}
	function, side := callee.function, f.job.side
	if extern, ok := load.ExternOf(function); ok {
		if extern.Function != nil && f.isKnown(extern.Function) {
			return f.callFunction(closure{function: extern.Function}, args)
		}
		args = f.allFilled(args, function.Signature.Params())
		if extern.Function != nil {
			extern.Proc = f.request(extern.Function, nil, extern.Version)
		}
		return f.callProc(extern.Proc, function.Signature.Results(), f.leaves(args...))
	}
	if result, ok := f.callIntrinsic(function, args); ok {
		return result
	}
	if result, ok := f.callLibrary(function, args); ok {
		return result
	}
	if f.isOutside(function) {
		return f.callOutside(function, args)
	}
	unfilled := args
	args = f.allFilled(args, function.Signature.Params())
	if result, ok := f.callHidden(callee, args); ok {
		return result
	}
	if f.forwardsToPrinter(function, unfilled) {
		if body := f.bodyWithin(largestPrinter, function); body != nil {
			return f.enter(closure{body, callee.bindings}, unfilled, nil)
		}
	}
	if body := f.toInline(callee, args); body != nil {
		return f.enter(closure{body, callee.bindings}, args, nil)
	}
	terms, known := f.captured(callee), make([]*ssa.Function, len(args))
	for i, arg := range args {
		if c := f.knownClosure(arg); c != nil {
			terms, known[i] = append(terms, f.captured(*c)...), c.function
		} else {
			terms = append(terms, f.leaves(arg)...)
		}
	}
	return f.callProc(f.request(function, known, side), function.Signature.Results(), terms)
}

// callProc calls a source-level procedure, and passes its panic on.
func (f *frame) callProc(name string, results *types.Tuple, args []*ir.Term) value {
	result, thrown := f.callCatching(name, results, args)
	f.throwIf(ir.Ne(thrown, ir.Nil), thrown)
	return result
}

func (f *frame) callCatching(name string, results *types.Tuple, args []*ir.Term) (result value, thrown *ir.Term) {
	result, thrown = f.resultVariables(results), f.graph.Variable("panic", ir.Ref)
	f.block.Call(name, append(slices.Clip(args), f.state), append(f.leaves(result), thrown, f.state), describe.Position(f.pos))
	return result, thrown
}

// The limits on inlining, in instructions of go/ssa's naive form.
const (
	mostInlined         = 6000 // into one procedure
	largestInlined      = 1000 // to keep a local or a closure out of memory
	largestForConstants = 200  // only to know an interface's dynamic type, or a string given to the standard library
	largestPrinter      = 300  // to know the format and the operands that a helper hands to package fmt
	deepestRepeat       = 3    // calls of one function inside each other; more is taken for recursion
)

var decoders = []string{"unicode/utf8.DecodeRuneInString", "pequod/rt.DecodeRune"}

// toInline returns the body of callee if translating it in place is worth while, and otherwise nil.
func (f *frame) toInline(callee closure, args []value) *ssa.Function {
	limit := 0
	switch {
	case isPartOfContract(callee.function):
		limit = largestInlined
	case value{closure: &callee}.needsFrame() || slices.ContainsFunc(args, value.needsFrame) || returnsFunction(callee.function):
		limit = largestInlined
	case slices.ContainsFunc(args, func(arg value) bool { return f.knownBox(arg) != nil }):
		limit = largestForConstants
	case slices.ContainsFunc(args, isConstantText) && describe.PackageOf(callee.function) != nil && describe.PackageOf(callee.function).Standard:
		limit = largestForConstants
	case slices.Contains(decoders, describe.Qualified(callee.function)): // so that s[i:] gives the terms that a range does
		limit = largestInlined
	}
	return f.bodyWithin(limit, callee.function)
}

// bodyWithin returns the body of function, if it has at most limit instructions and can be translated in place.
func (f *frame) bodyWithin(limit int, function *ssa.Function) *ssa.Function {
	if limit == 0 || f.function == nil || f.inlined > mostInlined {
		return nil
	}
	body, err := load.Body(function)
	if err != nil || f.noInline[body] || size(body) > limit || usage.Recovers(body) || usage.DefersInRangeBody(body) {
		return nil
	}
	if f.depthIn(body) >= deepestRepeat {
		f.noInline[body] = true
		return nil
	}
	return body
}

func isConstantText(v value) bool {
	return len(v.terms) == 1 && v.terms[0].IsConst() && v.terms[0].Sort.Kind == ir.SeqSort
}

func (f *frame) depthIn(function *ssa.Function) (depth int) {
	for ; f != nil; f = f.caller {
		if f.function == function {
			depth++
		}
	}
	return depth
}

func returnsFunction(function *ssa.Function) bool {
	results := function.Signature.Results()
	return results.Len() == 1 && describe.Type(results.At(0).Type()).Kind == ir.FuncType
}

func size(function *ssa.Function) (instructions int) {
	for _, block := range function.Blocks {
		instructions += len(block.Instrs)
	}
	return instructions
}
