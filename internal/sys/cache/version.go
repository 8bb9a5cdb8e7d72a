package cache

import (
	"crypto/rand"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"time"
)

const module = "github.com/pequod-go/pequod"

// version identifies the build of Pequod in this process. It must not depend
// on the rest of the test binary if that can be helped, or every edit to the
// user's package would empty the cache.
var version = sync.OnceValue(func() string {
	if v := releaseVersion(); v != "" {
		return v
	}
	executable, err := os.Executable()
	if err != nil {
		return rand.Text()
	}
	info, err := os.Stat(executable)
	if err != nil {
		return rand.Text()
	}
	if v := sourceVersion(sourceRoot(), info.ModTime()); v != "" {
		return v
	}
	return Stamp(executable)
})

// releaseVersion is the module's version and checksum, unless it is built from a clone.
func releaseVersion() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return ""
	}
	for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
		if m.Path == module && m.Replace == nil && m.Sum != "" {
			return m.Version + " " + m.Sum
		}
	}
	return ""
}

// sourceRoot is the folder of Pequod's go.mod, or "" if the sources are not where they were built.
func sourceRoot() string {
	_, file, _, _ := runtime.Caller(0)
	for dir := filepath.Dir(file); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	return ""
}

// sourceVersion stamps the sources that decide a question once it is IR. It
// gives "" if they are gone, or have changed since the binary was built.
func sourceVersion(root string, built time.Time) string {
	if !filepath.IsAbs(root) { // built with -trimpath
		return ""
	}
	var stamps strings.Builder
	visit := func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		info, err := entry.Info()
		if err != nil || info.ModTime().After(built) {
			return fs.ErrInvalid
		}
		stamps.WriteString(stampOf(path, info))
		return nil
	}
	for _, dir := range []string{"core", "frontend", "internal"} {
		if filepath.WalkDir(filepath.Join(root, dir), visit) != nil {
			return ""
		}
	}
	return stamps.String()
}

// Stamp identifies a version of a file, such as the solver's executable,
// without reading or running it.
func Stamp(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return path
	}
	return stampOf(path, info)
}

func stampOf(path string, info fs.FileInfo) string {
	return fmt.Sprintln(path, info.Size(), info.ModTime().UnixNano())
}
