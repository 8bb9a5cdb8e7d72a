// Package trace prints the course of the search under PEQUOD_TRACE, for those who work on it.
package trace

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/pequod-go/pequod/internal/sys/env"
)

var start = time.Now()

// On reports whether anything is printed, for callers whose lines are costly to make.
var On = env.Trace.On()

// Log prints a line on behalf of a strategy.
func Log(strategy, format string, args ...any) {
	if On {
		fmt.Fprintf(os.Stderr, "%7.3f %s: %s\n", time.Since(start).Seconds(), strategy, fmt.Sprintf(format, args...))
	}
}

// AtMost keeps the first items of a list. The trace says where a list was cut short, since that may be what lost a proof.
func AtMost[T any](items []T, limit int) []T {
	if len(items) <= limit {
		return items
	}
	if On {
		_, file, line, _ := runtime.Caller(1)
		Log("limit", "%s:%d kept %d of %d", filepath.Base(file), line, limit, len(items))
	}
	return items[:limit]
}
