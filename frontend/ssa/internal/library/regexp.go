package library

import (
	"errors"
	"regexp"
	"regexp/syntax"
	"sync"
)

// A compiled regular expression is its source, and whether it prefers the longest match.
type pattern struct {
	source  string
	longest bool
}

// compiled keeps the patterns that runs have used lately.
var compiled = struct {
	sync.Mutex
	patterns map[pattern]*regexp.Regexp
}{patterns: map[pattern]*regexp.Regexp{}}

func regexpOf(source string, longest bool) *regexp.Regexp {
	const mostKept = 256
	compiled.Lock()
	defer compiled.Unlock()
	re := compiled.patterns[pattern{source, longest}]
	if re == nil {
		if re = regexp.MustCompile(source); longest {
			re.Longest()
		}
		if len(compiled.patterns) == mostKept {
			clear(compiled.patterns)
		}
		compiled.patterns[pattern{source, longest}] = re
	}
	return re
}

// compileRegexp gives the number of groups, or the fields of the syntax.Error.
func compileRegexp(source string) (groups int, code, fragment string) {
	re, err := regexp.Compile(source)
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return 0, string(fault.Code), fault.Expr
	}
	return re.NumSubexp(), "", ""
}

// Each of these ignores its third argument. In a proof, that keeps apart the expressions that no contract compiled.

func matchRegexp(source string, longest bool, _ uint64, s string) bool {
	return regexpOf(source, longest).MatchString(s)
}

func findRegexp(source string, longest bool, _ uint64, s string) (start, end int) {
	if found := regexpOf(source, longest).FindStringIndex(s); found != nil {
		return found[0], found[1]
	}
	return -1, -1
}

func findGroups(source string, longest bool, _ uint64, s string) []string {
	return regexpOf(source, longest).FindStringSubmatch(s)
}

func findAll(source string, longest bool, _ uint64, s string, n int) []string {
	return regexpOf(source, longest).FindAllString(s, n)
}

func replaceRegexp(source string, longest bool, _ uint64, s, replacement string, literally bool) string {
	if literally {
		return regexpOf(source, longest).ReplaceAllLiteralString(s, replacement)
	}
	return regexpOf(source, longest).ReplaceAllString(s, replacement)
}

func splitRegexp(source string, longest bool, _ uint64, s string, n int) []string {
	return regexpOf(source, longest).Split(s, n)
}

func groupIndex(source string, longest bool, _ uint64, name string) int {
	return regexpOf(source, longest).SubexpIndex(name)
}
