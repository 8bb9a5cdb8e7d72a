package pequodtest_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pequod-go/pequod/pequodtest"
)

func TestEachDifferenceIsTheKindOfItsName(t *testing.T) {
	for want, kind := range map[string]pequodtest.Difference{
		"error-identity": pequodtest.ErrorIdentity, "sharing": pequodtest.Sharing, "state-at-panic": pequodtest.StateAtPanic,
		"other-goroutines": pequodtest.OtherGoroutines, "error-text": pequodtest.ErrorText, "nil-vs-empty": pequodtest.NilVsEmpty,
		"logging": pequodtest.Logging, "old-panics": pequodtest.OldPanics, "subclasses": pequodtest.Subclasses,
	} {
		assert.Equal(t, want, kind.String())
	}
}
