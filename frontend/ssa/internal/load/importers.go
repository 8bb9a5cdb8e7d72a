package load

import (
	"bytes"
	"slices"
)

// unpublished lists the packages of the program itself, in all its versions.
var unpublished []*Package

// ForeignUsers returns the program's own declarations that may refer to d, which is exported by a published package.
func (d *Decl) ForeignUsers(name string) (users []*Decl) {
	for _, p := range unpublished {
		if !slices.Contains(slices.Concat(p.Imports, p.TestImports), d.Package.ImportPath) || p.Imported(d.Package.ImportPath) != d.Package || p.Parse() != nil {
			continue
		}
		for _, user := range p.decls {
			if bytes.Contains(user.text(), []byte(name)) && slices.Contains(user.mentionsOf(nil, user.parts(true)...).decls, d) {
				users = append(users, user)
			}
		}
	}
	return users
}
