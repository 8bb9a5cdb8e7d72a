package translate

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Go does not say whether a statement reads a variable before or after a call to the right of it. A run in which
// that makes a difference leaves a mark, so it is alike only to one that has the same kind of statement in the same place.
//
// The compiler is known to make a plain read late, as [schedule] does. That is marked only if the callee is seen to
// write the variable. Any other read is made early and again late, and is marked if the two differ.

// An openRead is one that a call may come before or after.
type openRead struct {
	read  ssa.Value
	form  string // of the expression around it
	plain bool
}

// openReads holds those of each function, by the instruction that uses what they give.
var openReads = map[*ssa.Function]map[ssa.Instruction][]openRead{}

// markOpenOrders comes before user.
func (f *frame) markOpenOrders(user ssa.Instruction) {
	if !isOwnCode(f.function) {
		return
	}
	if openReads[f.function] == nil {
		openReads[f.function] = findOpenReads(f.function)
	}
	for _, open := range openReads[f.function][user] {
		matters := ir.True
		if !open.plain {
			early, late := f.leaves(f.values[open.read]), f.leaves(f.evaluate(open.read))
			same := make([]*ir.Term, len(early))
			for i := range early {
				same[i] = ir.Eq(early[i], late[i])
			}
			matters = ir.Not(ir.And(same...))
		}
		f.choose(matters, func() []*ir.Term {
			f.update(func(m *memory.Memory) { m.MarkOpenOrder(open.form, open.plain) })
			return nil
		}, func() []*ir.Term { return nil })
	}
}

// isOwnCode is false for the standard library, which neither depends on the order nor loops for ever, and for code that is to meet an old pin.
func isOwnCode(function *ssa.Function) bool {
	p := describe.PackageOf(function)
	return !load.FirstEdition && p != nil && !p.Standard
}

func findOpenReads(function *ssa.Function) map[ssa.Instruction][]openRead {
	found := map[ssa.Instruction][]openRead{}
	for _, block := range function.Blocks {
		order := schedule(block)
		for i, instruction := range block.Instrs {
			read := readOf(instruction)
			if read == nil {
				continue
			}
			for _, use := range usesOf(read) {
				if _, isPhi := use.user.(*ssa.Phi); isPhi || slices.Contains(block.Instrs[:i], use.user) {
					continue
				}
				late := use.plain && use.user.Block() == block && len(callsBetween(order, instruction, use.user)) == 0
				switch calls := callsBetween(block.Instrs[i:], instruction, use.user); {
				case late && slices.ContainsFunc(calls, func(call ssa.Instruction) bool { return seenToWrite(call, read) }):
					found[use.user] = append(found[use.user], openRead{read, use.form, true})
				case !late && (len(calls) > 0 && use.user.Block() == block || endsCondition(use.user.Block()) && use.user.Block() != block):
					found[use.user] = append(found[use.user], openRead{read, use.form, false})
				}
			}
		}
	}
	return found
}

// endsCondition reports whether block goes on with a statement after the operands of && or ||, which may have made calls.
func endsCondition(block *ssa.BasicBlock) bool { return block.Comment == "binop.done" }

// readOf returns instruction if it reads what a call could change, and otherwise nil.
func readOf(instruction ssa.Instruction) ssa.Value {
	switch in := instruction.(type) {
	case *ssa.UnOp:
		local := usage.LocalOf(in.X)
		if in.Op == token.MUL && !usage.SetOnce(in.X) && (local == nil || local.Heap && !isTemporary(local)) {
			return in
		}
	case *ssa.Lookup:
		if _, isMap := in.X.Type().Underlying().(*types.Map); isMap {
			return in
		}
	case *ssa.Convert:
		if _, isSlice := in.X.Type().Underlying().(*types.Slice); isSlice {
			return in
		}
	}
	return nil
}

// callsBetween lists the calls and receives in order that come after from, and before to if that is among them.
func callsBetween(order []ssa.Instruction, from, to ssa.Instruction) []ssa.Instruction {
	rest := order[slices.Index(order, from)+1:]
	if end := slices.Index(rest, to); end >= 0 {
		rest = rest[:end]
	}
	return slices.DeleteFunc(slices.Clone(rest), func(instruction ssa.Instruction) bool {
		call, ok := instruction.(*ssa.Call)
		if ok {
			builtin, isBuiltin := call.Call.Value.(*ssa.Builtin)
			return isBuiltin && builtin.Name() != "append" && builtin.Name() != "copy"
		}
		return !callsOrReceives(instruction)
	})
}

// A use is an instruction whose place in the order is fixed, and that takes what some read has given.
type use struct {
	user  ssa.Instruction
	form  string
	plain bool
}

