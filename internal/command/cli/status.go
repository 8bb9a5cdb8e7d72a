package cli

import (
	"fmt"
	"io"
	"os"

	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/sys/env"
)

// Status is a line of progress that is rewritten in place. It shows only on a terminal.
type Status struct{ terminal io.Writer }

// NewStatus returns the status line of w.
func NewStatus(w io.Writer) Status {
	if file, ok := w.(*os.File); ok && env.Terminal.Get() != "dumb" {
		if info, err := file.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			return Status{file}
		}
	}
	return Status{io.Discard}
}

// Show replaces the line, cutting text short so that it does not wrap. An empty text clears it.
func (s Status) Show(text string) {
	fmt.Fprintf(s.terminal, "\r\x1b[K%.79s", report.Printable(text))
}
