package pure_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

func TestLookupFallsBackToTheFirstWord(t *testing.T) {
	first := func(args []ir.Value) ir.Value { return args[0] }
	pure.Define("pick", true, first)
	pure.Define("pick f64", false, first)
	for name, exact := range map[string]bool{"pick": true, "pick i64": true, "pick f64": false} {
		f, ok := pure.Lookup(name)
		assert.True(t, ok, name)
		assert.Equal(t, exact, f.Exact, name)
	}
	_, ok := pure.Lookup("picked")
	assert.False(t, ok)
}
