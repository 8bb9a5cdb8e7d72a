package phase_test

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/pequod-go/pequod/internal/sys/phase"
)

func TestOverlapCountsOnceAndAnOpenPhaseCounts(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		phase.Start(t.Context(), phase.Load)() // there is no record yet
		ctx, times := phase.Record(t.Context())
		outer := phase.Start(ctx, phase.Link)
		time.Sleep(time.Second)
		inner := phase.Start(ctx, phase.Link)
		phase.Start(ctx, phase.Prove)
		time.Sleep(time.Second)
		inner()
		outer()
		time.Sleep(time.Second / 2)
		assert.Equal(t, map[string]float64{"link": 2, "prove": 1.5}, times.Seconds())
	})
}
