package names

import (
	"archive/zip"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// Source says where f starts and, if that is known, ends. text is all of that file, or empty if it is not at hand.
func (f *Function) Source() (from, to ir.Pos, text string) {
	switch {
	case f.Go != nil:
		from = f.Go.Pos()
		content, overlaid := f.workspace.Config().Overlay[from.File]
		if !overlaid {
			content, _ = os.ReadFile(from.File)
		}
		return from, f.Go.End(), string(content)
	case f.method != nil:
		from = f.method.Pos()
		return from, to, javaSource(from.File, f.library.ClassPath())
	}
	if program, err := f.unit.Program(); err == nil {
		from = program.Procs[f.stored.Proc].Pos
	}
	for _, source := range f.unit.Sources {
		if filepath.Base(source.Path) == filepath.Base(from.File) {
			content, _ := os.ReadFile(source.Path)
			return from, to, string(content)
		}
	}
	return from, to, javaSource(from.File, f.unit.ClassPath)
}

// javaSource looks for a file such as com/acme/A.java where Maven and Gradle keep it: in the
// sources jar beside a jar, or in the source tree of a folder of classes.
func javaSource(file string, classPath []string) string {
	for _, entry := range classPath {
		var content []byte
		stem, isJar := strings.CutSuffix(entry, ".jar")
		if isJar {
			content = readZipped(stem+"-sources.jar", file)
		}
		for _, root := range []string{".", "..", "../../src/main/java", "../../../../src/main/java"} {
			if content == nil && !isJar {
				content, _ = fs.ReadFile(os.DirFS(filepath.Join(entry, root)), file)
			}
		}
		if content != nil {
			return string(content)
		}
	}
	return ""
}

func readZipped(jar, file string) []byte {
	const largestSource = 16 << 20
	archive, err := zip.OpenReader(jar)
	if err != nil {
		return nil
	}
	defer archive.Close()
	if info, err := fs.Stat(archive, file); err != nil || info.Size() > largestSource {
		return nil
	}
	content, _ := fs.ReadFile(archive, file)
	return content
}
