package jvm_test

import (
	"regexp"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/pequodtest"
)

// Each method xA of testdata/contracts is proved alike to xB and refuted against xMiss. It differs from xUnproved
// too, but perhaps on no input that Pequod can make.
func TestContractsAndTheirNearMisses(t *testing.T) {
	t.Setenv("PEQUOD_CACHE", "off")
	t.Setenv("PEQUOD_ONLY_WHEN", "off")
	classes := classesOf(t, "contracts")
	methods, err := open(t, classes).All()
	require.NoError(t, err)
	partner := regexp.MustCompile(`^(\w+)(B|Miss|Unproved)$`)
	asked := 0
	for _, m := range methods {
		parts := partner.FindStringSubmatch(m.Member())
		if parts == nil {
			continue
		}
		asked++
		t.Run(m.Class()+"."+m.Member(), func(t *testing.T) {
			spec := pequodtest.Spec{ClassPath: []string{classes}, Timeout: 20 * time.Second}
			if parts[2] == "Unproved" {
				spec.Timeout = 500 * time.Millisecond
			}
			result, err := pequodtest.Check(t.Context(), pequodtest.Equivalent(m.Class()+"."+parts[1]+"A", m.Class()+"."+m.Member()), spec)
			require.NoError(t, err)
			switch parts[2] {
			case "B":
				assert.Equal(t, pequodtest.Proved, result.Verdict, result)
			case "Miss":
				assert.Equal(t, pequodtest.Refuted, result.Verdict, result)
			default:
				assert.NotEqual(t, pequodtest.Proved, result.Verdict, result)
			}
		})
	}
	assert.Greater(t, asked, 50)
}

func TestIgnoringSubclasses(t *testing.T) {
	spec := pequodtest.Spec{ClassPath: []string{classesOf(t, "contracts")}, Ignore: pequodtest.Subclasses}
	pequodtest.Equiv(t, "Made.helperA", "Made.helperUnproved", spec)
}
