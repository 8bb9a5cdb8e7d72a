package translate

import (
	"fmt"
	"go/types"
	"math"
	"regexp"
	"strings"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// callIntrinsic translates a call of a standard function that the translator knows by name, if it can with these arguments.
func (f *frame) callIntrinsic(function *ssa.Function, args []value) (result value, ok bool) {
	if usage.SharesBytes(function) {
		return f.share(function.Signature, args), true
	}
	d := describe.Decl(function)
	if d == nil || !d.Package.Standard || function.Parent() != nil {
		return value{}, false
	}
	switch d.Package.ImportPath {
	case "math", "internal/strconv":
		return f.floatIntrinsic(d.Name(), args)
	case load.Runtime().ImportPath:
		return f.runtimeIntrinsic(d.Name(), function.Signature, args)
	case "strings":
		return f.splitIntrinsic(d, args)
	case "sync/atomic":
		return f.typedAtomic(d, args)
	case "reflect":
		return f.reflectIntrinsic(d, function, args)
	case "fmt", "log":
		return f.formatIntrinsic(d, args)
	}
	switch describe.Qualified(function) {
	case "maps.Clone":
		return f.cloneMap(function.Signature.Params().At(0).Type(), args[0]), true
	case "slices.overlaps":
		return valueOf(overlap(describe.Type(function.Signature.Params().At(0).Type()).Elem, f.leaves(args[0]), f.leaves(args[1]))), true
	case "sync.Once.Do":
		return value{}, f.doOnce(function, args)
	case "errors.As":
		return f.errorsAs(d.Package, args)
	case "sort.Slice", "sort.SliceStable", "sort.SliceIsSorted":
		if box := f.knownBox(args[0]); box != nil && describe.Type(box.typ).Kind == ir.SliceType {
			typed := f.instance(d.Package, "s"+d.Name()[1:]+"Of", box.typ, describe.Elem(box.typ))
			return f.callFunction(closure{function: typed}, []value{box.value, args[1]}), true
		}
	}
	return value{}, false
}

var atomicNumber = regexp.MustCompile(`^(Int32|Int64|Uint32|Uint64|Uintptr)\.(\w+)$`)

// typedAtomic makes x.Add(1) on an atomic.Int64 the call atomic.AddInt64(&x, 1). No other code can take the address
// of the number inside x, so that of x may stand for it, and is then the same before and after a field is given that type.
func (f *frame) typedAtomic(d *load.Decl, args []value) (value, bool) {
	match := atomicNumber.FindStringSubmatch(d.Name())
	if match == nil || load.FirstEdition || d.Package.Lookup(match[2]+match[1]) == nil {
		return value{}, false
	}
	f.check(ir.Not(f.isNil(args[0])), nilDereference)
	return f.callOutside(stub(d.Package, match[2]+match[1]), args), true
}

var roundings = map[string]ir.Rounding{
	"Floor": ir.Downward, "Ceil": ir.Upward, "Trunc": ir.TowardZero, "Round": ir.ToNearestAway, "RoundToEven": ir.ToNearestEven,
}

const nanAssumed = "all NaNs have the same bits"

func (f *frame) floatIntrinsic(name string, args []value) (value, bool) {
	if rounding, ok := roundings[name]; ok {
		return valueOf(ir.FRound(args[0].terms[0], rounding)), true
	}
	if mathFunctions[name] != nil || binaryMathFunctions[name] != nil || name == "FMA" {
		return valueOf(ir.Apply("math."+name, ir.F64, f.leaves(args...)...)), true
	}
	switch name {
	case "Abs":
		return valueOf(ir.FAbs(args[0].terms[0])), true
	case "Sqrt":
		return valueOf(ir.FSqrt(args[0].terms[0])), true
	case "NaN":
		return valueOf(ir.Float(ir.F64, math.NaN())), true
	case "Float32frombits", "Float64frombits", "float32frombits", "float64frombits":
		return valueOf(ir.FFromBits(args[0].terms[0])), true
	case "Float32bits", "Float64bits", "float32bits", "float64bits":
		x := args[0].terms[0]
		bits := ir.FBits(x)
		ofNaN := ir.Apply(nanBits+" "+bits.Sort.String(), bits.Sort)
		f.assume(ir.Implies(ir.IsNaN(x), ir.IsNaN(ir.FFromBits(ofNaN))))
		f.assumed[nanAssumed] = true
		return valueOf(ir.Ite(ir.IsNaN(x), ofNaN, bits)), true
	}
	return value{}, false
}

func (f *frame) runtimeIntrinsic(name string, signature *types.Signature, args []value) (value, bool) {
	switch name {
	case "Format":
		return valueOf(f.printPlain(args[0].terms[0].Value.Text(), args[1].terms[0])), true
	case "Identity":
		pointer := f.leaves(args[0])
		return valueOf(ir.Ite(ir.Eq(pointer[0], ir.Nil), ir.Zero(ir.U64), ir.Apply(identity, ir.U64, pointer...))), true
	case "Suggest":
		f.assume(ir.Apply(signed(suggested, f.leaves(args[0].elements...)), ir.Bool, f.leaves(args[0].elements...)...))
		return value{}, true
	case "IsConstantZero":
		return valueOf(ir.Truth(args[0].terms[0] == zero)), true
	case "Sort":
		f.wanted.sortsBySteps = true
	case "SortAtOnce":
		return valueOf(ir.Truth(f.sortAtOnce(describe.Type(signature.Params().At(0).Type()).Elem, args[0]))), true
	case "FormatFloat":
		return f.pureText(floatText, f.leaves(args...)...), true
	case "Quote":
		return f.pureText(quotedText, f.leaves(args...)...), true
	case "Unspecified":
		return valueOf(ir.Apply("unspecified", ir.U64, f.leaves(args...)...)), true
	case "Compare":
		return valueOf(f.compareStrings(args[0].terms[0], args[1].terms[0])), true
	case "assumeEqualWhen":
		if elem := describe.Type(signature.Params().At(1).Type()).Elem; elem.Kind == ir.ScalarType && !elem.Sort.IsFloat() {
			f.assume(ir.Eq(args[0].terms[0], ir.Eq(f.text(args[1], elem), f.text(args[2], elem))))
		}
		return value{}, true
	case "Know":
		f.assume(args[0].terms[0])
		return value{}, true
	case "IsConstantASCII":
		return valueOf(ir.Truth(isConstantText(args[0]) && shortASCII.MatchString(args[0].terms[0].Value.Text()))), true
	case "constantIndex":
		return intValue(constantIndex(args[0].terms[0].Value.Text(), args[1].terms[0])), true
	case "Byte":
		return valueOf(ir.Unit(args[0].terms[0])), true
	case "IsNegativeZero":
		return valueOf(ir.Eq(args[0].terms[0], ir.FNeg(ir.Zero(ir.F64)))), true
	case "Reserve":
		n := ir.Conv(args[0].terms[0], ir.I64)
		f.check(ir.Not(memory.BadMake(describe.Type(types.Typ[types.Byte]), n, n)), "makeslice: len out of range")
		f.assume(ir.Le(n, number(memory.MaxLen)))
		return value{}, true
	case "Comparable":
		if box := f.knownBox(args[0]); box != nil {
			return valueOf(ir.Truth(types.Comparable(box.typ))), true
		}
		return valueOf(ir.Not(f.ask(incomparability{}, args[0].terms[0]))), true
	}
	return value{}, false
}

var shortASCII = regexp.MustCompile(`^[[:ascii:]]{0,100}$`)

func constantIndex(text string, c *ir.Term) *ir.Term {
	index := number(-1)
	for i := len(text) - 1; i >= 0; i-- {
		index = ir.Ite(ir.Eq(c, ir.Uint(ir.U8, uint64(text[i]))), number(int64(i)), index)
	}
	return index
}

// overlap holds if two slices of elem share an element.
func overlap(elem *ir.Type, x, y []*ir.Term) *ir.Term {
	a, b := memory.SliceOf(elem, x), memory.SliceOf(elem, y)
	return ir.And(ir.Truth(memory.Count(elem) > 0), ir.Lt(zero, a.Len), ir.Lt(zero, b.Len), ir.Eq(a.Base, b.Base),
		ir.Lt(a.Off, b.Element(b.Len).Index), ir.Lt(b.Off, a.Element(a.Len).Index))
}

func (f *frame) errorsAs(errors *load.Package, args []value) (value, bool) {
	box := f.knownBox(args[1])
	if box == nil {
		return value{}, false
	}
	pointer, ok := types.Unalias(box.typ).(*types.Pointer)
	if !ok || !types.IsInterface(pointer.Elem()) && !describe.Implements(pointer.Elem(), describe.ErrorType) {
		return value{}, false
	}
	return f.callFunction(closure{function: f.instance(errors, "asPointer", pointer.Elem())}, []value{args[0], box.value}), true
}

var instances typeutil.Map // for each tuple of type arguments, the instances of the generic models by name

// instance instantiates a generic model.
func (f *frame) instance(p *load.Package, name string, typeArgs ...types.Type) *ssa.Function {
	known, _ := instances.At(tupleOfTypes(typeArgs)).(map[*load.Decl]*ssa.Function)
	if known == nil {
		known = map[*load.Decl]*ssa.Function{}
		instances.Set(tupleOfTypes(typeArgs), known)
	}
	d := p.Lookup(name)
	if known[d] == nil {
		snippet := load.Snippet{Text: "package p", Types: map[string]types.Type{}}
		var names []string
		for i, t := range typeArgs {
			names = append(names, fmt.Sprint("T", i))
			snippet.Types[names[i]] = t
		}
		var faults []error
		if known[d], faults = d.Instance(f.ctx, snippet, "["+strings.Join(names, ",")+"]"); len(faults) > 0 {
			f.refuse(fmt.Sprintf("needs the model of %s.%s, which does not fit this version of Go: %v", p.Name, name, faults[0]))
		}
	}
	return known[d]
}
