package gitrev

import (
	"io/fs"
	"os"
	"path/filepath"
)

// watchReferences keeps go test from serving a cached pass after a revision has moved.
//
// The go command reruns a test when a file that the test process looked at has changed, but it cannot
// see what a child process such as git reads. So look at everything a revision's meaning depends on.
// Git replaces a reference by renaming, which changes the time of the folder that holds it.
func (r *repository) watchReferences() {
	for _, gitDir := range r.gitDirs {
		for _, name := range []string{"HEAD", "FETCH_HEAD", "ORIG_HEAD", "MERGE_HEAD", "packed-refs", "config", "logs/HEAD", "reftable"} {
			watch(filepath.Join(gitDir, name))
		}
		_ = filepath.WalkDir(filepath.Join(gitDir, "refs"), func(path string, entry fs.DirEntry, err error) error {
			if err == nil && entry.IsDir() {
				watch(path)
			}
			return nil
		})
	}
}

// watch looks at path under a name that starts with the working directory. The go command ignores
// names that do not start with the module's root, and .git may lie above that.
func watch(path string) {
	if dir, err := os.Getwd(); err == nil {
		physical, _ := filepath.EvalSymlinks(dir)
		if relative, err := filepath.Rel(physical, path); err == nil {
			path = dir + string(filepath.Separator) + relative // filepath.Join would clean the ".." away
		}
	}
	_, _ = os.Stat(path)
}
