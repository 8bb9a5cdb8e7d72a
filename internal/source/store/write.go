package store

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/text"
)

// File is the text that belongs at a path.
type File struct {
	Path    string
	Text    []byte
	Command string // that writes it
}

// Render makes the file for a program in dir, without writing it. Its name is
// clear of those that other names have, there or among pending, even where case is ignored.
func Render(dir string, header Header, program *ir.Program, pending []File) (File, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return File{}, err
	}
	file := File{Command: header.Command(), Text: append(header.print(dir), text.Print(portable(program, header.Dir))...)}
	if _, err := text.Parse(file.Text); err != nil {
		return File{}, fmt.Errorf("the IR of %s could not be read back: %w", header.Name, err)
	}
	stem := fileStem(header)
	digest := sha256.Sum256([]byte(header.Name + "@" + header.Pin))
	file.Path = filepath.Join(dir, fmt.Sprintf("%s-%x%s", stem, digest[:4], extension))
	if _, err := os.Lstat(file.Path); err == nil {
		return file, nil
	}
	plain := filepath.Join(dir, stem+extension)
	if !slices.ContainsFunc(pending, func(f File) bool { return strings.EqualFold(f.Path, plain) }) && isFreeFor(header, plain) {
		file.Path = plain
	}
	return file, nil
}

var awkward = regexp.MustCompile(`[^A-Za-z0-9_.@-]+`)

func fileStem(h Header) string {
	stem := h.Name
	if class, isFile := strings.CutSuffix(stem, ".java"); isFile {
		stem = filepath.Base(class)
	}
	if h.Pin != "" {
		stem += "@" + h.Pin
	}
	const longest = 120
	if stem = strings.Trim(awkward.ReplaceAllString(stem, "_"), "_.-"); stem == "" {
		return "unit"
	}
	return stem[:min(len(stem), longest)]
}

// isFreeFor reports whether path is unused, or holds an earlier or damaged file for the same name.
func isFreeFor(h Header, path string) bool {
	entries, _ := os.ReadDir(filepath.Dir(path))
	for _, entry := range entries {
		if !strings.EqualFold(entry.Name(), filepath.Base(path)) {
			continue
		}
		text, _ := readText(filepath.Join(filepath.Dir(path), entry.Name()))
		if old, _ := parseHeader(text, ""); entry.Name() != filepath.Base(path) || old.Name != "" && (old.Name != h.Name || old.Pin != h.Pin) {
			return false
		}
	}
	return true
}

// portable takes this machine's folders out of a program's positions.
func portable(program *ir.Program, dir string) *ir.Program {
	place := func(pos *ir.Pos) {
		if !filepath.IsAbs(pos.File) {
			return
		}
		if short := relative(dir, pos.File); filepath.IsLocal(short) {
			pos.File = short
		} else {
			pos.File = relative(filepath.Dir(filepath.Dir(pos.File)), pos.File)
		}
	}
	copied := *program
	copied.Procs = map[string]*ir.Proc{}
	for _, original := range program.Procs {
		proc := original.WithoutLines()
		place(&proc.Pos)
		for i := range proc.Steps {
			place(&proc.Steps[i].Pos)
		}
		copied.Add(proc)
	}
	return &copied
}

// IsCurrent reports whether the path already holds the text, whatever its line ends.
func (f File) IsCurrent() bool {
	old, err := readText(f.Path)
	return err == nil && bytes.Equal(old, f.Text)
}

// Write replaces the file all at once, so that no reader sees a part of it.
// It refuses to replace one that pequod-gen did not write.
func (f File) Write() error {
	old, err := readText(f.Path)
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	case len(old) > 0 && !bytes.HasPrefix(old, []byte(banner)):
		return fmt.Errorf("%s was not written by pequod-gen; move it away or choose another folder with -o", shown(f.Path))
	}
	if err := os.MkdirAll(filepath.Dir(f.Path), 0o777); err != nil {
		return err
	}
	temporary, err := os.CreateTemp(filepath.Dir(f.Path), ".pequod-*")
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	_, err = temporary.Write(f.Text)
	if err := errors.Join(err, temporary.Chmod(0o644), temporary.Sync(), temporary.Close()); err != nil {
		return err
	}
	return os.Rename(temporary.Name(), f.Path)
}
