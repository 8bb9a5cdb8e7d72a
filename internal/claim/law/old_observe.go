package law

import (
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// observers is the linked [law.Harness.Parts], which the core never sees.
type observers struct {
	program *ir.Program
	space   *value.Space
	machine *interp.Machine
}

func observe(h *Harness, assumeNoOverflow bool) *observers {
	program, root := h.Parts()
	linked, err := link.Link(program, root, link.Options{AssumeNoOverflow: assumeNoOverflow, KeepOverflow: true, KeepLines: true})
	if err != nil {
		panic(err) // Main has linked, and these are its parts
	}
	return &observers{program: linked, space: value.NewSpace(linked, h.Inputs), machine: interp.New(linked)}
}
