package usage

import (
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
)

func isText(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsString != 0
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
