package check

import (
	"fmt"
	"time"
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
	return fmt.Sprintf("allow more than %v, with %s", q.limit.Round(time.Millisecond), q.settings().timeout)
}
