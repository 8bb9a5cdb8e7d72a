package delta

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// A code is what the type checker makes of a function, or of the initialiser of some variables.
type code struct {
	// digest is the same in two versions only if they do the same, given that the functions and variables that they
	// name do. Constants are in it by value and fields by name, so a struct's other fields are not.
	digest string
	// unreadable is set if there is no SSA form. Nothing but the digest is then known.
	unreadable bool

	named   []*load.Decl // the functions that it calls or takes as values
	values  []funcValue  // those that it takes as values, and its own literals
	invokes []invocation // the methods that it calls through interfaces
	applies []string     // the types of the function values that it calls
	lends   []types.Type // of the interfaces and functions that it hands to code which is not outlined
	boxes   []box
}

type funcValue struct {
	decl      *load.Decl
	signature string
}

type invocation struct {
	method   string
	receiver types.Type
}

// A box is the conversion of a value to an interface.
type box struct {
	from, to types.Type
	pos      token.Pos
	sink     string // the import path of the library that is given it at once, if one is
	isKept   bool   // nothing looks inside it
}

func (v *version) code(d *load.Decl) *code {
	if v.codes[d] == nil {
		r := &reader{version: v, code: &code{}, seen: map[*ssa.Function]bool{}, pooled: map[*ssa.Function]bool{}}
		if function, err := d.Code(); err != nil {
			r.unreadable, r.parts = true, []string{d.Fingerprint()}
		} else if function != nil {
			r.function(function, true)
		}
		for _, variable := range d.Variables() {
			r.parts = append(r.parts, variable.Name(), v.shape(variable.Type()))
		}
		r.digest, v.codes[d] = load.Digest(append(r.parts, d.Surroundings())...), r.code
	}
	return v.codes[d]
}

// A reader goes through the SSA form of one declaration.
type reader struct {
	*code
	version *version
	parts   []string
	seen    map[*ssa.Function]bool
	pooled  map[*ssa.Function]bool // the New functions of pools
}

// function reads the declaration's own code, or else an instance of a generic function, which is
// the only place to show what is done with its type arguments.
func (r *reader) function(f *ssa.Function, own bool) {
	if r.seen[f] {
		return
	}
	r.seen[f] = true
	numbers := numberValues(f)
	if own {
		r.parts = append(r.parts, r.version.shape(f.Signature))
	}
	for _, block := range f.Blocks {
		if own {
			r.parts = append(r.parts, fmt.Sprint(block.Preds, block.Succs))
		}
		for _, instruction := range block.Instrs {
			if own {
				r.spell(instruction, numbers)
			}
			r.noteWholeUse(instruction)
			if p := describe.PackageOf(f); own || p != nil && !p.Standard {
				r.noteEffects(instruction)
			}
			r.noteFunctions(instruction, own)
		}
	}
}

func numberValues(f *ssa.Function) map[ssa.Value]int {
	numbers := map[ssa.Value]int{}
	for _, param := range f.Params {
		numbers[param] = len(numbers)
	}
	for _, free := range f.FreeVars {
		numbers[free] = len(numbers)
	}
	for _, block := range f.Blocks {
		for _, instruction := range block.Instrs {
			if value, ok := instruction.(ssa.Value); ok {
				numbers[value] = len(numbers)
			}
		}
	}
	return numbers
}

func (r *reader) spell(instruction ssa.Instruction, numbers map[ssa.Value]int) {
	r.parts = append(r.parts, fmt.Sprintf("%T", instruction), r.detail(instruction))
	if value, ok := instruction.(ssa.Value); ok {
		r.parts = append(r.parts, r.version.shape(value.Type()))
	}
	for _, operand := range instruction.Operands(nil) {
		switch value := (*operand).(type) {
		case nil:
			r.parts = append(r.parts, "none")
		case *ssa.Const:
			text := "zero"
			if value.Value != nil {
				text = value.Value.ExactString()
			}
			r.parts = append(r.parts, text, r.version.shape(value.Type()))
		case *ssa.Function:
			if value.Parent() == nil {
				r.parts = append(r.parts, value.String(), r.version.shape(value.Signature))
			}
			for _, argument := range value.TypeArgs() {
				r.parts = append(r.parts, r.version.shape(argument), demands(argument))
			}
		case *ssa.Global:
			r.parts = append(r.parts, value.String(), r.version.shape(value.Type()))
		case *ssa.Builtin:
			r.parts = append(r.parts, value.Name())
		default:
			r.parts = append(r.parts, fmt.Sprint(numbers[value]))
		}
	}
}

