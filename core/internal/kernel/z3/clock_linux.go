package z3

import (
	"fmt"
	"os"
	"time"
)

// clock is the processor time that the process has used, which the machine's load does not affect.
func (p *process) clock() time.Duration {
	var used time.Duration
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/schedstat", p.child.Pid))
	if _, unparsed := fmt.Sscan(string(stat), &used); err != nil || unparsed != nil {
		return p.wallClock()
	}
	return used
}
