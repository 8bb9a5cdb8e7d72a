package replay

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"
)

//go:embed godriver/*.go
var driverSource embed.FS

// glueName sorts after the names of a package's own files, so that its init function runs last.
const glueName = "zzz_pequod.go"

const driverFolder = "pequoddriver"

// compile builds the driver with the user's code.
func (g *glue) compile(binary string) error {
	var err error
	for _, prune := range []bool{true, false} {
		files, hasTests := g.sources(prune)
		if err = g.build(files, binary); err == nil || !hasTests || isRefusal(err) {
			break
		}
	}
	return err
}

// isRefusal reports whether err says that the code must not be started, however it is linked.
func isRefusal(err error) bool { return errors.Is(err, errActs) }

func (g *glue) build(files map[string][]byte, binary string) error {
	if err := g.module.checkInitialisers(files, g.main.pkg.dir); err != nil {
		return err
	}
	_, err := g.module.goCommand(files, "build", "-ldflags=-s -w", "-o", binary, g.main.pkg.dir)
	return err
}

// sources gives the files to lay over the module.
func (g *glue) sources(prune bool) (files map[string][]byte, hasTests bool) {
	files = map[string][]byte{}
	driverFiles, _ := fs.Glob(driverSource, "godriver/*.go") // the pattern is valid
	for _, name := range driverFiles {
		files[filepath.Join(g.home.dir, driverFolder, path.Base(name))], _ = driverSource.ReadFile(name)
	}
	for _, p := range g.module.packages {
		if p.needsTests {
			p.addTestFiles(files, prune)
			hasTests = true
		}
	}
	for p, f := range g.files {
		files[filepath.Join(p.dir, glueName)] = g.source(f)
	}
	return files, hasTests
}

func (g *glue) source(f *glueFile) []byte {
	text := fmt.Appendf(nil, "//go:build go1.22\n\npackage %s\n\n", f.pkg.name)
	for i, path := range f.imports {
		text = fmt.Appendf(text, "import pequod%d %q\n", i, path)
	}
	if f == g.main {
		list := func(items []string) string { return strings.Join(items, ", ") }
		text = fmt.Appendf(text, "import pequoddriver %q\n", g.home.importPath+"/"+driverFolder)
		text = fmt.Appendf(text, mainText, list(g.funcs), list(g.variables), list(g.types), list(g.stubs))
	}
	if f.pkg.importPath == "" {
		text = append(text, "\nfunc main() {}\n"...)
	}
	for i, decl := range f.decls {
		text = fmt.Appendf(text, "\n%s\n", strings.ReplaceAll(decl, ownName, linkName(i)))
	}
	return text
}

const mainText = `
func init() {
	pequoddriver.Main(pequoddriver.Links{
		Funcs:     []interface{}{%s},
		Variables: []interface{}{%s},
		Types:     []interface{}{%s},
		Stubs:     []func(pequoddriver.Hook) interface{}{%s},
	})
}
`
