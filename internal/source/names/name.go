// Package names finds the function that a user means by a name.
//
//	f, T.m                          the package under test
//	bits.Len32, math/bits.Len32     another Go package
//	A.f, com.acme.A.f(int,long)     a JVM method
//	f@before, f@HEAD~1              a pinned Go function or, failing that, a git revision
//
// Nothing is loaded until a name needs it, so a question about JVM code alone never runs the go command.
package names

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// maxName is far above the length of any real name.
const maxName = 1000

// A name is a function's name, taken apart.
type name struct {
	text    string   // as written
	path    string   // without parameters or version: "com.acme.A.f", "math/bits.Len32"
	params  []string // the JVM parameter types, or nil if there are no parentheses
	version string   // what follows @
}

var pointerReceiver = regexp.MustCompile(`\(\*([^()]+)\)\.`)

func parse(text string) (name, error) {
	if len(text) > maxName {
		return name{}, fmt.Errorf("the name %.40q... is longer than %d bytes", text, maxName)
	}
	n := name{text: strings.TrimSpace(text)}
	path, version, versioned := strings.Cut(n.text, "@")
	n.path, n.version = pointerReceiver.ReplaceAllString(path, "$1."), version
	if open := strings.Index(n.path, "("); open >= 0 && strings.HasSuffix(n.path, ")") {
		n.path, n.params = n.path[:open], splitParams(n.path[open+1:len(n.path)-1])
	}
	switch {
	case n.path == "":
		return n, errors.New("a function's name is empty: write one such as f, T.m or com.acme.A.f")
	case versioned && version == "":
		return n, fmt.Errorf("%s lacks a pin or git revision after the @, as in %sHEAD", n.text, n.text)
	case strings.HasPrefix(n.path, "-"), strings.HasPrefix(n.path, "."):
		return n, fmt.Errorf("%q is not a function's name: write one such as f, T.m or com.acme.A.f", n.text)
	}
	return n, nil
}

func splitParams(list string) []string {
	params := []string{}
	for param := range strings.SplitSeq(list, ",") {
		if param = strings.Join(strings.Fields(param), ""); param != "" {
			params = append(params, strings.ReplaceAll(param, "...", "[]"))
		}
	}
	return params
}

// root is the identifier that the name starts with.
func (n name) root() string {
	if end := strings.IndexAny(n.path, ".["); end >= 0 {
		return n.path[:end]
	}
	return n.path
}

// asMethod splits a name that could be a JVM method's.
func (n name) asMethod() (class, method string, ok bool) {
	dot := strings.LastIndex(n.path, ".")
	if dot < 0 || n.version != "" || strings.ContainsAny(n.path, "/[") {
		return "", "", false
	}
	return n.path[:dot], n.path[dot+1:], true
}

// endsWith reports whether short is the qualified JVM name, or its last parts. A nested class may be joined by a dot or a $.
func endsWith(qualified, short string) bool {
	qualified, short = strings.ReplaceAll(qualified, "$", "."), strings.ReplaceAll(short, "$", ".")
	return qualified == short || strings.HasSuffix(qualified, "."+short)
}
