package load

import (
	"go/ast"
	"go/token"
	"path"
	"slices"
	"strings"
)

// Syntax returns the node that d is.
func (d *Decl) Syntax() ast.Node { return d.node }

// Names returns the package-level names that d declares. A method, an init function and a blank have none.
func (d *Decl) Names() []string { return d.names }

// Methods returns the declarations of the methods of the type d.
func (d *Decl) Methods() []*Decl { return d.methods }

// Tokens returns the source of d, or of a part of it, without comments and layout.
func (d *Decl) Tokens(part ast.Node) []string {
	in := Fset.File(d.Pos())
	return tokens(d.file.text[in.Offset(part.Pos()):in.Offset(part.End())])
}

// Mentioned returns the declarations outside published packages that parts of d may refer to.
func (d *Decl) Mentioned(parts ...ast.Node) []*Decl {
	return d.mentionsOf(func(p *Package) bool { return p.release() != "" }, parts...).decls
}

// Directives returns what follows name, such as "go:embed", in each directive between d and the declaration before it.
func (d *Decl) Directives(name string) (arguments []string) {
	from := d.file.Package
	if at := slices.Index(d.Package.decls, d); at > 0 && d.Package.decls[at-1].file == d.file {
		from = d.Package.decls[at-1].End()
	}
	in := Fset.File(d.Pos())
	for line := range strings.Lines(string(d.file.text[in.Offset(from):in.Offset(d.Pos())])) {
		if rest, found := strings.CutPrefix(strings.TrimSpace(line), "//"+name); found && strings.TrimLeft(rest, " \t") != rest {
			arguments = append(arguments, strings.TrimSpace(rest))
		}
	}
	return arguments
}

// Surroundings is a hash of what decides d's meaning from outside Go source: the files that it embeds, or its package's native code.
func (d *Decl) Surroundings() string {
	if !d.dependsOnOtherFiles() {
		return ""
	}
	patterns := strings.Join(d.Directives("go:embed"), " ")
	if patterns == "" {
		return d.Package.DigestOf(d.Package.NativeFiles)
	}
	return Digest(patterns, d.Package.DigestOf(slices.DeleteFunc(slices.Clone(d.Package.EmbedFiles), func(file string) bool {
		return !mayMatch(patterns, file)
	})))
}

// mayMatch reports whether the patterns of a go:embed directive may take in a file. Quoted ones are taken to.
func mayMatch(patterns, file string) bool {
	for pattern := range strings.FieldsSeq(patterns) {
		for name := file; name != "."; name = path.Dir(name) {
			if matches, err := path.Match(strings.TrimPrefix(pattern, "all:"), name); matches || err != nil {
				return true
			}
		}
	}
	return strings.ContainsAny(patterns, "\"`")
}

func (f *file) importsC() bool {
	return slices.ContainsFunc(f.Imports, func(spec *ast.ImportSpec) bool { return importPath(spec) == "C" })
}

// UsesCgo reports whether any of the package's files does.
func (p *Package) UsesCgo() bool {
	return p.Parse() == nil && slices.ContainsFunc(p.files, (*file).importsC)
}

// DigestOf is a hash of the names and contents of some of the package's files.
func (p *Package) DigestOf(names []string) string {
	var parts []string
	for _, name := range names {
		text, _ := p.read(name) // one that cannot be read differs from any that can
		parts = append(parts, name, string(text))
	}
	return Digest(parts...)
}

// Sources yields the name and the text of each of the package's Go files, without parsing any.
func (p *Package) Sources(yield func(name string, text []byte) bool) {
	for _, name := range p.fileNames {
		if text, err := p.read(name); err == nil && !yield(name, text) {
			return
		}
	}
}

// Decls returns the package's own declarations in source order, or none if it does not parse.
func (p *Package) Decls() []*Decl {
	if p.Parse() != nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(p.decls), (*Decl).IsModel)
}

// Keyword returns func, type, var or const.
func (d *Decl) Keyword() token.Token { return d.keyword }

// IsPublished reports whether the package is of the standard library or of a module's release, and so is never edited.
func (l *listing) IsPublished() bool { return l.release() != "" }

// Imports returns the packages that a part of d may name.
func (d *Decl) Imports(part ast.Node) []*Package {
	return d.mentionsOf(func(*Package) bool { return true }, part).imports
}
