package check_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/report"
)

// People commit these files, so the fixtures must not be regenerated once released. It is not enough that they parse:
// stored code meets freshly translated code through the names of regions, constructors and outside procedures.
func TestFilesOfFormat1StillMeetTodaysCode(t *testing.T) {
	pairs := [][2]string{{"Ends.swap", "swapEnds"}}
	if strconv.IntSize == 64 {
		pairs = append(pairs, [2]string{"ledger.post@first", "ledger.post"}, [2]string{"admit@first", "admit"})
	}
	for _, pair := range pairs {
		result := ask(t, equivalent(pair[0], pair[1]), check.Options{Dir: "testdata/stored"})
		assert.Equal(t, report.Proved, result.Verdict, "%v", result)
	}
}
