package link_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/sanity"
)

func TestMergeSharesOnlyWhatIsTheSameThroughout(t *testing.T) {
	version := func(n int64) *ir.Program {
		call := ir.Call("leaf", p, state)
		return ir.NewProgram(proc("same", number(0), state), proc("leaf", number(n), state), proc("caller", ir.Out(call, 0, ir.I64), state, call))
	}
	merged, names := link.Merge(version(1), version(2), "@new")

	require.NoError(t, sanity.Check(merged))
	assert.Equal(t, map[string]string{"same": "same", "leaf": "leaf@new", "caller": "caller@new"}, names)
	assert.Equal(t, []string{"leaf@new"}, merged.Procs["caller@new"].Callees())
	assert.Equal(t, []string{"leaf"}, merged.Procs["caller"].Callees())
}

func TestMergeKeepsTwoVersionsOfATableApart(t *testing.T) {
	t.Run("Go", func(t *testing.T) { mergeTables(t, static) })
	t.Run("JVM", func(t *testing.T) {
		mergeTables(t, func(i int64) *ir.Term { return ir.Make(ir.NewCtor("int[]", ir.Object, ir.I64), number(-1000-i*1000)) })
	})
}

func mergeTables(t *testing.T, static func(int64) *ir.Term) {
	pointers := ir.NewRegion(ir.Region{Name: "pointers", Sort: ir.ArrayOf(ir.Ref, ir.Ref)})
	version := func(n int64) *ir.Program {
		program := ir.NewProgram(proc("get", load(x, state, load(pointers, state, static(0))), state))
		program.Fixed = []ir.Fixed{{Region: pointers, Key: static(0), Content: static(1)}, {Region: x, Key: static(1), Content: number(n)}}
		return program
	}
	_, names := link.Merge(version(1), version(1), "@new")
	assert.Equal(t, "get", names["get"])

	merged, names := link.Merge(version(1), version(2), "@new")
	for name, want := range map[string]int64{"get": 1, names["get"]: 2} {
		program, err := link.Link(merged, name, link.Options{})
		require.NoError(t, err)
		assert.Same(t, number(want), program.Procs[name].Results[0])
	}
}

func TestMergeMovesAChangedTableToAFreeAddress(t *testing.T) {
	table := func(id int64) *ir.Term { return ir.Make(ir.NewCtor("int[]", ir.Object, ir.I64), number(id)) }
	changed, next := table(-1000), table(-1001)
	version := func(n int64) *ir.Program {
		program := ir.NewProgram(proc("get", ir.Add(load(x, state, changed), load(x, state, next)), state))
		program.Fixed = []ir.Fixed{{Region: x, Key: changed, Content: number(n)}, {Region: x, Key: next, Content: number(10)}}
		return program
	}
	merged, names := link.Merge(version(1), version(2), "@new")
	for name, want := range map[string]int64{"get": 11, names["get"]: 12} {
		program, err := link.Link(merged, name, link.Options{})
		require.NoError(t, err)
		assert.Same(t, number(want), program.Procs[name].Results[0])
	}
}

func TestRedirectLeavesTheOriginalAlone(t *testing.T) {
	call := ir.Call("old", p, state)
	program := ir.NewProgram(proc("old", number(1), state), proc("new", number(2), state), proc("main", ir.Out(call, 0, ir.I64), state, call))
	redirected := link.Redirect(program, map[string]string{"old": "new"})

	require.NoError(t, sanity.Check(redirected))
	assert.Equal(t, []string{"new"}, redirected.Procs["main"].Callees())
	assert.Equal(t, []string{"old"}, program.Procs["main"].Callees())
}
