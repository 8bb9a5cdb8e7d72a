//go:build !linux

package z3

import "time"

// clock stands in for the processor time that the process has used.
func (p *process) clock() time.Duration { return p.wallClock() }
