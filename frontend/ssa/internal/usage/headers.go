package usage

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// SharesBytes reports whether function does nothing but turn its []byte into a string, or the reverse, without a copy.
// There are many ways to write that with package unsafe, so it runs the function on the words of its argument's header.
func SharesBytes(function *ssa.Function) bool {
	signature, p := function.Signature, describe.PackageOf(function)
	if load.FirstEdition || p == nil || !slices.Contains(p.Imports, "unsafe") || signature.Recv() != nil || len(function.FreeVars) > 0 || signature.Params().Len() != 1 {
		return false
	}
	text := []word{{part: "data"}, {part: "len"}}
	switch describe.TypeID(signature) {
	case "func([]uint8) string":
		slice := append(slices.Clone(text), word{part: "cap"})
		empty := runOnHeader(function, slice, true)
		return slices.Equal(runOnHeader(function, slice, false), text) && (slices.Equal(empty, text) || slices.Equal(empty, make([]word, 2)))
	case "func(string) []uint8":
		slice := append(slices.Clone(text), text[1])
		return slices.Equal(runOnHeader(function, text, false), slice) && slices.Equal(runOnHeader(function, text, true), slice)
	}
	return false
}

// A word is a part of the argument's header, the address of a word in a local, or zero.
type word struct {
	part   string
	local  *ssa.Alloc
	offset int
}

var truth = word{part: "true"}

type headerRun struct {
	isEmpty bool // the argument's length is zero
	values  map[ssa.Value][]word
	locals  map[*ssa.Alloc][]word
}

// runOnHeader returns the result of function, or nil if that does anything but move words about.
func runOnHeader(function *ssa.Function, argument []word, isEmpty bool) []word {
	const mostBlocks = 3
	body, err := load.Body(function)
	if err != nil {
		return nil
	}
	r := headerRun{isEmpty, map[ssa.Value][]word{body.Params[0]: argument}, map[*ssa.Alloc][]word{}}
	block := body.Blocks[0]
	for range mostBlocks {
		last := len(block.Instrs) - 1
		if slices.ContainsFunc(block.Instrs[:last], func(instruction ssa.Instruction) bool { return !r.step(instruction) }) {
			return nil
		}
		switch in := block.Instrs[last].(type) {
		case *ssa.Return:
			return r.words(in.Results[0])
		case *ssa.If:
			taken := slices.IndexFunc([]word{truth, {}}, func(w word) bool { return slices.Equal(r.words(in.Cond), []word{w}) })
			if taken < 0 {
				return nil
			}
			block = block.Succs[taken]
		default:
			return nil
		}
	}
	return nil
}

func (r headerRun) words(v ssa.Value) []word {
	if c, ok := v.(*ssa.Const); ok && countWords(c.Type()) > 0 && (c.Value == nil || slices.Contains([]string{"0", `""`}, c.Value.ExactString())) {
		return make([]word, countWords(c.Type()))
	}
	return r.values[v]
}

// at returns the words of the t that address points to, or nil.
func (r headerRun) at(address ssa.Value, t types.Type) []word {
	if to, n := r.words(address), countWords(t); len(to) == 1 && n > 0 && to[0].offset+n <= len(r.locals[to[0].local]) {
		return r.locals[to[0].local][to[0].offset:][:n]
	}
	return nil
}

func (r headerRun) step(instruction ssa.Instruction) bool {
	switch in := instruction.(type) {
	case *ssa.RunDefers:
		return true
	case *ssa.Store:
		to, from := r.at(in.Addr, in.Val.Type()), r.words(in.Val)
		return to != nil && copy(to, from) == len(to)
	case ssa.Value:
		r.values[in] = r.evaluate(in)
		return r.values[in] != nil
	}
	return false
}

func (r headerRun) evaluate(v ssa.Value) []word {
	switch in := v.(type) {
	case *ssa.Alloc:
		r.locals[in] = make([]word, max(0, countWords(describe.Elem(in.Type()))))
		return []word{{local: in}}
	case *ssa.UnOp:
		if in.Op == token.MUL {
			return slices.Clone(r.at(in.X, in.Type()))
		}
	case *ssa.Convert:
		if countWords(in.Type()) == 1 && countWords(in.X.Type()) == 1 {
			return r.words(in.X)
		}
	case *ssa.FieldAddr:
		if fields := describe.Elem(in.X.Type()); r.at(in.X, fields) != nil {
			field := r.words(in.X)[0]
			for i := range in.Field {
				field.offset += countWords(fields.Underlying().(*types.Struct).Field(i).Type())
			}
			return []word{field}
		}
	case *ssa.IndexAddr:
		if slice := r.words(in.X); !r.isEmpty && isZero(in.Index) && len(slice) == 3 && slice[1].part == "len" {
			return slice[:1]
		}
	case *ssa.BinOp:
		if in.Op == token.EQL && isZero(in.Y) && slices.Equal(r.words(in.X), []word{{part: "len"}}) {
			return map[bool][]word{true: {truth}, false: {{}}}[r.isEmpty]
		}
	case *ssa.Call:
		return r.call(in)
	}
	return nil
}

func (r headerRun) call(in *ssa.Call) []word {
	var args []word
	for _, arg := range in.Call.Args {
		args = append(args, r.words(arg)...)
	}
	switch name, ofArgument := builtinName(in), len(args) >= 2 && args[0].part == "data" && args[1].part == "len"; {
	case name == "ssa:deferstack":
		return []word{{}}
	case !ofArgument:
	case name == "len":
		return args[1:2]
	case name == "SliceData" || name == "StringData":
		return args[:1]
	case name == "String":
		return args
	case name == "Slice":
		return append(args, args[1])
	}
	return nil
}

// countWords is the size of t, or less than zero if it is not made of whole words.
func countWords(t types.Type) (n int) {
	const notWords = -1 << 20
	switch u := t.Underlying().(type) {
	case *types.Pointer:
		return 1
	case *types.Slice:
		return 3
	case *types.Struct:
		for field := range u.Fields() {
			n += countWords(field.Type())
		}
		return n
	case *types.Basic:
		if n, ok := map[types.BasicKind]int{types.Int: 1, types.Uintptr: 1, types.UnsafePointer: 1, types.String: 2}[u.Kind()]; ok {
			return n
		}
	}
	return notWords
}
