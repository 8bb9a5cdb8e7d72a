package regexp

import (
	"pequod/rt"
	"regexp/syntax"
)

// A Regexp that is compiled here has no program: it is its source, and whether it prefers the longest match.
// Any other has a program that nothing changes, and the identity of that is one more argument.

func nativeCompile(source string) (groups int, code, fragment string)
func nativeMatch(source string, longest bool, program uint64, s string) bool
func nativeFind(source string, longest bool, program uint64, s string) (start, end int)
func nativeFindGroups(source string, longest bool, program uint64, s string) []string
func nativeFindAll(source string, longest bool, program uint64, s string, n int) []string
func nativeReplace(source string, longest bool, program uint64, s, replacement string, literally bool) string
func nativeSplit(source string, longest bool, program uint64, s string, n int) []string
func nativeGroupIndex(source string, longest bool, program uint64, name string) int

// ownProgram tells a Regexp that is compiled here from the zero one.
const ownProgram = 2

func programOf(re *Regexp) uint64 { return rt.Identity(re.prog) + uint64(re.matchcap) }

func _Compile(expr string) (*Regexp, error) {
	groups, code, fragment := nativeCompile(expr)
	if code != "" {
		return nil, &syntax.Error{Code: syntax.ErrorCode(code), Expr: fragment}
	}
	return &Regexp{expr: expr, numSubexp: groups, matchcap: ownProgram}, nil
}

func _MustCompile(expr string) *Regexp {
	groups, code, fragment := nativeCompile(expr)
	if code != "" {
		panic("regexp: Compile(" + quote(expr) + "): error parsing regexp: " + code + ": `" + fragment + "`")
	}
	return &Regexp{expr: expr, numSubexp: groups, matchcap: ownProgram}
}

func _MatchString(expr, s string) (bool, error) {
	if _, code, fragment := nativeCompile(expr); code != "" {
		return false, &syntax.Error{Code: syntax.ErrorCode(code), Expr: fragment}
	}
	return nativeMatch(expr, false, ownProgram, s), nil
}

func _Match(expr string, b []byte) (bool, error) { return MatchString(expr, string(b)) }

func _Regexp_MatchString(re *Regexp, s string) bool {
	return nativeMatch(re.expr, re.longest, programOf(re), s)
}

func _Regexp_Match(re *Regexp, b []byte) bool { return re.MatchString(string(b)) }

func firstMatch(re *Regexp, s string) (start, end int) {
	start, end = nativeFind(re.expr, re.longest, programOf(re), s)
	rt.Know((start >= 0) == re.MatchString(s) && start <= end && end <= len(s))
	return start, end
}

func _Regexp_FindString(re *Regexp, s string) string {
	if start, end := firstMatch(re, s); start >= 0 {
		return s[start:end]
	}
	return ""
}

func _Regexp_Find(re *Regexp, b []byte) []byte {
	if start, end := firstMatch(re, string(b)); start >= 0 {
		return b[start:end:end]
	}
	return nil
}

func _Regexp_FindStringIndex(re *Regexp, s string) []int {
	if start, end := firstMatch(re, s); start >= 0 {
		return []int{start, end}
	}
	return nil
}

func _Regexp_FindIndex(re *Regexp, b []byte) []int { return re.FindStringIndex(string(b)) }

func _Regexp_FindStringSubmatch(re *Regexp, s string) []string {
	if !re.MatchString(s) {
		return nil
	}
	groups := nativeFindGroups(re.expr, re.longest, programOf(re), s)
	rt.Know(len(groups) == re.numSubexp+1 && len(groups) > 0)
	return groups
}

func _Regexp_FindAllString(re *Regexp, s string, n int) []string {
	if n == 0 || !re.MatchString(s) {
		return nil
	}
	found := nativeFindAll(re.expr, re.longest, programOf(re), s, max(n, -1))
	rt.Know(len(found) > 0)
	return found
}

func _Regexp_ReplaceAllString(re *Regexp, s, replacement string) string {
	return replaced(re, s, replacement, false)
}

func _Regexp_ReplaceAllLiteralString(re *Regexp, s, replacement string) string {
	return replaced(re, s, replacement, true)
}

func replaced(re *Regexp, s, replacement string, literally bool) string {
	text := nativeReplace(re.expr, re.longest, programOf(re), s, replacement, literally)
	rt.Know(re.MatchString(s) || text == s)
	return text
}

func _Regexp_Split(re *Regexp, s string, n int) []string {
	if n == 0 {
		return nil
	}
	return nativeSplit(re.expr, re.longest, programOf(re), s, max(n, -1))
}

func _Regexp_SubexpIndex(re *Regexp, name string) int {
	if name == "" {
		return -1
	}
	return nativeGroupIndex(re.expr, re.longest, programOf(re), name)
}
