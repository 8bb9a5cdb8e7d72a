// Package classpath finds class files: in folders, in jars and in the installed JDK.
package classpath

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
)

// A Source holds class files. Class names are in internal form. It is safe for concurrent use.
type Source interface {
	// Read returns a class file, or an error that is fs.ErrNotExist.
	Read(class string) ([]byte, error)
	// Classes lists the classes, in no order.
	Classes() ([]string, error)
	// File returns the file on disk that holds a class.
	File(class string) string
	io.Closer
}

// Where Maven and Gradle put a project's classes, and the jars that they gather for it.
var buildOutputs = []string{
	"target/classes", "target/test-classes", "target/dependency/*",
	"build/classes/*/main", "build/classes/*/test", "build/install/*/lib/*",
}

var buildFiles = []string{"pom.xml", "build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts"}

// Expand turns a class path as a user gives it into plain folders and jars. An entry
// may be a list as in CLASSPATH, a wildcard dir/*, or the root of a Maven or Gradle project.
func Expand(entries []string) (paths []string, err error) {
	for _, list := range entries {
		for _, entry := range filepath.SplitList(list) {
			if entry == "" {
				continue
			}
			expanded, err := expandEntry(entry)
			if err != nil {
				return nil, fmt.Errorf("class path entry %s: %w", entry, err)
			}
			for _, path := range expanded {
				if !slices.Contains(paths, path) {
					paths = append(paths, path)
				}
			}
		}
	}
	return paths, nil
}

func expandEntry(entry string) ([]string, error) {
	wildcard := filepath.Base(entry) == "*"
	if wildcard {
		entry = filepath.Dir(entry)
	}
	switch _, err := os.Stat(entry); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errors.New("it does not exist: check the path, or build the project first")
	case err != nil:
		return nil, err
	case wildcard:
		return slices.DeleteFunc(glob(entry, "*"), func(path string) bool { return !isJar(path) }), nil
	case !isProject(entry):
		return []string{entry}, nil
	}
	outputs := projectOutputs(entry)
	if len(glob(entry, "*.class")) > 0 {
		outputs = append(outputs, entry)
	}
	if len(outputs) == 0 {
		return nil, errors.New("the project has no compiled classes: run `mvn compile` or `gradle classes` first")
	}
	return outputs, nil
}

func isJar(path string) bool { return strings.EqualFold(filepath.Ext(path), ".jar") }

func isProject(folder string) bool {
	return slices.ContainsFunc(buildFiles, func(name string) bool { return len(glob(folder, name)) > 0 })
}

// projectOutputs returns the build outputs of a project and of its modules.
func projectOutputs(root string) (paths []string) {
	for _, pattern := range buildOutputs {
		for _, path := range glob(root, pattern) {
			if !strings.HasSuffix(pattern, "*") || isJar(path) {
				paths = append(paths, path)
			}
		}
	}
	entries, _ := os.ReadDir(root) // an unreadable folder has no outputs
	for _, entry := range entries {
		if module := filepath.Join(root, entry.Name()); entry.IsDir() && isProject(module) {
			paths = append(paths, projectOutputs(module)...)
		}
	}
	return paths
}

// glob matches below a folder whose own name may hold pattern characters.
func glob(folder, pattern string) []string {
	names, _ := fs.Glob(os.DirFS(folder), pattern) // the patterns are constants
	for i, name := range names {
		names[i] = filepath.Join(folder, filepath.FromSlash(name))
	}
	return names
}

// Open opens a folder or a jar. A multi-release jar shows the classes that the given Java release would see.
func Open(path string, release int) (Source, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return Folder(os.DirFS(path), path), nil
	case strings.HasSuffix(path, ".class") || strings.HasSuffix(path, ".java"):
		return nil, fmt.Errorf("%s cannot be on a class path: give the folder that holds the compiled classes", path)
	}
	return openJar(path, release)
}

// readLimited reads a class file, and stops early at one that is too large.
func readLimited(file io.ReadCloser, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, classfile.MaxSize+1))
	if len(data) > classfile.MaxSize {
		return nil, classfile.ErrTooLarge
	}
	return data, err
}

// className returns the class that a file at this path would hold.
func className(path string) (string, bool) {
	name, ok := strings.CutSuffix(path, ".class")
	return name, ok && classfile.ValidName(name) && !strings.HasSuffix(name, "-info") && !strings.HasPrefix(name, "META-INF/")
}
