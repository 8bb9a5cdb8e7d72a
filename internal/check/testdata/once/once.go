// Package once has a function value that only running its initialiser can give.
package once

import (
	"os"
	"path/filepath"
	"sync"
)

var leaveOnce = sync.OnceValue(func() error {
	return os.WriteFile(filepath.Join(os.Getenv("FIXTURE_FOLDER"), "left"), nil, 0o600)
})

func leaves() int8 { _ = leaveOnce(); return 1 }

func stays() int8 { return 2 }
