package refute

import (
	"math/bits"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

const (
	mostWatched = 8192 // events of one run; the rest are only counted
	mostHints   = 24
)

// coverage tells whether a run did what none before it did: took a branch a
// new number of times, to within a factor of two, or came nearer to making an equality true.
type coverage struct {
	sites map[*ir.Term]*site

	// Of the current run:
	events  int64
	touched []*site
	hints   []int64
	novel   bool
}

// A site is one condition or comparison.
type site struct {
	taken   [2]uint32 // in this run: how often it was false, and true
	counts  [2]uint32 // over all runs: a bit for each bit length that taken has had
	nearest int       // the fewest bits in a difference of its operands, plus one
	hinted  uint8     // how many hints it has given in this run
	touched bool
}

func newCoverage() *coverage { return &coverage{sites: map[*ir.Term]*site{}} }

func (c *coverage) start() { c.events, c.touched, c.hints, c.novel = 0, c.touched[:0], nil, false }

// site returns nil once the run has been watched for long enough.
func (c *coverage) site(t *ir.Term) *site {
	if c.events++; c.events > mostWatched {
		return nil
	}
	s := c.sites[t]
	if s == nil {
		s = &site{}
		c.sites[t] = s
	}
	if !s.touched {
		s.touched, c.touched = true, append(c.touched, s)
	}
	return s
}

func (c *coverage) branch(condition *ir.Term, holds bool) {
	if s := c.site(condition); s != nil {
		s.taken[ir.BoolValue(holds).Bits]++
	}
}

func (c *coverage) compare(comparison *ir.Term, x, y ir.Value) {
	s := c.site(comparison)
	if s == nil || !comparison.Args[0].Sort.IsInt() {
		return
	}
	distance := bits.Len64(min(x.Bits-y.Bits, y.Bits-x.Bits)) + 1
	if s.nearest == 0 || distance < s.nearest {
		s.nearest, c.novel = distance, true
	}
	if s.hinted < 2 && x.Bits != y.Bits {
		s.hinted++
		c.hint(x.Int())
		c.hint(y.Int())
	}
}

// hint keeps the latest numbers: it is the last comparisons that stopped the run from going further.
func (c *coverage) hint(n int64) {
	if !slices.Contains(c.hints, n) {
		c.hints = append(c.hints[max(0, len(c.hints)+1-mostHints):], n)
	}
}

// finish reports whether the run was new.
func (c *coverage) finish() bool {
	for _, s := range c.touched {
		for side, taken := range s.taken {
			if bucket := uint32(1) << bits.Len32(taken); taken > 0 && s.counts[side]&bucket == 0 {
				s.counts[side] |= bucket
				c.novel = true
			}
		}
		s.taken, s.hinted, s.touched = [2]uint32{}, 0, false
	}
	return c.novel
}
