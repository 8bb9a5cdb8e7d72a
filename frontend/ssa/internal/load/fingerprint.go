package load

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"go/scanner"
	"go/token"
	"go/version"
	"slices"
	"strconv"
	"strings"
)

// Digest returns a short hash of parts, which is long enough that no two texts will share it.
func Digest(parts ...string) string {
	var text []byte
	for _, part := range parts {
		text = append(append(strconv.AppendInt(text, int64(len(part)), 10), ':'), part...)
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:12])
}

// OwnFingerprint is a hash of d's own code, apart from comments and layout.
func (d *Decl) OwnFingerprint() string {
	if d.own != "" {
		return d.own
	}
	parts := tokens(d.text())
	if slices.Contains(parts, "for") && d.sharesLoopVariables() {
		parts = append(parts, "shared loop variables")
	}
	for _, imported := range d.allMentions().imports {
		parts = append(parts, imported.ImportPath)
	}
	if d.dependsOnOtherFiles() {
		for _, name := range d.Package.otherFiles() {
			text, _ := d.Package.read(name)
			parts = append(parts, name, string(text))
		}
		for line := range strings.Lines(string(d.file.text)) {
			if strings.HasPrefix(strings.TrimSpace(line), "//go:") || d.allMentions().cgo {
				parts = append(parts, line)
			}
		}
		// Stored IR has the fingerprints of the current version in it, so only that of an older one can take in more.
		if current := d.InBase(); current != nil && current.Surroundings() != d.Surroundings() {
			parts = append(parts, d.Surroundings())
		}
	}
	d.own = Digest(parts...)
	return d.own
}

// hasSameCode reports whether d and other have one OwnFingerprint, mostly without computing it.
func (d *Decl) hasSameCode(other *Decl) bool {
	samePath := func(a, b *Package) bool { return a.ImportPath == b.ImportPath }
	return bytes.Equal(d.text(), other.text()) && !d.dependsOnOtherFiles() && !other.dependsOnOtherFiles() &&
		d.sharesLoopVariables() == other.sharesLoopVariables() && slices.EqualFunc(d.allMentions().imports, other.allMentions().imports, samePath) ||
		d.OwnFingerprint() == other.OwnFingerprint()
}

// dependsOnOtherFiles reports whether assembly, C, embedded files or a directive can decide what d means.
func (d *Decl) dependsOnOtherFiles() bool {
	if function := d.function(); function != nil && function.Body == nil {
		return true
	}
	return d.allMentions().cgo || d.keyword == token.VAR && (d.MayEmbed() || d.SetByToolchain(d.Name()))
}

func (d *Decl) sharesLoopVariables() bool { return d.predates("go1.22") }

// predates reports whether d is written in a version of Go before release.
func (d *Decl) predates(release string) bool {
	language := cmp.Or(d.file.GoVersion, d.Package.languageVersion())
	return language != "" && version.Compare(language, release) < 0
}

func tokens(text []byte) []string {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), text, nil, 0)
	var all []string
	for {
		_, kind, literal := s.Scan()
		if n := len(all); n > 0 && (kind == token.RBRACE || kind == token.RPAREN) && (all[n-1] == ";" || all[n-1] == ",") {
			all = all[:n-1]
		}
		switch {
		case kind == token.EOF:
			return all
		case kind.IsLiteral():
			all = append(all, literal)
		default:
			all = append(all, kind.String())
		}
	}
}

// Fingerprint is a hash of d and of all the code that it can reach by name. Two versions that share it mean the same.
func (d *Decl) Fingerprint() string {
	if d.deep != "" {
		return d.deep
	}
	if d.Package.release() != "" {
		d.deep = Digest(d.Package.sealed(), d.Name())
		return d.deep
	}
	var parts []string
	for _, reached := range d.Reached(true) {
		parts = append(parts, reached.Package.ImportPath+" "+reached.OwnFingerprint())
		for _, imported := range reached.allMentions().imports {
			if imported.release() != "" {
				parts = append(parts, imported.sealed())
			}
		}
	}
	slices.Sort(parts)
	d.deep = Digest(append(slices.Compact(parts), d.OwnFingerprint())...)
	return d.deep
}

// initFunctions returns the init functions that may give the variables of d their values.
func (d *Decl) initFunctions() []*Decl {
	if d.keyword != token.VAR {
		return nil
	}
	var functions []*Decl
	for _, other := range d.Package.decls {
		if other.IsInit() && other.mentionsThroughHelpers()[d] {
			functions = append(functions, other)
		}
	}
	return functions
}

// mentionsThroughHelpers is what d, and the unexported functions of its package that it calls, may refer to.
func (d *Decl) mentionsThroughHelpers() map[*Decl]bool {
	if d.throughHelpers == nil {
		d.throughHelpers = map[*Decl]bool{}
		for queue := []*Decl{d}; len(queue) > 0; queue = queue[1:] {
			for _, other := range queue[0].allMentions().decls {
				if !d.throughHelpers[other] && other.Package == d.Package && other.IsFunction() && !token.IsExported(other.Name()) {
					queue = append(queue, other)
				}
				d.throughHelpers[other] = true
			}
		}
	}
	return d.throughHelpers
}

// sealed identifies a published package by its own version and those of all that it imports.
func (p *Package) sealed() string {
	if p.seal == "" {
		p.seal = p.ImportPath + "@" + p.release()
		if !p.Standard {
			parts := []string{p.seal}
			for _, path := range p.Imports {
				if imported := p.Imported(path); imported != nil {
					parts = append(parts, imported.sealed())
				}
			}
			p.seal = Digest(strings.Join(parts, " "))
		}
	}
	return p.seal
}

// Label is "" if d means what it does in the base workspace, or has no version, and otherwise "@" and its version.
func (d *Decl) Label() string {
	version := d.Package.Workspace.Version
	if version == "" || d.Package.Standard {
		return ""
	}
	if other := d.InBase(); other != nil && other.OwnFingerprint() == d.OwnFingerprint() && other.Fingerprint() == d.Fingerprint() {
		return other.Label()
	}
	return "@" + version
}

// InBase returns the declaration of the same name in the base workspace, or nil.
func (d *Decl) InBase() *Decl {
	base := d.Package.Workspace.base
	if base == nil {
		return nil
	}
	return base.lookup(d)
}
