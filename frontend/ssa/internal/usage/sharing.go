package usage

import (
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// SharesBytes reports whether function does nothing but turn its []byte into a string, or the reverse, without a copy:
//
//	unsafe.String(unsafe.SliceData(b), len(b))    *(*string)(unsafe.Pointer(&b))
//	unsafe.Slice(unsafe.StringData(s), len(s))
func SharesBytes(function *ssa.Function) bool {
	signature := function.Signature
	if load.FirstEdition || signature.Recv() != nil || len(function.FreeVars) > 0 || signature.Params().Len() != 1 || signature.Results().Len() != 1 {
		return false
	}
	kinds := describe.TypeID(signature)
	if p := describe.PackageOf(function); p == nil || !slices.Contains(p.Imports, "unsafe") || kinds != "func([]uint8) string" && kinds != "func(string) []uint8" {
		return false
	}
	body, err := load.Body(function)
	if err != nil || len(body.Blocks) != 1 || !onlyConverts(body.Blocks[0]) {
		return false
	}
	returned, ok := body.Blocks[0].Instrs[len(body.Blocks[0].Instrs)-1].(*ssa.Return)
	return ok && isViewOf(originOf(returned.Results[0]), body.Params[0])
}

// onlyConverts reports whether block has no effect, and writes each variable once.
func onlyConverts(block *ssa.BasicBlock) bool {
	return !slices.ContainsFunc(block.Instrs, func(instruction ssa.Instruction) bool {
		switch in := instruction.(type) {
		case *ssa.Alloc, *ssa.Convert, *ssa.RunDefers, *ssa.Return:
			return false
		case *ssa.UnOp:
			_, isCast := in.X.(*ssa.Convert)
			return in.Op != token.MUL || !isLocal(in.X) && !isCast
		case *ssa.Store:
			return !isLocal(in.Addr) || len(storedIn(in.Addr)) > 1
		case *ssa.Call:
			return !slices.Contains([]string{"len", "String", "Slice", "StringData", "SliceData", "ssa:deferstack"}, builtinName(in))
		}
		return true
	})
}

func isViewOf(view, whole ssa.Value) bool {
	isCallOnWhole := func(v ssa.Value, names ...string) bool {
		v = originOf(v)
		return slices.Contains(names, builtinName(v)) && originOf(v.(*ssa.Call).Call.Args[0]) == whole
	}
	if name := builtinName(view); name == "String" || name == "Slice" {
		args := view.(*ssa.Call).Call.Args
		return isCallOnWhole(args[0], "SliceData", "StringData") && isCallOnWhole(args[1], "len")
	}
	read, ok := view.(*ssa.UnOp)
	if !ok || !isText(view.Type()) { // a string has no capacity to read
		return false
	}
	address := read.X
	for cast, ok := address.(*ssa.Convert); ok && !isNumeric(cast.X.Type()); cast, ok = address.(*ssa.Convert) {
		address = cast.X
	}
	return isLocal(address) && slices.Equal(storedIn(address), []ssa.Value{whole})
}

func isText(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsString != 0
}

func isNumeric(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsNumeric != 0
}

// consumers matches the library functions that write none of the program's bytes, and keep nothing of their arguments.
var consumers = regexp.MustCompile(`^((strings|bytes)\.(Contains|(Last)?Index|Count|Compare|Equal|Has(Pre|Suf)fix)(Any|Byte|Rune|Fold)?|` +
	`strconv\.(Atoi|Parse(Int|Uint|Float|Bool))|regexp\.Regexp\.Match(String)?|unicode/utf8\.(Valid|RuneCount)\w*|` +
	`strings\.Builder\.Write(String)?|crypto/\w+\.Sum\d*|encoding/hex\.EncodeToString)$`)

// ActsAsCopy reports whether nothing could tell view, a string or slice that shares another's bytes, from a copy:
// it is only read, is not kept, and for a string that is before anything may have written to the bytes.
func ActsAsCopy(view *ssa.Call) bool {
	users := usesOf(view)
	if slices.ContainsFunc(users, func(user ssa.Instruction) bool { return !consumes(user, view) }) {
		return false
	}
	return !isText(view.Type()) || !leadsTo(view, view, func(instruction ssa.Instruction, afterWrite bool) bool {
		return afterWrite && slices.Contains(users, instruction)
	})
}

func consumes(user ssa.Instruction, view ssa.Value) bool {
	switch in := user.(type) {
	case *ssa.BinOp: // a sum may be one of its operands
		return isText(view.Type()) && in.Op != token.ADD
	case *ssa.Lookup, *ssa.Index:
		return true
	case *ssa.Convert:
		return isText(in.Type()) != isText(view.Type())
	case *ssa.Call:
		if name := builtinName(in); name != "" {
			return name == "len" || (name == "append" || name == "copy") && originOf(in.Call.Args[0]) != view
		}
		return consumers.MatchString(calleeName(in))
	}
	return false
}

func mayWriteBytes(instruction ssa.Instruction) bool {
	switch in := instruction.(type) {
	case *ssa.Store:
		return !isLocal(in.Addr) || !SetOnce(in.Addr)
	case *ssa.Call:
		callee := in.Call.StaticCallee()
		return builtinName(in) != "len" && (callee == nil || !consumers.MatchString(describe.Qualified(callee)) && !SharesBytes(callee))
	case *ssa.UnOp:
		return in.Op == token.ARROW
	case *ssa.Go, *ssa.Send, *ssa.Select, *ssa.RunDefers:
		return true
	}
	return false
}
