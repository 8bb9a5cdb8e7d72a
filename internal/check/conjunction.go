package check

import (
	"strings"

	"github.com/pequod-go/pequod/internal/report"
)

// A conjunction gathers the results of the parts of a question, all of which must hold.
type conjunction struct {
	proofs []*report.Result
	proved []string // their titles
	doubt  *report.Result
}

// add reports whether result settles the whole. A part that is in doubt does not, since a later one may be refuted.
func (c *conjunction) add(title string, result *report.Result) bool {
	switch {
	case result.Verdict == report.Refuted || result.Fault:
		return true
	case result.Verdict == report.Proved:
		c.proofs, c.proved = append(c.proofs, result), append(c.proved, title)
	case c.doubt == nil:
		c.doubt = result
	}
	return false
}

func (c *conjunction) isEmpty() bool { return c.proofs == nil && c.doubt == nil }

func (c *conjunction) result() *report.Result {
	if c.doubt == nil {
		return joinProofs(c.proofs)
	}
	if c.proved != nil {
		c.doubt.Doubt.Covered = append(c.doubt.Doubt.Covered, "proved: "+strings.Join(c.proved, "; "))
	}
	return c.doubt
}
