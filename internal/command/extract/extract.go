// Package extract makes the IR files that pequod-gen writes.
package extract

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/source/store"
)

// A Request is one run of pequod-gen, in the working directory.
type Request struct {
	Names     []string
	ClassPath []string
	Encoding  string // of the Java files; "" is told from their content
	Folder    string // for the files
	Pin       string // if set, the names are Go functions
}

// A unit is the content of one file.
type unit struct {
	store.Header
	program *ir.Program
}

// Files returns a file for each name, and writes nothing.
func Files(ctx context.Context, r Request) ([]store.File, error) {
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	r.Names = distinct(r.Names)
	extract := javaUnits
	if r.Pin != "" {
		extract = pinnedUnits
	}
	units, err := extract(ctx, r)
	if err != nil {
		return nil, err
	}
	var files []store.File
	for _, u := range units {
		u.Dir = dir
		file, err := store.Render(r.Folder, u.Header, u.program, files)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

// distinct drops the names that repeat, however a file's path is spelled.
func distinct(given []string) (names []string) {
	for _, name := range given {
		if isJavaFile(name) {
			name = filepath.ToSlash(filepath.Clean(name))
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func isJavaFile(name string) bool { return strings.HasSuffix(name, ".java") }

// args is the command line that makes the file for name again. Java files are compiled together, so it has them all.
func (r Request) args(name string) (args []string) {
	if len(r.ClassPath) > 0 {
		args = append(args, "-cp", strings.Join(r.ClassPath, string(filepath.ListSeparator)))
	}
	if r.Encoding != "" {
		args = append(args, store.EncodingFlag, r.Encoding)
	}
	if r.Folder != store.Folder {
		args = append(args, "-o", r.Folder)
	}
	if r.Pin != "" {
		args = append(args, "-pin", r.Pin)
	}
	return append(args, slices.DeleteFunc(slices.Clone(r.Names), func(other string) bool { return other != name && !isJavaFile(other) })...)
}

var label = regexp.MustCompile(`^[\pL\pN_][\pL\pN_.-]*$`)

func pinnedUnits(ctx context.Context, r Request) ([]unit, error) {
	if !label.MatchString(r.Pin) {
		return nil, fmt.Errorf("%q cannot label a pin: use letters, digits, dots, dashes and underscores, as in before or v1.2", r.Pin)
	}
	scope, err := names.NewScope(".", nil)
	if err != nil {
		return nil, err
	}
	var units []unit
	for _, name := range r.Names {
		f, err := scope.Resolve(ctx, name)
		switch {
		case isJavaFile(name) || err == nil && f.Go == nil:
			return nil, fmt.Errorf("%s is not Go source, and only that can be pinned; leave out -pin for JVM code", name)
		case err != nil:
			return nil, err
		}
		translation, err := names.Translate(ctx, []*names.Function{f})
		if err != nil {
			return nil, fmt.Errorf("pinning %s: %w", name, err)
		}
		// f@HEAD~1 may be pinned too, as f.
		plain, _, _ := strings.Cut(name, "@")
		function := store.Function{Name: f.Go.Name(), Proc: translation.Proc(f).Name, Class: f.Go.Package().Path()}
		header := store.Header{Name: plain, Pin: r.Pin, IntSize: strconv.IntSize, Args: r.args(name), Functions: []store.Function{function}}
		units = append(units, unit{header, translation.Program})
	}
	return units, nil
}
