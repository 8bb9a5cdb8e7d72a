package mutants

import (
	"bytes"
	"context"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/sys/scratch"
)

// A subject is a copy of a standard package, with its tests, as a module in a git repository.
type subject struct {
	path, dir string
	folder    *scratch.Folder
	sources   map[string][]byte // of the package itself, by file name
}

var internalImport = regexp.MustCompile(`(?m)^(import )?\s*"(\w+/)*internal(/[\w/]+)?"$`)

func copySubject(ctx context.Context, folder *scratch.Folder, path string) (*subject, error) {
	pkg, err := build.Import(path, "", 0)
	if err != nil {
		return nil, err
	}
	s := &subject{path: path, dir: filepath.Join(folder.Path, strings.ReplaceAll(path, "/", "-")), folder: folder, sources: map[string][]byte{}}
	if err := os.Mkdir(s.dir, 0o700); err != nil {
		return nil, err
	}
	if _, err := os.Stat(filepath.Join(pkg.Dir, "testdata")); err == nil {
		if err := os.CopyFS(filepath.Join(s.dir, "testdata"), os.DirFS(filepath.Join(pkg.Dir, "testdata"))); err != nil {
			return nil, err
		}
	}
	module := "example.com/" + path
	for _, name := range slices.Concat(pkg.GoFiles, pkg.TestGoFiles, pkg.XTestGoFiles) {
		text, err := os.ReadFile(filepath.Join(pkg.Dir, name))
		if err != nil {
			return nil, err
		}
		switch {
		case slices.Contains(pkg.GoFiles, name):
			s.sources[name] = text
		case internalImport.Match(text) || strings.HasPrefix(name, "example"): // examples mix the copy with packages that use the original
			continue
		default:
			text = bytes.Replace(text, []byte(strconv.Quote(path)+"\n"), []byte(strconv.Quote(module)+"\n"), 1)
		}
		if err := s.write(name, text); err != nil {
			return nil, err
		}
	}
	for _, command := range []string{
		"go mod init " + module, "git init -q", "git add -A", "git -c user.name=example -c user.email=example@example.com commit -qm Before",
	} {
		words := strings.Fields(command)
		if _, err := folder.Run(ctx, s.dir, words[0], words[1:]...); err != nil {
			return nil, err
		}
	}
	if output, err := s.test(ctx, patient); err != nil {
		return nil, fmt.Errorf("the tests of %s do not pass outside the standard library: %w\n%s", path, err, output)
	}
	return s, nil
}

func (s *subject) write(name string, text []byte) error {
	return os.WriteFile(filepath.Join(s.dir, name), text, 0o600)
}

// The limits for a package's tests. Many mutants never end, so the short one comes first.
const (
	hasty   = 2 * time.Second
	patient = time.Minute
)

func (s *subject) test(ctx context.Context, limit time.Duration) ([]byte, error) {
	return s.folder.Run(ctx, s.dir, "go", "test", "-vet=off", "-short", "-failfast", "-timeout="+limit.String())
}

// compiles reports whether the package type-checks with one file replaced, which is much cheaper than asking the go command.
func (s *subject) compiles(importer types.Importer, replaced string, text []byte) bool {
	positions := token.NewFileSet()
	var files []*ast.File
	for name, source := range s.sources {
		if name == replaced {
			source = text
		}
		file, err := parser.ParseFile(positions, name, source, parser.SkipObjectResolution)
		if err != nil {
			return false
		}
		files = append(files, file)
	}
	_, err := (&types.Config{Importer: importer}).Check(s.path, positions, files, nil)
	return err == nil
}
