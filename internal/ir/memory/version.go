package memory

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/pequod-go/pequod/internal/ir"
)

// Two versions of a type have one ID. Where they cannot stand in for each other, a mark after a name tells them apart.

const (
	markPrefix = " #"
	markBytes  = 8
)

// Mark is a suffix that is the same only for the same parts, and empty for none.
func Mark(parts ...string) string {
	if len(parts) == 0 {
		return ""
	}
	sum := sha256.Sum256(fmt.Appendf(nil, "%q", parts))
	return fmt.Sprintf("%s%x", markPrefix, sum[:markBytes])
}

// Unmarked is name without the marks at its end.
func Unmarked(name string) string {
	if at := len(name) - len(markPrefix) - 2*markBytes; at > 0 && strings.HasPrefix(name[at:], markPrefix) {
		return Unmarked(name[:at])
	}
	return name
}

// CallMark tells apart two versions of a signature whose leaves, which a call passes by position, mean different things.
func CallMark(signature *ir.Signature) string {
	var parts []string
	for _, field := range slices.Concat(signature.Params, signature.Results) {
		t, _ := Flat(field.Type)
		if t.Kind == ir.StructType || field.Type.Package != "" && t.Kind != ir.InterfaceType && t.Kind != ir.FuncType {
			for _, leaf := range Leaves("", field.Type) {
				parts = append(parts, leaf.Name, leaf.Sort.String())
			}
		}
	}
	return Mark(parts...)
}

var marks sync.Map // *ir.Type to its versionMark

// versionMark tells apart two versions of a type that cannot stand in for each other in a box: their
// leaves are in another order, or reflection finds other struct tags in them. For most types it is empty.
func versionMark(t *ir.Type) string {
	if known, ok := marks.Load(t); ok {
		return known.(string)
	}
	parts := slices.DeleteFunc(Definitions(t), func(definition string) bool { return !strings.Contains(definition, `"`) })
	if hasSeveralFields(t) {
		for _, leaf := range Leaves("", t) {
			parts = append(parts, leaf.Name)
		}
	}
	mark := Mark(parts...)
	marks.Store(t, mark)
	return mark
}

func hasSeveralFields(t *ir.Type) bool {
	t, _ = Flat(t)
	return t.Kind == ir.StructType && (len(t.Fields) > 1 || len(t.Fields) == 1 && hasSeveralFields(t.Fields[0].Type))
}

// Definitions spells what the named types are that a Go value of t can lead to, sorted.
func Definitions(t *ir.Type) []string {
	var found []string
	seen := map[*ir.Type]bool{nil: true}
	for pending := []*ir.Type{t}; len(pending) > 0; pending = pending[1:] {
		next := pending[0]
		if seen[next] || next.IsJava() {
			continue
		}
		seen[next], pending = true, append(pending, next.Key, next.Elem)
		if next.Underlying != "" {
			found = append(found, next.Underlying)
		}
		for _, f := range next.Fields {
			pending = append(pending, f.Type)
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}
