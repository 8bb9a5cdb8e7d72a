package names

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pequod-go/pequod/internal/ir"
)

func TestAGlobalOfAPinMayHaveBeenRenamed(t *testing.T) {
	number, text := &ir.Type{ID: "int"}, &ir.Type{ID: "string"}
	count, total, label := ir.Global{Name: "count", Type: number}, ir.Global{Name: "total", Type: number}, ir.Global{Name: "label", Type: text}
	program := &ir.Program{Globals: []ir.Global{count, total, label}}
	isGone := func(pins, others []ir.Global) bool { return withRenamesMarked(program, pins, others).Globals[0].Gone }

	assert.True(t, isGone([]ir.Global{count}, []ir.Global{total}))
	assert.False(t, isGone([]ir.Global{count}, []ir.Global{count, total}), "it is still used")
	assert.False(t, isGone([]ir.Global{count}, []ir.Global{label}), "nothing of its type is new")
	assert.False(t, isGone([]ir.Global{count, total}, []ir.Global{total}), "its use was dropped")
}
