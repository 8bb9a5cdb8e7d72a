package ssa

import (
	"go/types"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
)

// SetOnlyWhenNew reports whether p declares the struct type t, and sets its field only while it makes one.
func (p *Package) SetOnlyWhenNew(t *ir.Type, field string) bool {
	lock.Lock()
	defer lock.Unlock()
	name, _, _ := strings.Cut(strings.TrimPrefix(t.ID, t.Package+"."), "[")
	d := p.loaded.Lookup(name)
	if t.Package != p.loaded.ImportPath || d == nil {
		return false
	}
	object, _ := d.Object(name)
	owner, ok := object.(*types.TypeName)
	return ok && usage.SetOnlyWhenNew(owner, field)
}
