package confine_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/confine"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/sanity"
)

var (
	numbers  = ir.NewRegion(ir.Region{Name: "numbers", Sort: ir.ArrayOf(ir.Ref, ir.I64)})
	pointers = ir.NewRegion(ir.Region{Name: "pointers", Sort: ir.ArrayOf(ir.Ref, ir.Ref)})
	counter  = ir.NewRegion(ir.Region{Name: "count", Sort: ir.I64, Counter: true})

	input, flag, state = ir.Var("input", ir.Ref), ir.Var("flag", ir.Bool), ir.Var("state", ir.State)

	one               = ir.Int(ir.I64, 1)
	temporary, holder = allocate("temporary"), allocate("holder")
	box               = ir.NewCtor("box", ir.Box, ir.Ref)
)

func allocate(name string) *ir.Term {
	return ir.Make(ir.NewCtor(name, ir.Object, ir.I64), ir.Add(ir.Read(counter, state), one))
}

func store(region *ir.Region, before, address, content *ir.Term) *ir.Term {
	return ir.Write(region, before, ir.Store(ir.Read(region, before), address, content))
}

// A use is what a program does with the temporary: where it stores it, what it gives to outside code, and what it returns.
type use struct{ storedIn, given, returned *ir.Term }

func program(u use) *ir.Program {
	before := store(numbers, state, temporary, one)
	if u.storedIn != nil {
		before = store(pointers, before, u.storedIn, temporary)
	}
	relayed := ir.Call("identity", u.given)
	call := ir.Call("outside", ir.Out(relayed, 0, ir.Ref), before)
	return ir.NewProgram(
		&ir.Proc{Name: "identity", Params: []*ir.Term{input}, Results: []*ir.Term{input}},
		&ir.Proc{Name: "outside", Params: []*ir.Term{input, state}, Results: []*ir.Term{state}, Outside: &ir.Outside{Memory: true}},
		&ir.Proc{
			Name: "main", Params: []*ir.Term{input, flag, state}, Results: []*ir.Term{u.returned, ir.Out(call, 0, ir.State)},
			Steps: []ir.Step{{Guard: ir.True, Term: relayed}, {Guard: ir.True, Term: call}},
		})
}

func TestAnObjectIsPrivateOnlyIfNothingLeadsToIt(t *testing.T) {
	held := ir.Select(ir.Read(pointers, state), holder)
	for name, c := range map[string]struct {
		use
		private bool
	}{
		"unused":                 {use{nil, input, ir.Nil}, true},
		"in another temporary":   {use{holder, input, ir.Nil}, true},
		"only compared":          {use{nil, ir.Ite(ir.Eq(input, temporary), ir.Nil, input), ir.Nil}, true},
		"given":                  {use{nil, temporary, ir.Nil}, false},
		"given on one path":      {use{nil, ir.Ite(flag, temporary, input), ir.Nil}, false},
		"given in a box":         {use{nil, ir.Make(box, temporary), ir.Nil}, false},
		"given by a field":       {use{nil, ir.Make(ir.NewCtor("field", ir.Interior, ir.Ref), temporary), ir.Nil}, false},
		"given in its holder":    {use{holder, holder, ir.Nil}, false},
		"loaded and given":       {use{holder, held, ir.Nil}, false},
		"stored in an input":     {use{input, ir.Nil, ir.Nil}, false},
		"stored in a global":     {use{ir.Make(ir.NewCtor("var", ir.Object, ir.I64), ir.Zero(ir.I64)), ir.Nil, ir.Nil}, false},
		"returned":               {use{nil, input, temporary}, false},
		"an unknown function's":  {use{nil, ir.Apply("f", ir.Ref, temporary), ir.Nil}, false},
		"memory read as a whole": {use{nil, ir.Apply("f", ir.Ref, ir.Read(numbers, state)), ir.Nil}, false},
	} {
		confined := confine.Temporaries(program(c.use), "main")
		require.NoError(t, sanity.Check(confined), name)
		_, written := link.Footprint(confined, "main")
		assert.Equal(t, c.private, !slices.Contains(written, numbers), name)
	}
}
