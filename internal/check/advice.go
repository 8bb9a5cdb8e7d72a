package check

import (
	"fmt"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/claim/difference"
)

// An Asker is a way of putting questions to Pequod. Each has its own names for the settings.
type Asker uint8

// The askers.
const (
	AskedByTest Asker = iota
	AskedByEquiv
	AskedByDiff
)

// settings spells the settings that advice can name.
type settings struct {
	pre, noOverflow, timeout string
}

var settingsOf = map[Asker]settings{
	AskedByTest:  {"Pre", "AssumeNoOverflow", "Spec.Timeout or PEQUOD_TIMEOUT (go test's own -timeout also limits it)"},
	AskedByEquiv: {"-pre", "-no-overflow", "-timeout"},
	AskedByDiff:  {"a //pequod:pre comment above the function", "-no-overflow", "-timeout"},
}

func (q *question) settings() settings { return settingsOf[q.options.Asker] }

func (q *question) moreTime() string {
	return fmt.Sprintf("allow more than %v, with %s", q.options.trail.limit.Round(time.Millisecond), q.settings().timeout)
}

// lastResort is the advice that ends every list under diff, where one function in doubt holds up a whole change.
const lastResort = "review those lines yourself, and then pass over the function with -skip"

// ignoring spells the setting that ignores some kinds of difference.
func (q *question) ignoring(kinds difference.Kinds) string {
	if q.options.Asker != AskedByTest {
		return "-ignore " + kinds.String()
	}
	var constants []string
	for kind := range kinds.Each() {
		constant := "pequodtest."
		for word := range strings.SplitSeq(kind.String(), "-") {
			constant += strings.ToUpper(word[:1]) + word[1:]
		}
		constants = append(constants, constant)
	}
	return "Ignore: " + strings.Join(constants, " | ")
}

// ignoreSentence is empty if no kind of difference that can be ignored would remove a counterexample.
func (q *question) ignoreSentence(removers []difference.Kinds) string {
	var ways []string
	for _, kinds := range removers {
		ways = append(ways, q.ignoring(kinds))
	}
	if ways == nil {
		return ""
	}
	return "This difference does not count with " + strings.Join(ways, ", or with ") + "."
}