// detail is what an instruction holds besides its type and operands.
func (r *reader) detail(instruction ssa.Instruction) string {
	switch in := instruction.(type) {
	case *ssa.BinOp:
		return in.Op.String()
	case *ssa.UnOp:
		return in.Op.String()
	case *ssa.Field:
		return fieldName(in.X.Type(), in.Field)
	case *ssa.FieldAddr:
		return fieldName(pointee(in.X.Type()), in.Field)
	case *ssa.Extract:
		return fmt.Sprint(in.Index)
	case *ssa.TypeAssert:
		return demands(in.AssertedType)
	case *ssa.MakeInterface:
		return demands(pointee(in.X.Type())) // as errors.As and reflection are told of an interface
	case *ssa.Select:
		text := fmt.Sprint(in.Blocking)
		for _, state := range in.States {
			text += fmt.Sprint(" ", state.Dir)
		}
		return text
	case ssa.CallInstruction:
		if in.Common().IsInvoke() {
			return in.Common().Method.Id()
		}
	}
	return ""
}

func fieldName(t types.Type, index int) string {
	if fields, ok := t.Underlying().(*types.Struct); ok {
		return fields.Field(index).Name()
	}
	return fmt.Sprint(index)
}

// noteWholeUse adds the layout of a value to the digest where the outcome depends on all of its fields.
func (r *reader) noteWholeUse(instruction ssa.Instruction) {
	whole := func(t types.Type) { r.parts = append(r.parts, r.version.layout(t)) }
	key := func(t types.Type) {
		if m, ok := t.Underlying().(*types.Map); ok {
			whole(m.Key())
		}
	}
	switch in := instruction.(type) {
	case *ssa.BinOp:
		whole(in.X.Type())
	case *ssa.Lookup:
		key(in.X.Type())
	case *ssa.MapUpdate:
		key(in.Map.Type())
	case *ssa.Convert: // to or from unsafe.Pointer
		whole(pointee(in.X.Type()))
		whole(pointee(in.Type()))
	case *ssa.MakeInterface:
		r.parts = append(r.parts, fmt.Sprint(types.Comparable(in.X.Type())))
	case ssa.CallInstruction:
		builtin, _ := in.Common().Value.(*ssa.Builtin)
		if builtin != nil && builtin.Name() == "delete" {
			key(in.Common().Args[0].Type())
		}
		if callee := in.Common().StaticCallee(); callee != nil && isForeign(describe.Decl(callee)) {
			for _, argument := range in.Common().Args {
				whole(pointee(argument.Type()))
			}
		}
	}
}

func (r *reader) noteEffects(instruction ssa.Instruction) {
	switch in := instruction.(type) {
	case *ssa.MakeInterface:
		r.noteBox(in, in.X)
	case *ssa.ChangeInterface:
		r.noteBox(in, in.X)
	case *ssa.Store:
		if field, ok := in.Addr.(*ssa.FieldAddr); ok && describe.IsNamed(pointee(field.X.Type()), "sync", "Pool") {
			r.pooled[functionOf(in.Val)] = true
		}
	case ssa.CallInstruction:
		r.noteCall(in.Common())
	}
}

func (r *reader) noteBox(converted, from ssa.Value) {
	b := box{from: from.Type(), to: converted.Type(), pos: converted.Parent().Pos()}
	if call := callTaking(converted); call != nil {
		if call.Pos().IsValid() {
			b.pos = call.Pos()
		}
		if p := r.library(call); p != nil {
			b.sink = p.ImportPath
		}
	}
	b.isKept = r.pooled[converted.Parent()] || r.isKept(converted, map[ssa.Value]bool{})
	r.boxes = append(r.boxes, b)
}

// keepers are the libraries that hold on to what they are given as an interface, or move it about, without looking inside.
var keepers = strings.Fields(`container/heap container/list container/ring context errors runtime sort sync sync/atomic`)

// isKept reports whether an interface, or a local variable that holds one, goes nowhere but to keepers and type assertions.
func (r *reader) isKept(value ssa.Value, seen map[ssa.Value]bool) bool {
	if seen[value] {
		return true
	}
	seen[value] = true
	return !slices.ContainsFunc(*value.Referrers(), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.TypeAssert:
			return types.IsInterface(user.AssertedType)
		case *ssa.BinOp:
			_, isNil := user.Y.(*ssa.Const)
			return !isNil
		case *ssa.UnOp:
			return !r.isKept(user, seen)
		case *ssa.Store:
			local, _ := user.Addr.(*ssa.Alloc)
			return local == nil || !r.isKept(local, seen)
		case ssa.CallInstruction:
			p := r.library(user.Common())
			return p == nil || !slices.Contains(keepers, p.ImportPath)
		}
		return true
	})
}

// callTaking returns the call to which value is passed, alone or among variadic arguments, if that is its one use.
func callTaking(value ssa.Value) *ssa.CallCommon {
	users := *value.Referrers()
	if len(users) != 1 {
		return nil
	}
	switch user := users[0].(type) {
	case ssa.CallInstruction:
		return user.Common()
	case *ssa.Store:
		element, _ := user.Addr.(*ssa.IndexAddr)
		if element == nil {
			return nil
		}
		if array, ok := element.X.(*ssa.Alloc); ok && array.Comment == "varargs" {
			for _, other := range *array.Referrers() {
				if slice, ok := other.(*ssa.Slice); ok {
					return callTaking(slice)
				}
			}
		}
	}
	return nil
}

