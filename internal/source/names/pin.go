package names

import (
	"path"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/source/store"
)

// pinned finds the one pin that n names, if there is any. The name that it was pinned under outranks other spellings.
func pinned(units []*store.Unit, n name) ([]*Function, error) {
	var found []*Function
	for _, unit := range units {
		for _, stored := range unit.Functions {
			exact := unit.Name == n.path && len(unit.Functions) == 1
			spellings := []string{stored.Name, stored.Class + "." + stored.Name, path.Base(stored.Class) + "." + stored.Name}
			if unit.Pin != n.version || !exact && !slices.Contains(spellings, n.path) {
				continue
			}
			f, err := fromStore(unit, stored, n.text)
			if exact || err != nil {
				return []*Function{f}, err
			}
			found = append(found, f)
		}
	}
	if len(found) > 1 {
		return nil, ambiguous(n.text, found)
	}
	return found, nil
}

func pinNames(units []*store.Unit) (pins []string) {
	for _, unit := range units {
		for _, stored := range unit.Functions {
			if unit.Pin != "" {
				pins = append(pins, stored.Name+"@"+unit.Pin)
			}
		}
	}
	return pins
}

// withRenamesMarked marks as gone each variable that only a pin uses, if only the other code uses one of the same type.
func withRenamesMarked(program *ir.Program, pins, others []ir.Global) *ir.Program {
	has := func(globals []ir.Global, name string) bool {
		return slices.ContainsFunc(globals, func(g ir.Global) bool { return g.Name == name })
	}
	marked := *program
	marked.Globals = slices.Clone(program.Globals)
	for i, old := range marked.Globals {
		replaces := func(g ir.Global) bool { return g.Type.ID == old.Type.ID && !has(pins, g.Name) }
		if has(pins, old.Name) && !has(others, old.Name) && slices.ContainsFunc(others, replaces) {
			marked.Globals[i].Gone = true
		}
	}
	return &marked
}
