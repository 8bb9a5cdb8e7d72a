package classpath

import (
	"io/fs"
	"path/filepath"
)

type folder struct {
	files fs.FS
	root  string
}

// Folder returns the classes of a file tree, whose place on disk is root.
func Folder(files fs.FS, root string) Source { return folder{files, root} }

func (f folder) Read(class string) ([]byte, error) {
	if info, err := fs.Stat(f.files, class+".class"); err != nil || !info.Mode().IsRegular() {
		return nil, fs.ErrNotExist
	}
	return readLimited(f.files.Open(class + ".class"))
}

func (f folder) Classes() (names []string, err error) {
	err = fs.WalkDir(f.files, ".", func(path string, entry fs.DirEntry, err error) error {
		if name, ok := className(path); ok && err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	})
	return names, err
}

func (f folder) File(class string) string {
	return filepath.Join(f.root, filepath.FromSlash(class)+".class")
}

func (folder) Close() error { return nil }
