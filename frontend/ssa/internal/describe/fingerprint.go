package describe

import (
	"fmt"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// Fingerprints hashes functions and types, given a hash of each declaration that they name.
type Fingerprints struct {
	ofDecl func(*load.Decl) string
	// ofLayout, if set, is ofDecl without the methods that only an interface could lead to.
	ofLayout func(*load.Decl) string
	known    map[*ssa.Function]string
}

// NewFingerprints takes a hash that is the same for two declarations only if they mean the same, and one that may be nil.
func NewFingerprints(ofDecl, ofLayout func(*load.Decl) string) *Fingerprints {
	return &Fingerprints{ofDecl, ofLayout, map[*ssa.Function]string{}}
}

var byContent = NewFingerprints((*load.Decl).Fingerprint, nil)

// Fingerprint hashes function by the text of all that it reaches.
func Fingerprint(function *ssa.Function) string { return byContent.Of(function) }

// Of is the same for two functions only if they mean the same. A function
// literal's depends neither on where it stands nor on the names of its variables.
func (f *Fingerprints) Of(function *ssa.Function) string {
	if f.known[function] == "" {
		switch d := Decl(function); {
		case function.Parent() != nil:
			f.known[function] = load.Digest(f.code(function)...)
		case d == nil:
			f.known[function] = load.Digest(wrapperName(function, f.ofType), f.ofExtern(function))
		default:
			f.known[function] = load.Digest(f.ofDecl(d), f.TypeArguments(function))
		}
	}
	return f.known[function]
}

// TypeArguments is the same for two instances only if their type arguments, with their methods, mean the same.
func (f *Fingerprints) TypeArguments(function *ssa.Function) string {
	return typeArguments(function, f.ofType)
}

func (f *Fingerprints) ofType(t types.Type) string { return spell(t, f.ofDecl) }

// ofValue is for the type of a value in some code, which names each method that it calls.
func (f *Fingerprints) ofValue(t types.Type) string {
	if f.ofLayout == nil {
		return f.ofType(t)
	}
	return spell(t, f.ofLayout)
}

func (f *Fingerprints) ofExtern(function *ssa.Function) string {
	extern, _ := load.ExternOf(function)
	if extern.Function != nil {
		return f.Of(extern.Function)
	}
	return extern.Proc
}

// code lists all that decides what a function literal does.
func (f *Fingerprints) code(function *ssa.Function) []string {
	numbers := map[ssa.Value]int{}
	parts := []string{f.ofValue(function.Signature)}
	for _, param := range function.Params {
		numbers[param] = len(numbers)
	}
	for _, free := range function.FreeVars {
		numbers[free] = len(numbers)
		parts = append(parts, f.ofValue(free.Type()))
	}
	for _, block := range function.Blocks {
		for _, instruction := range block.Instrs {
			if v, ok := instruction.(ssa.Value); ok {
				numbers[v] = len(numbers)
			}
		}
	}
	for _, block := range function.Blocks {
		parts = append(parts, fmt.Sprint(block.Preds, block.Succs))
		for _, instruction := range block.Instrs {
			parts = append(parts, fmt.Sprintf("%T", instruction), details(instruction))
			if v, ok := instruction.(ssa.Value); ok {
				parts = append(parts, f.ofValue(v.Type()))
			}
			if box, ok := instruction.(*ssa.MakeInterface); ok && f.ofLayout != nil {
				parts = append(parts, f.ofType(box.X.Type()))
			}
			for _, operand := range instruction.Operands(nil) {
				parts = append(parts, f.operandCode(*operand, numbers))
			}
		}
	}
	return parts
}

// details is what an instruction holds besides its type and operands.
func details(instruction ssa.Instruction) string {
	switch in := instruction.(type) {
	case *ssa.BinOp:
		return in.Op.String()
	case *ssa.UnOp:
		return in.Op.String()
	case *ssa.Field:
		return fmt.Sprint(in.Field)
	case *ssa.FieldAddr:
		return fmt.Sprint(in.Field)
	case *ssa.Extract:
		return fmt.Sprint(in.Index)
	case *ssa.Select:
		parts := []string{fmt.Sprint(in.Blocking)}
		for _, state := range in.States {
			parts = append(parts, fmt.Sprint(state.Dir))
		}
		return strings.Join(parts, " ")
	case ssa.CallInstruction:
		if in.Common().IsInvoke() {
			return in.Common().Method.Id()
		}
	}
	return ""
}

func (f *Fingerprints) operandCode(operand ssa.Value, numbers map[ssa.Value]int) string {
	switch v := operand.(type) {
	case nil:
		return "none"
	case *ssa.Const:
		if v.Value == nil {
			return "zero " + f.ofValue(v.Type())
		}
		return v.Value.ExactString() + " " + f.ofValue(v.Type())
	case *ssa.Function:
		return f.Of(v)
	case *ssa.Global:
		return v.String() + " " + f.ofDecl(load.DeclOf(v.Object()))
	case *ssa.Builtin:
		return v.Name()
	}
	return fmt.Sprint(numbers[operand])
}
