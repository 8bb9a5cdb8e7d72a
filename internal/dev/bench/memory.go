package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

const samplingInterval = 50 * time.Millisecond

// A gauge keeps the largest resident size that a test binary and its solvers had together. It needs Linux's /proc.
type gauge struct{ peak atomic.Int64 }

// watch samples a process until it ends.
func (g *gauge) watch(pid int) {
	go func() {
		for own := resident(strconv.Itoa(pid)); own > 0; own = resident(strconv.Itoa(pid)) {
			g.peak.Store(max(g.peak.Load(), own+solvers(pid)))
			time.Sleep(samplingInterval)
		}
	}()
}

func (g *gauge) String() string {
	if g.peak.Load() == 0 {
		return "-"
	}
	return fmt.Sprintf("%d MB", g.peak.Load()/1e6)
}

func resident(pid string) int64 {
	statm, _ := os.ReadFile("/proc/" + pid + "/statm") // a process that has ended takes nothing
	var size, pages int64
	_, _ = fmt.Sscan(string(statm), &size, &pages)
	return pages * int64(os.Getpagesize())
}

func solvers(parent int) (total int64) {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", parent))
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for pid := range strings.FieldsSeq(string(children)) {
			if name, _ := os.ReadFile("/proc/" + pid + "/comm"); strings.HasPrefix(string(name), "z3") {
				total += resident(pid)
			}
		}
	}
	return total
}
