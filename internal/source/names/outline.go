package names

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// An outline is what the Go files of a folder declare and import, read without
// the go command and whatever their build tags. It tells whether a name can be Go's at all.
type outline struct {
	files    int
	declared map[string]bool
	imported map[string][]string // paths, by the likely name of the package
}

var outlines memo[string, *outline]

func outlineOf(dir string) *outline {
	o, _ := outlines.get(dir, func() (*outline, error) {
		o := &outline{declared: map[string]bool{}, imported: map[string][]string{}}
		entries, _ := os.ReadDir(dir) // loading the package reports what is wrong with the folder
		for _, entry := range entries {
			if strings.HasSuffix(entry.Name(), ".go") {
				o.read(filepath.Join(dir, entry.Name()))
			}
		}
		return o, nil
	})
	return o
}

func (o *outline) read(path string) {
	o.files++
	file, _ := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
	if file == nil {
		return
	}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			if decl.Recv == nil {
				o.declared[decl.Name.Name] = true
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				o.add(spec)
			}
		}
	}
}

func (o *outline) add(spec ast.Spec) {
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		o.declared[spec.Name.Name] = true
	case *ast.ValueSpec:
		for _, name := range spec.Names {
			o.declared[name.Name] = true
		}
	case *ast.ImportSpec:
		imported, _ := strconv.Unquote(spec.Path.Value)
		name := path.Base(majorVersion.ReplaceAllString(imported, ""))
		if spec.Name != nil {
			name = spec.Name.Name
		}
		o.imported[name] = append(o.imported[name], imported)
	}
}

var majorVersion = regexp.MustCompile(`/v\d+$`)
