package gitrev

import (
	"io/fs"
	"path/filepath"

	"github.com/pequod-go/pequod/internal/sys/testcache"
)

// watchReferences keeps go test from serving a cached pass after a revision has moved.
//
// The go command reruns a test when a file that the test process looked at has changed, but it cannot
// see what a child process such as git reads. So look at everything a revision's meaning depends on.
// Git replaces a reference by renaming, which changes the time of the folder that holds it.
func (r *repository) watchReferences() {
	for _, gitDir := range r.gitDirs {
		for _, name := range []string{"HEAD", "FETCH_HEAD", "ORIG_HEAD", "MERGE_HEAD", "packed-refs", "config", "logs/HEAD", "reftable"} {
			testcache.Watch(filepath.Join(gitDir, name))
		}
		_ = filepath.WalkDir(filepath.Join(gitDir, "refs"), func(path string, entry fs.DirEntry, err error) error {
			if err == nil && entry.IsDir() {
				testcache.Watch(path)
			}
			return nil
		})
	}
}
