package jvm_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/pequodtest"
)

// The pairs that must not be proved are in the nearmiss suite.
func TestVerdicts(t *testing.T) {
	t.Setenv("PEQUOD_CACHE", "off")
	classes := classesOf(t, "alike")
	spec := pequodtest.Spec{ClassPath: []string{classes}, Timeout: 2 * time.Minute}
	methods, err := open(t, classes).Methods("Alike")
	require.NoError(t, err)
	proved := 0
	for _, m := range methods {
		if stem, ok := strings.CutSuffix(m.Member(), "A"); ok && pequodtest.Equiv(t, "Alike."+stem+"A", "Alike."+stem+"B", spec) {
			proved++
		}
	}
	assert.Equal(t, 13, proved)

	result, err := pequodtest.Check(t.Context(), pequodtest.Forall("n int32", "Alike.box(n) == Alike.box(n)"), spec)
	require.NoError(t, err)
	assert.Equal(t, pequodtest.Refuted, result.Verdict, "a claim compares objects by identity")
}

func TestNoStubStandsForAFinalClass(t *testing.T) {
	library := open(t, classesOf(t, "alike"))
	for name, want := range map[string]bool{"Alike.hash": true, "Alike.hashOfFinal": false} {
		_, program := translate(t, library, name)
		isStub := func(p *ir.Proc) bool { return p.Outside != nil && p.Outside.Stub }
		assert.Equal(t, want, slices.ContainsFunc(program.Reachable(program.Names()...), isStub), name)
	}
}