func usesOf(read ssa.Value) []use {
	var uses []use
	seen := map[ssa.Instruction]bool{}
	var follow func(v ssa.Value, from use)
	follow = func(v ssa.Value, from use) {
		for _, user := range *v.Referrers() {
			if seen[user] {
				continue
			}
			seen[user] = true
			here := use{user, from.form, from.plain && isPlain(user)}
			if !isPlain(user) {
				here.form += fmt.Sprintf(" %T", user)
			}
			switch next := passesOn(user); {
			case next != nil:
				follow(next, here)
			case !isFilling(user):
				uses = append(uses, use{user, from.form, from.plain})
			}
		}
	}
	_, converts := read.(*ssa.Convert)
	follow(read, use{form: describe.TypeID(read.Type()), plain: !converts})
	return uses
}

// passesOn returns the value in which instruction hands its operands to the rest of the statement, or nil if it uses them up.
func passesOn(instruction ssa.Instruction) ssa.Value {
	switch in := instruction.(type) {
	case *ssa.Store:
		if local := usage.LocalOf(in.Addr); local != nil && local != in.Addr && isTemporary(local) {
			return local
		}
	case *ssa.Slice:
		if local, ok := in.X.(*ssa.Alloc); ok && isTemporary(local) {
			return in
		}
	case *ssa.Convert:
		if _, isSlice := in.Type().Underlying().(*types.Slice); !isSlice {
			return in
		}
	case *ssa.FieldAddr, *ssa.IndexAddr:
		if !isFilling(in) {
			return in.(ssa.Value)
		}
	case *ssa.UnOp, *ssa.BinOp, *ssa.Field, *ssa.Index, *ssa.Lookup, *ssa.Extract, *ssa.TypeAssert, *ssa.ChangeType, *ssa.ChangeInterface, *ssa.MakeInterface:
		if !callsOrReceives(in) {
			return in.(ssa.Value)
		}
	}
	return nil
}

// isFilling reports whether instruction selects a part of a literal that is being made.
func isFilling(instruction ssa.Instruction) bool {
	if !selectsPart(instruction) {
		return false
	}
	local := usage.LocalOf(instruction.(ssa.Value))
	return local != nil && isTemporary(local)
}

// isPlain reports whether the compiler leaves the operands of instruction where they stand. It copies some early, to have their address.
func isPlain(instruction ssa.Instruction) bool {
	switch in := instruction.(type) {
	case *ssa.MakeInterface:
		t := describe.Type(in.X.Type())
		return t.Kind == ir.ScalarType && t.Sort.IsInt() && t.Sort.Width > 8 ||
			slices.Contains([]ir.TypeKind{ir.StringType, ir.SliceType, ir.PointerType, ir.MapType, ir.ChanType, ir.FuncType}, t.Kind)
	case *ssa.BinOp:
		kind := describe.Type(in.X.Type()).Kind
		return kind != ir.StructType && kind != ir.ArrayType
	case *ssa.Convert:
		return isNumber(in.Type()) && isNumber(in.X.Type())
	case *ssa.TypeAssert:
		return false
	}
	return true
}

// mustReadEarly reports whether instruction is a read that is to be made in its place, and checked where it is used.
func mustReadEarly(instruction ssa.Instruction) bool {
	read := readOf(instruction)
	return read != nil && isOwnCode(read.Parent()) && slices.ContainsFunc(usesOf(read), func(u use) bool { return !u.plain })
}

// seenToWrite reports whether the code that call runs plainly assigns to the variable that read reads, or to one like it.
func seenToWrite(call ssa.Instruction, read ssa.Value) bool {
	variable, isLoad := read.(*ssa.UnOp)
	in, isCall := call.(*ssa.Call)
	if !isLoad || !isCall {
		return false
	}
	_, isCaptured := variable.X.(*ssa.FreeVar)
	_, isBuiltin := in.Call.Value.(*ssa.Builtin)
	callsClosure := in.Call.StaticCallee() == nil && !in.Call.IsInvoke() && !isBuiltin
	return callsClosure && (isCaptured || usage.LocalOf(variable.X) != nil) || assignsTo(in, variable.X, 0)
}

func assignsTo(call *ssa.Call, address ssa.Value, depth int) bool {
	const deepest = 2
	callee := call.Call.StaticCallee()
	if callee == nil || depth == deepest || describe.PackageOf(callee) != describe.PackageOf(call.Parent()) {
		return false
	}
	body, err := load.Body(callee)
	return err == nil && slices.ContainsFunc(body.Blocks, func(block *ssa.BasicBlock) bool {
		return slices.ContainsFunc(block.Instrs, func(instruction ssa.Instruction) bool {
			if inner, ok := instruction.(*ssa.Call); ok {
				return assignsTo(inner, address, depth+1)
			}
			store, ok := instruction.(*ssa.Store)
			return ok && usage.LocalOf(store.Addr) == nil && usage.VariableKind(store.Addr) == usage.VariableKind(address)
		})
	})
}
