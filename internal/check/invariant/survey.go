package invariant

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa"
)

// A survey is every place in a package that can make a struct of one type, or write some of its fields.
type survey struct {
	name   string
	fields []*types.Var

	writers       []*writer
	hasZero       bool            // the zero value can come about
	unfollowed    map[string]bool // fields that may be written in a way that no check sees
	mayBeEmbedded bool            // so that x.a and x.b may be fields of two structs
	isElement     bool            // the type is in that of an array, a slice or a map, so that literals can leave out its name
	elided        []*ast.CompositeLit
}

// A file is one of the package's, whatever its build constraints.
type file struct {
	text   []byte
	syntax *ast.File
}

func (f *file) offset(pos token.Pos) int { return int(pos - f.syntax.FileStart) }

func (f *file) source(from, to token.Pos) string { return string(f.text[f.offset(from):f.offset(to)]) }

// newSurvey returns nil if a file cannot be read.
func newSurvey(w *ssa.Workspace, pkg *ssa.Package, name string, fields []*types.Var) *survey {
	s := &survey{name: name, fields: fields, hasZero: token.IsExported(name), unfollowed: map[string]bool{}}
	files, err := readPackage(pkg.Dir(), w.Config().Overlay)
	if err != nil || len(files) == 0 {
		return nil
	}
	for _, f := range files {
		for _, decl := range f.syntax.Decls {
			s.visit(&writer{survey: s, file: f, decl: decl, written: map[string]bool{}})
		}
	}
	for _, literal := range s.elided {
		if s.isElement && s.mayBeOfTheType(literal) {
			s.giveUp()
		}
	}
	return s
}

func readPackage(dir string, overlay map[string][]byte) (files []*file, err error) {
	entries, err := os.ReadDir(dir)
	var paths []string
	for _, entry := range entries {
		paths = append(paths, filepath.Join(dir, entry.Name()))
	}
	for path := range overlay {
		if filepath.Dir(path) == dir {
			paths = append(paths, path)
		}
	}
	slices.Sort(paths)
	for _, path := range slices.Compact(paths) {
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
			continue
		}
		text, overlaid := overlay[path]
		if !overlaid {
			text, err = os.ReadFile(path)
		}
		if f := (&file{text: text}); err == nil && len(text) > 0 {
			f.syntax, err = parser.ParseFile(token.NewFileSet(), path, text, parser.SkipObjectResolution)
			files = append(files, f)
		}
	}
	return files, err
}

func (s *survey) giveUp() {
	for _, field := range s.fields {
		s.unfollowed[field.Name()] = true
	}
}

func (s *survey) tracks(name string) bool {
	return slices.ContainsFunc(s.fields, func(field *types.Var) bool { return field.Name() == name })
}

// fieldIn gives e as a selection of a tracked field, or nil.
func (s *survey) fieldIn(e ast.Expr) *ast.SelectorExpr {
	if selector, ok := ast.Unparen(e).(*ast.SelectorExpr); ok && s.tracks(selector.Sel.Name) {
		return selector
	}
	return nil
}

// mayBeOfTheType is true of a literal without keys, and of one with a tracked field's name as a key.
func (s *survey) mayBeOfTheType(literal *ast.CompositeLit) bool {
	return slices.ContainsFunc(literal.Elts, func(element ast.Expr) bool {
		pair, keyed := element.(*ast.KeyValueExpr)
		return !keyed || s.tracks(types.ExprString(pair.Key))
	})
}

func (s *survey) visit(w *writer) {
	ast.PreorderStack(w.decl, nil, func(node ast.Node, stack []ast.Node) bool {
		switch node := node.(type) {
		case *ast.Ident:
			if node.Name == s.name {
				w.noteMention(node, stack)
			}
		case *ast.CompositeLit:
			if node.Type == nil {
				s.elided = append(s.elided, node)
			}
		case *ast.StructType:
			s.noteStruct(node, stack[len(stack)-1])
		case *ast.UnaryExpr:
			if node.Op == token.AND {
				s.unfollow(node.X)
			}
		case *ast.RangeStmt:
			s.unfollow(node.Key, node.Value)
		case *ast.AssignStmt, *ast.IncDecStmt:
			w.noteWrite(node, stack)
		}
		return true
	})
	if len(w.written) > 0 {
		s.writers = append(s.writers, w)
	}
}

func (s *survey) unfollow(targets ...ast.Expr) {
	for _, target := range targets {
		if field := s.fieldIn(target); field != nil {
			s.unfollowed[field.Sel.Name] = true
		}
	}
}

// noteStruct is for a struct type without a name, whose values can be assigned to the surveyed one if their fields agree.
func (s *survey) noteStruct(t *ast.StructType, parent ast.Node) {
	if spec, ok := parent.(*ast.TypeSpec); ok && !spec.Assign.IsValid() {
		return
	}
	for _, field := range t.Fields.List {
		for _, name := range field.Names {
			s.unfollowed[name.Name] = true
		}
	}
}

// noteMention looks at one use of the type's name.
func (w *writer) noteMention(name *ast.Ident, stack []ast.Node) {
	var use ast.Node = name
	pointer, depth := false, len(stack)-1
	for ; isWrapper(stack[depth]); depth-- {
		_, star := stack[depth].(*ast.StarExpr)
		use, pointer = stack[depth], pointer || star
	}
	switch parent := stack[depth].(type) {
	case *ast.TypeSpec:
		if parent.Name != name || !w.declaresAfresh(parent) {
			w.giveUp() // another name for it, or another type that converts to it
		}
	case *ast.CallExpr:
		if parent.Fun == use && (len(parent.Args) != 1 || types.ExprString(parent.Args[0]) != "nil") {
			w.giveUp() // a conversion
		} else if parent.Fun != use && !pointer {
			w.noteNew(parent, stack[:depth])
		}
	case *ast.CompositeLit:
		if parent.Type == use {
			w.noteLiteral(parent, stack[:depth])
		}
	case *ast.ArrayType, *ast.MapType:
		w.isElement, w.hasZero = true, true // even with pointers, since an elided literal may be empty
	case *ast.IndexExpr, *ast.IndexListExpr: // a type argument
		w.isElement, w.hasZero = true, w.hasZero || !pointer
	default:
		function, inFunction := w.decl.(*ast.FuncDecl)
		isReceiver := inFunction && function.Recv != nil && len(function.Recv.List) > 0 && parent == function.Recv.List[0]
		w.hasZero = w.hasZero || !pointer && !isReceiver
		if field, ok := parent.(*ast.Field); ok && field.Names == nil {
			_, inStruct := stack[depth-2].(*ast.StructType)
			w.mayBeEmbedded = w.mayBeEmbedded || inStruct
		}
	}
}

func isWrapper(node ast.Node) bool {
	switch node.(type) {
	case *ast.StarExpr, *ast.ParenExpr:
		return true
	}
	return false
}

// declaresAfresh reports whether spec is at the top level and spells out a struct.
func (w *writer) declaresAfresh(spec *ast.TypeSpec) bool {
	group, isGroup := w.decl.(*ast.GenDecl)
	_, isStruct := spec.Type.(*ast.StructType)
	return isGroup && isStruct && !spec.Assign.IsValid() && slices.Contains(group.Specs, ast.Spec(spec))
}
