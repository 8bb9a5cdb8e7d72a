package usage

import (
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
)

// inspectors matches the library functions that only read what they are given as an empty interface, apart from calling its methods.
var inspectors = regexp.MustCompile(`^(reflect\.DeepEqual|encoding/json\.Marshal(Indent)?|` +
	`(fmt|log|log\.Logger|testing\.common)\.(Sprint|Fprint|Print|Error|Fatal|Log)(f|ln)?)$`)

// inspects reports whether callee is an inspector, and v is only among the operands that it inspects.
func inspects(callee *ssa.Function, args []ssa.Value, v ssa.Value) bool {
	t := v.Type()
	if slice, ok := t.(*types.Slice); ok && callee.Signature.Variadic() && v == args[len(args)-1] {
		t = slice.Elem()
	}
	operand, ok := t.Underlying().(*types.Interface)
	return ok && operand.Empty() && inspectors.MatchString(describe.Qualified(callee))
}

// leadsToMethods reports whether reflection on a t can come to a method whose receiver lets it change something.
func leadsToMethods(t types.Type, seen map[types.Type]bool) bool {
	if seen[t] {
		return false
	}
	seen[t] = true
	if types.IsInterface(t) || isMutable(t) && describe.MethodSet(t).Len() > 0 || describe.MethodSet(types.NewPointer(t)).Len() > describe.MethodSet(t).Len() {
		return true
	}
	switch u := t.Underlying().(type) {
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(u.Fields()), func(field *types.Var) bool { return leadsToMethods(field.Type(), seen) })
	case *types.Map:
		return leadsToMethods(u.Key(), seen) || leadsToMethods(u.Elem(), seen)
	case interface{ Elem() types.Type }:
		return leadsToMethods(u.Elem(), seen)
	}
	return false
}
