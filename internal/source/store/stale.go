package store

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// ErrStale reports a file whose sources have changed since it was written.
var ErrStale = errors.New("stale")

// Source is a Java file, class file or jar that a file was made from.
type Source struct{ Path, Hash string }

// IsJava reports whether the source has to be compiled before it can be run.
func (s Source) IsJava() bool { return filepath.Ext(s.Path) == ".java" }

// NewSource notes what the file at path holds now. The line ends of a Java file do not count.
func NewSource(path string) (Source, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return Source{}, err
	}
	source, hash := Source{Path: path}, sha256.New()
	if source.IsJava() {
		var text []byte
		text, err = readText(path)
		hash.Write(text)
	} else {
		err = copyFile(hash, path)
	}
	source.Hash = fmt.Sprintf("sha256:%x", hash.Sum(nil))
	return source, err
}

func copyFile(to io.Writer, path string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a plain file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(to, file)
	return err
}

// Stale returns an [ErrStale] that says how to renew the file, if a source has changed.
// A source that is absent has not: the point of the file is that tests run where no Java was built.
// But a Java file that is missing from among others has been deleted or renamed.
func (u *Unit) Stale() error {
	if u.Pin != "" && u.IntSize != strconv.IntSize {
		return fmt.Errorf("%s was pinned where an int has %d bits, and here it has %d: keep this test to such machines with a build tag, or name a git revision instead",
			shown(u.Path), u.IntSize, strconv.IntSize)
	}
	for _, then := range u.Sources {
		now, err := NewSource(then.Path)
		switch {
		case errors.Is(err, fs.ErrNotExist) && then.IsJava() && holdsJava(filepath.Dir(then.Path)):
			return fmt.Errorf("%s is %w: %s is gone; delete the file, or restore its source", shown(u.Path), ErrStale, shown(then.Path))
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return err
		case now.Hash != then.Hash:
			return fmt.Errorf("%s is %w: %s has changed since it was written.\n%s", shown(u.Path), ErrStale, shown(then.Path), u.remedy())
		}
	}
	return nil
}

func holdsJava(folder string) bool {
	entries, _ := os.ReadDir(folder) // one that is absent holds nothing
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return Source{Path: e.Name()}.IsJava() })
}

// Command is the shell command that writes the file again, from the working directory.
func (h *Header) Command() string {
	command := "pequod-gen"
	for _, arg := range h.Args {
		command += " " + shellWord(arg)
	}
	if dir := shown(h.Dir); dir != "." {
		return "cd " + shellWord(dir) + " && " + command
	}
	return command
}

var plainWord = regexp.MustCompile(`^[\pL\pN_@%+=:,./-]+$`)

func shellWord(s string) string {
	if plainWord.MatchString(s) {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}

// shown is path as a person in the working directory would write it.
func shown(path string) string {
	if dir, err := os.Getwd(); err == nil {
		if short := relative(dir, path); len(short) < len(path) {
			return short
		}
	}
	return path
}
