package sanity_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/sanity"
)

func TestEachFaultIsFound(t *testing.T) {
	x := ir.Var("x", ir.I32)
	call := ir.Call("f", x)
	sound := func() *ir.Proc {
		return &ir.Proc{
			Name: "f", Params: []*ir.Term{x},
			Steps:   []ir.Step{{Guard: ir.True, Term: call}},
			Results: []*ir.Term{ir.Apply("g", ir.I32, ir.Out(call, 0, ir.I32))},
		}
	}
	assert.NoError(t, sanity.Check(ir.NewProgram(sound())))

	for want, damage := range map[string]func(*ir.Proc){
		"y is not a parameter":      func(p *ir.Proc) { p.Results[0] = ir.Var("y", ir.I32) },
		"not a variable of its own": func(p *ir.Proc) { p.Params = []*ir.Term{x, x} },
		"before a step":             func(p *ir.Proc) { p.Steps[0].Guard = ir.Lt(x, ir.Out(call, 0, ir.I32)) },
		"no result 1":               func(p *ir.Proc) { p.Results[0] = ir.Out(call, 1, ir.I32) },
		"h is not defined":          func(p *ir.Proc) { p.Steps[0].Term = ir.Call("h") },
		"do not fit":                func(p *ir.Proc) { p.Steps[0].Term = ir.Call("f", ir.True) },
		"wrong sort":                func(p *ir.Proc) { p.Steps[0].Kind = ir.AssumeStep },
		"two signatures":            func(p *ir.Proc) { p.Results[0] = ir.Apply("g", ir.I32, ir.Apply("g", ir.I8, x)) },
		"used as a value":           func(p *ir.Proc) { p.Results[0] = call },
		"yet has steps":             func(p *ir.Proc) { p.Outside = &ir.Outside{} },
	} {
		p := sound()
		damage(p)
		assert.ErrorContains(t, sanity.Check(ir.NewProgram(p)), want)
	}
}

func TestFixedContentIsOlderThanTheRun(t *testing.T) {
	region := ir.NewRegion(ir.Region{Name: "r", Sort: ir.ArrayOf(ir.Ref, ir.Bool)})
	at := func(id int64) *ir.Program {
		return &ir.Program{Fixed: []ir.Fixed{{Region: region, Key: ir.Make(ir.NewCtor("k", ir.Object, ir.I64), ir.Int(ir.I64, id)), Content: ir.True}}}
	}
	assert.NoError(t, sanity.Check(at(-1)))
	assert.ErrorContains(t, sanity.Check(at(1)), "older than the run")
}