// library returns the package of the function that is called, if it is not outlined.
func (r *reader) library(call *ssa.CallCommon) *load.Package {
	if callee := call.StaticCallee(); callee != nil && !r.version.outlined[describe.PackageOf(callee)] {
		return describe.PackageOf(callee)
	}
	return nil
}

func (r *reader) noteCall(call *ssa.CallCommon) {
	_, isBuiltin := call.Value.(*ssa.Builtin)
	isLibrary := r.library(call) != nil
	if call.IsInvoke() {
		r.invokes = append(r.invokes, invocation{call.Method.Name(), call.Value.Type()})
		isLibrary = !r.version.outlined[load.Owner(call.Method.Pkg())]
	} else if call.StaticCallee() == nil && !isBuiltin {
		r.applies = append(r.applies, describe.TypeID(call.Signature()))
	}
	if !isLibrary {
		return
	}
	for _, argument := range argumentsOf(call) {
		switch converted := argument.(type) {
		case *ssa.MakeInterface:
			argument = converted.X
		case *ssa.ChangeInterface:
			argument = converted.X
		}
		r.lends = append(r.lends, callablesIn(argument.Type())...)
	}
}

// argumentsOf lists a call's arguments, with the variadic ones one by one where they are written so.
func argumentsOf(call *ssa.CallCommon) (arguments []ssa.Value) {
	for _, argument := range call.Args {
		var array *ssa.Alloc
		if slice, ok := argument.(*ssa.Slice); ok {
			array, _ = slice.X.(*ssa.Alloc)
		}
		if constant, ok := argument.(*ssa.Const); ok && constant.IsNil() {
			continue
		}
		if array == nil || array.Comment != "varargs" {
			arguments = append(arguments, argument)
			continue
		}
		for _, user := range *array.Referrers() {
			if element, ok := user.(*ssa.IndexAddr); ok {
				arguments = append(arguments, (*element.Referrers())[0].(*ssa.Store).Val)
			}
		}
	}
	return arguments
}

func (r *reader) noteFunctions(instruction ssa.Instruction, own bool) {
	call, _ := instruction.(ssa.CallInstruction)
	for _, operand := range instruction.Operands(nil) {
		f, ok := (*operand).(*ssa.Function)
		if !ok {
			continue
		}
		d := describe.Decl(f)
		if method, ok := f.Object().(*types.Func); ok && d == nil { // a method value or expression
			if d = load.DeclOf(method.Origin()); d == nil && method.Signature().Recv() != nil {
				r.invokes = append(r.invokes, invocation{method.Name(), method.Signature().Recv().Type()})
			}
		}
		if d != nil && (call == nil || operand != &call.Common().Value) {
			r.values = append(r.values, funcValue{d, describe.TypeID(f.Signature)})
		}
		if f.Parent() != nil {
			if closure, ok := instruction.(*ssa.MakeClosure); ok && len(*closure.Referrers()) == 1 {
				r.noteStoredIn((*closure.Referrers())[0])
			}
			r.function(f, own)
			continue
		}
		if d != nil && !slices.Contains(r.named, d) {
			r.named = append(r.named, d)
		}
		if d != nil && d.Package.ImportPath == "reflect" {
			for _, argument := range f.TypeArgs() {
				r.boxes = append(r.boxes, box{from: argument, to: types.NewInterfaceType(nil, nil), pos: instruction.Pos(), sink: "reflect"})
			}
		}
		if d != nil && d.Generic() && r.version.concerns(f) {
			if instance, err := load.Body(f); err == nil {
				r.function(instance, false)
			}
		}
	}
}

func (r *reader) noteStoredIn(instruction ssa.Instruction) {
	if store, ok := instruction.(*ssa.Store); ok {
		r.noteEffects(store)
	}
}

func functionOf(value ssa.Value) *ssa.Function {
	if closure, ok := value.(*ssa.MakeClosure); ok {
		value = closure.Fn
	}
	f, _ := value.(*ssa.Function)
	return f
}

// concerns reports whether an instance of a generic function has a type argument that is made of outlined types.
func (v *version) concerns(instance *ssa.Function) bool {
	arguments := instance.TypeArgs()
	if receiver := instance.Signature.Recv(); receiver != nil {
		if named, ok := types.Unalias(pointee(receiver.Type())).(*types.Named); ok {
			arguments = slices.Collect(named.TypeArgs().Types())
		}
	}
	return slices.ContainsFunc(arguments, func(t types.Type) bool {
		return slices.ContainsFunc(namedIn(t), func(named *types.Named) bool { return v.outlined[load.Owner(named.Obj().Pkg())] })
	})
}
