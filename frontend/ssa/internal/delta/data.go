package delta

import (
	"fmt"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
)

// judgeConstant doubts one that code outside can read. The code inside has its value in its digests.
func (c *comparison) judgeConstant(p *pair) {
	if !p.InBoth() || p.Internal {
		return
	}
	before, _ := p.old[0].Object(p.Old.Member)
	after, _ := p.new[0].Object(p.New.Member)
	was, wasRead := before.(*types.Const)
	is, isRead := after.(*types.Const)
	switch {
	case !wasRead || !isRead:
		if p.old[0].Fingerprint() != p.new[0].Fingerprint() {
			p.Doubt = "the exported constant may have changed, and its value cannot be read"
		}
	case was.Val().ExactString() != is.Val().ExactString():
		p.Doubt = fmt.Sprintf("the exported constant was %s and is %s", was.Val(), is.Val())
	case c.unmoved(describe.TypeID(was.Type())) != describe.TypeID(is.Type()) || was.Type().Underlying() != is.Type().Underlying():
		p.Doubt = fmt.Sprintf("the exported constant had the type %s and has the type %s", was.Type(), is.Type())
	}
}

// judgeType doubts a new definition that code outside, or reflection, can see. The code inside has what it uses of it in its digests.
func (c *comparison) judgeType(p *pair) {
	if !p.InBoth() || p.Old.Member == "_" {
		return
	}
	before, after := typeOf(p.old[0]), typeOf(p.new[0])
	if before == nil || after == nil {
		if p.old[0].Fingerprint() != p.new[0].Fingerprint() {
			p.Doubt = "the type may have changed, and its definition cannot be read"
		}
		return
	}
	spell := func(t types.Type) string { return describe.TypeID(t) + " " + describe.TypeID(t.Underlying()) }
	if c.unmoved(spell(before)) == spell(after) {
		p.Edited = false
		return
	}
	p.Affected = !p.Edited
	what, isPublic := "its definition", true
	was, wasStruct := before.Underlying().(*types.Struct)
	is, isStruct := after.Underlying().(*types.Struct)
	if wasStruct && isStruct && c.unmoved(describe.TypeID(before)) == describe.TypeID(after) {
		what, isPublic = "its exported fields or their tags", c.unmoved(publicFields(was)) != publicFields(is)
	}
	if types.IsInterface(before) && types.IsInterface(after) && publicMethods(before) == publicMethods(after) {
		return
	}
	if !isPublic {
		what = "its private fields"
	}
	inspectors, place := c.new.inspectors(p.new[0], func(*load.Decl, box) bool { return true }, isPublic)
	switch {
	case isPublic && p.isAmong(c.exposed()):
		p.Doubt = what + " changed, which code outside the package can see"
	case inspectors != nil:
		p.Doubt = fmt.Sprintf("%s changed, which printing or reflection can show: a value goes into an interface at %s", what, place)
	}
	p.Witnesses = c.witnesses(inspectors...)
}

// encoders are the libraries that look only at exported fields.
var encoders = strings.Fields(`encoding/asn1 encoding/gob encoding/json encoding/xml`)

var printers = strings.Fields(`fmt log`)

// inspectors lists the code that may hand a value which shows the type d to reflection, and gives the first place where.
// It follows the value through outlined interfaces. isPublic says that exported fields are among what is to be shown.
func (v *version) inspectors(d *load.Decl, counts func(*load.Decl, box) bool, isPublic bool) (found []*load.Decl, place string) {
	if t := typeOf(d); t == nil || types.IsInterface(t) {
		return nil, ""
	}
	for carriers, known := []*load.Decl{d}, 0; known < len(carriers); {
		known = len(carriers)
		carries := func(t *types.Named) bool { return slices.Contains(carriers, declOf(t)) }
		for _, user := range v.dependents(carriers...) {
			if !hasCode(user) {
				continue
			}
			for _, b := range v.code(user).boxes {
				if b.isKept || !isPublic && isOpaqueTo(user, b) || !shows(b.from, b.sink == "reflect", carries) {
					continue
				}
				if named, ok := types.Unalias(b.to).(*types.Named); ok && !isEmptyInterface(b.to) && !isPublic {
					if to := declOf(named); v.outlines[to] != nil && !slices.Contains(carriers, to) {
						carriers = append(carriers, to)
					}
				} else if counts(user, b) && (isPublic || isEmptyInterface(b.to)) && !slices.Contains(found, user) {
					if found = append(found, user); place == "" {
						place = placeOf(b.pos, user)
					}
				}
			}
		}
	}
	return found, place
}

// isOpaqueTo reports whether the library that is given a box sees nothing of the private fields in it.
func isOpaqueTo(user *load.Decl, b box) bool {
	if slices.Contains(encoders, b.sink) {
		return true
	}
	methods := describe.MethodSet(b.from)
	printsItself := methods.Lookup(nil, "Error") != nil || methods.Lookup(nil, "String") != nil
	return printsItself && slices.Contains(printers, b.sink) && !hasVerb(user, "%#v")
}

func hasVerb(d *load.Decl, verbs ...string) bool {
	text := strings.Join(d.Tokens(d.Syntax()), " ")
	return slices.ContainsFunc(verbs, func(verb string) bool { return strings.Contains(text, verb) })
}

func isEmptyInterface(t types.Type) bool {
	methods, ok := t.Underlying().(*types.Interface)
	return ok && methods.NumMethods() == 0
}

func placeOf(pos token.Pos, within *load.Decl) string {
	if !pos.IsValid() {
		pos = within.Pos()
	}
	position := describe.Position(pos)
	return fmt.Sprintf("%s:%d", filepath.Base(position.File), position.Line)
}
