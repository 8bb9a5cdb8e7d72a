package names

import (
	"path"
	"slices"

	"github.com/pequod-go/pequod/internal/store"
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
