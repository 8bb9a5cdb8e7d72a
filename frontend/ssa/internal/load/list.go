package load

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/pequod-go/pequod/internal/sys/scratch"
)

// A listing is what `go list` says of one package.
type listing struct {
	ImportPath, Name, Dir, ForTest               string
	Standard, DepOnly                            bool
	GoFiles, CgoFiles, TestGoFiles, XTestGoFiles []string
	SFiles, CFiles, HFiles, EmbedFiles           []string
	CXXFiles, MFiles, FFiles, SysoFiles          []string
	SwigFiles, SwigCXXFiles                      []string
	Imports, TestImports, XTestImports           []string
	ImportMap                                    map[string]string
	Module                                       *module
	Error                                        *struct{ Err string }
}

type module struct {
	Dir                string
	Version, GoVersion string
	Main               bool
	Replace            *module
}

const listedFields = "ImportPath,Name,Dir,ForTest,Standard,DepOnly,GoFiles,CgoFiles,TestGoFiles,XTestGoFiles," +
	"SFiles,CFiles,HFiles,EmbedFiles,CXXFiles,MFiles,FFiles,SysoFiles,SwigFiles,SwigCXXFiles," +
	"Imports,TestImports,XTestImports,ImportMap,Module,Error"

// list asks the go command about the packages that patterns match and all that they import, dependencies first.
func list(ctx context.Context, config Config, tests bool, patterns []string) ([]*listing, error) {
	args := append([]string{"list", "-e", "-deps", "-buildvcs=false", "-pgo=off", "-json=" + listedFields}, config.BuildFlags...)
	if tests {
		args = append(args, "-test")
	}
	if len(config.Overlay) > 0 {
		folder, err := scratch.New()
		if err != nil {
			return nil, err
		}
		defer folder.Close()
		path, err := writeOverlay(folder.Path, config.Overlay)
		if err != nil {
			return nil, err
		}
		args = append(args, "-overlay="+path)
	}
	command := exec.CommandContext(ctx, "go", append(append(args, "--"), patterns...)...)
	command.Dir = config.Dir
	command.Env = append(command.Environ(), config.Env...)
	var complaints bytes.Buffer
	command.Stderr = &complaints
	output, err := command.Output()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, exec.ErrNotFound):
		return nil, errors.New("the go command is not on PATH, and Pequod needs it to find Go source: install Go or add its bin folder to PATH")
	case err != nil && complaints.Len() > 0:
		return nil, fmt.Errorf("go list %s: %s", strings.Join(patterns, " "), bytes.TrimSpace(complaints.Bytes()))
	case err != nil:
		return nil, fmt.Errorf("go list %s: %w", strings.Join(patterns, " "), err)
	}
	return decodeListings(output)
}

func decodeListings(output []byte) ([]*listing, error) {
	var listings []*listing
	for decoder := json.NewDecoder(bytes.NewReader(output)); ; {
		l := new(listing)
		if err := decoder.Decode(l); errors.Is(err, io.EOF) {
			return listings, nil
		} else if err != nil {
			return nil, fmt.Errorf("reading the output of go list: %w", err)
		}
		// The variants built for a test have the same files as the plain packages, which are listed too.
		if l.ForTest != "" {
			if path := plainPath(l.ImportPath); path == l.ForTest || path == l.ForTest+"_test" {
				continue
			}
			l.ImportPath, l.DepOnly = plainPath(l.ImportPath), true
		}
		if l.Name != "main" || !strings.HasSuffix(l.ImportPath, ".test") {
			listings = append(listings, l)
		}
	}
}

// plainPath drops the " [p.test]" by which go list tells a package's variants apart.
func plainPath(path string) string {
	path, _, _ = strings.Cut(path, " ")
	return path
}

// writeOverlay writes overlay into folder in the form that the go command reads, and returns the path to give it.
func writeOverlay(folder string, overlay map[string][]byte) (string, error) {
	replace := map[string]string{}
	for path, content := range overlay {
		replace[path] = filepath.Join(folder, strconv.Itoa(len(replace)))
		if err := os.WriteFile(replace[path], content, 0o600); err != nil {
			return "", err
		}
	}
	index, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err != nil {
		return "", err
	}
	path := filepath.Join(folder, "overlay.json")
	return path, os.WriteFile(path, index, 0o600)
}

// languageVersion is the version of Go that the package is written in, or "" for the newest.
func (l *listing) languageVersion() string {
	switch {
	case l.Standard:
		return ""
	case l.Module == nil:
		return "go1.21"
	case l.Module.GoVersion == "":
		return "go1.16"
	}
	return "go" + l.Module.GoVersion
}

// release names the published version that the package belongs to, or is "" if its files can be edited.
func (l *listing) release() string {
	switch {
	case l.Standard:
		return "std"
	case l.Module == nil || l.Module.Replace != nil || strings.Contains(filepath.ToSlash(l.Dir), "/vendor/"):
		return ""
	}
	return l.Module.Version
}
