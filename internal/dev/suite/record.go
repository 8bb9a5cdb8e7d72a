package suite

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// recordName is the file in a suite's folder that says what each case is expected to get: a line of verdict, pace and name for each.
const recordName = "expected.txt"

// Pace is roughly how long a case took to decide when it was recorded.
type Pace string

// The paces.
const (
	Quick    Pace = "quick"    // every test run asks it
	Slow     Pace = "slow"     // only a run of the whole suite does
	Marginal Pace = "marginal" // so near its time limit that it may be lost on a busy machine
	Never    Pace = "never"    // it was not decided
)

const (
	quickTime = 500 * time.Millisecond
	// headroom is by how many times a case must beat its limit not to be marginal.
	headroom = 5
)

// Expected is what the record says of a case. The zero value is for a case that has not been recorded.
type Expected struct {
	Verdict string
	Pace    Pace
}

// Lost reports whether a case that is expected to be decided was not.
func (r Row) Lost() bool {
	return r.Verdict == Unknown && (r.Case.Expected.Pace == Quick || r.Case.Expected.Pace == Slow)
}

func (s Suite) readRecord() error {
	path := filepath.Join(s.Dir, recordName)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	for line := range strings.Lines(string(text)) {
		fields := strings.Fields(line)
		if len(fields) < 3 || !slices.Contains([]Pace{Quick, Slow, Marginal, Never}, Pace(fields[1])) {
			return fmt.Errorf("%s: %q is not a verdict, a pace and a name: record the suite again", path, strings.TrimSpace(line))
		}
		name := strings.Join(fields[2:], " ")
		if i := slices.IndexFunc(s.Cases, func(c Case) bool { return c.Name == name }); i >= 0 {
			s.Cases[i].Expected = Expected{fields[0], Pace(fields[1])}
		}
	}
	return nil
}

// Record makes rows, which were asked with the given time limit, what their cases are expected to get.
// The suite's other cases keep what was recorded of them. A wrong verdict or an error is never recorded.
func Record(dir string, rows Rows, timeout time.Duration) error {
	if bad := rows.Marked(Wrong, Error); len(bad) > 0 {
		return fmt.Errorf("%s is not recorded, because of %s", dir, bad[0])
	}
	s, err := Load(dir)
	if err != nil {
		return err
	}
	var text strings.Builder
	for _, c := range s.Cases {
		if i := slices.IndexFunc(rows, func(r Row) bool { return r.Case.Name == c.Name }); i >= 0 {
			c.Expected = Expected{rows[i].Verdict, rows[i].pace(timeout)}
		}
		if c.Expected != (Expected{}) {
			fmt.Fprintf(&text, "%-8s%-9s%s\n", c.Expected.Verdict, c.Expected.Pace, c.Name)
		}
	}
	return os.WriteFile(filepath.Join(dir, recordName), []byte(text.String()), 0o600)
}

func (r Row) pace(timeout time.Duration) Pace {
	switch {
	case r.Verdict == Unknown:
		return Never
	case r.Time*headroom > timeout:
		return Marginal
	case r.Time > quickTime:
		return Slow
	}
	return Quick
}
