// Package store keeps the IR files that pequod-gen writes, in testdata/pequod.
//
// A file is the text of an [ir.Program] under a header of comments, which
// lists its functions and says how it was made, and from what.
package store

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/text"
)

// Folder is where a package's assertions look, relative to the package.
var Folder = filepath.Join("testdata", "pequod")

const extension = ".ir"

// Header describes a file. Its paths are absolute here, and relative in the file where they can be.
type Header struct {
	Name      string   // the NAME given to pequod-gen
	Pin       string   // the label of a pinned Go function; empty for JVM code
	IntSize   int      // the bits in a Go int where the pin was made
	Edition   int      // of the translation that made the file; zero for the first. Writing sets it to [Edition]
	Dir       string   // where pequod-gen ran
	Args      []string // the arguments that make this file again
	ClassPath []string
	Sources   []Source // a pin has none, for it is meant to fall behind
	Functions []Function
}

// Function is an entry point of a file's program.
type Function struct {
	Name string // in full: "com.acme.A.f(int,long)", or a Go function's "T.m"
	Proc string
	// Class is the binary name of a JVM method's class, or a Go function's import path.
	Class, Member, Descriptor string
}

// Unit is one file.
type Unit struct {
	Header
	Path string

	// Program parses the file, once. The caller must not change the result.
	Program func() (*ir.Program, error)
}

// Open reads the headers of the files in dir, in order of name. A folder that does not exist has none.
func Open(dir string) ([]*Unit, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var units []*Unit
	for _, entry := range entries {
		if name := entry.Name(); filepath.Ext(name) == extension && name[0] != '.' && !entry.IsDir() {
			unit, err := openUnit(filepath.Join(dir, name))
			if err != nil {
				return nil, err
			}
			units = append(units, unit)
		}
	}
	return units, nil
}

func openUnit(path string) (*Unit, error) {
	content, err := readText(path)
	if err != nil {
		return nil, err
	}
	u := &Unit{Path: path}
	if u.Header, err = parseHeader(content, filepath.Dir(path)); err != nil {
		return nil, fmt.Errorf("%s: %w; restore it from version control, or delete it and run pequod-gen again", path, err)
	}
	u.Program = sync.OnceValues(func() (*ir.Program, error) {
		program, err := text.Parse(content)
		if err == nil && slices.ContainsFunc(u.Functions, func(f Function) bool { return !hasSignature(program.Procs[f.Proc]) }) {
			err = errors.New("a function that the header lists is missing")
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w\n%s", path, err, u.remedy())
		}
		return program, nil
	})
	return u, nil
}

func hasSignature(proc *ir.Proc) bool { return proc != nil && proc.Signature != nil }

func (u *Unit) remedy() string {
	if u.Pin != "" {
		return "Restore the file from version control, or pin the function as it is now with: " + u.Command()
	}
	return "Renew it with: " + u.Command()
}

// readText reads a file as if it had been saved with LF line ends and no byte-order mark.
func readText(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a plain file", path)
	case info.Size() > text.MaxSize:
		return nil, fmt.Errorf("%s has %d bytes, and the limit is %d", path, info.Size(), text.MaxSize)
	}
	text, err := os.ReadFile(path)
	return bytes.ReplaceAll(bytes.TrimPrefix(text, []byte("\ufeff")), []byte("\r\n"), []byte("\n")), err
}
