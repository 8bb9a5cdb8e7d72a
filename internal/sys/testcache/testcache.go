// Package testcache keeps go test from serving a cached pass after something that a verdict rests on has changed.
//
// The go command reruns a test when a file that the test process looked at has changed, but only
// if that file is within the module. A .git folder, a class path or a replaced module may lie outside.
package testcache

import (
	"os"
	"path/filepath"
)

// Watch makes the test's result depend on the file or folder at an absolute path, wherever it is.
// It looks at the path under a name that starts with the working directory, which the go command takes to be within the module.
func Watch(path string) {
	if dir, err := os.Getwd(); err == nil {
		physical, _ := filepath.EvalSymlinks(dir)
		if relative, err := filepath.Rel(physical, path); err == nil {
			path = dir + string(filepath.Separator) + relative // filepath.Join would clean the ".." away
		}
	}
	_, _ = os.Stat(path)
}
