package ssa_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/ir"
)

const versioned = `package m
import "regexp"
const limit = 10
var table = []int{1, 2}
var pattern = regexp.MustCompile("a")
type sizer interface{ size() int }
type item struct{}
func (item) size() int { return 100 }
func helper() int { return 7 }
func measure(s []sizer) int { return s[0].size() }
func viaConstant() int { return limit }
func viaTable() int { return table[1] }
var filled [1]int
func init() { fill() }
func fill() { filled[0] = 55 }
func viaInit() int { return filled[0] }
func viaHelper() int { return helper() }
func viaMethod() int { var all []sizer; return measure(append(all, item{})) }
func viaPattern() *regexp.Regexp { return pattern }
func viaClosure() func() int { return func() int { return helper() } }
`

// versions loads versioned as it is, and as it was with old in place of now.
func versions(t *testing.T, now, old string) (live, earlier *ssa.Package) {
	t.Helper()
	w := load(t, ssa.Config{Dir: writeModule(t, files{"m.go": versioned})})
	config := w.Config()
	config.Version = "old"
	config.Overlay = map[string][]byte{filepath.Join(config.Dir, "m.go"): []byte(strings.Replace(versioned, now, old, 1))}
	return w.Packages()[0], load(t, config).Packages()[0]
}

func TestOnlyWhatAChangeReachesDiffersBetweenVersions(t *testing.T) {
	for _, test := range []struct{ now, old, changed string }{
		{"return 7 }", "// seven\n\treturn 7\n}", ""},
		{"limit = 10", "limit = 11", "viaConstant"},
		{"{1, 2}", "{1, 3}", "viaTable"},
		{"55", "56", "fill viaInit"},
		{"return 7", "return 8", "helper viaHelper viaClosure"},
		{"return 100", "return 101", "item.size viaMethod"},
		{`"a"`, `"b"`, "viaPattern"},
	} {
		live, earlier := versions(t, test.now, test.old)
		var changed, renamed []string
		for _, name := range live.FuncNames() {
			a, b := lookUp(t, live, name), lookUp(t, earlier, name)
			if a.Fingerprint() != b.Fingerprint() {
				changed = append(changed, name)
			}
			if procs, _ := translate(t, a, b); procs[0] != procs[1] {
				renamed = append(renamed, name)
			}
		}
		assert.Equal(t, test.changed, strings.Join(changed, " "), test.old)
		assert.Equal(t, changed, renamed, test.old)
	}
}

func TestEachVersionDispatchesToItsOwnMethods(t *testing.T) {
	live, earlier := versions(t, "return 100", "return 101")
	procs, program := translate(t, lookUp(t, live, "viaMethod"), lookUp(t, earlier, "viaMethod"))
	for i, want := range []string{"m.item.size", "m.item.size@old"} {
		var methods []string
		for _, proc := range program.Reachable(procs[i].Name) {
			if strings.HasPrefix(proc.Name, "m.item.size") {
				methods = append(methods, proc.Name)
			}
		}
		assert.Equal(t, []string{want}, methods)
	}
}

func TestValuesThatAreNotComputedAreEqualOnlyIfTheirCodeIs(t *testing.T) {
	results := func(name, now, old string) [2]*ir.Term {
		live, earlier := versions(t, now, old)
		a, _ := translate(t, lookUp(t, live, name))
		b, _ := translate(t, lookUp(t, earlier, name))
		return [2]*ir.Term{a[0].Results[0], b[0].Results[0]}
	}
	pair := results("viaPattern", `"a"`, `"b"`)
	assert.NotSame(t, pair[0], pair[1])
	pair = results("viaClosure", "return 7", "return 8")
	assert.NotSame(t, pair[0], pair[1])
	pair = results("viaClosure", "func() int { return func()", "func() int { _ = limit; return func()")
	assert.Same(t, pair[0], pair[1])
}

func TestATableKeepsItsNameIfItsValueIsTheSame(t *testing.T) {
	for old, same := range map[string]bool{"{1, 1 + 1}": true, "{1, 3}": false} {
		live, earlier := versions(t, "{1, 2}", old)
		_, alone := translate(t, lookUp(t, live, "viaTable"))
		_, both := translate(t, lookUp(t, live, "viaTable"), lookUp(t, earlier, "viaTable"))
		assert.Equal(t, same, len(alone.Fixed) == len(both.Fixed), old)
	}
}

// Pinned code is translated with no version, and must still not share a variable whose first value has changed since.
func TestCodeTranslatedApartSharesOnlyVariablesThatStartAlike(t *testing.T) {
	for _, text := range []string{
		"import \"regexp\"\nvar pattern = regexp.MustCompile(\"a\")\nfunc f() *regexp.Regexp { return pattern }",
		"var shared = []byte(\"a\")\nfunc f() []byte { return shared }",
	} {
		result := func(text string) *ir.Term {
			procs, _ := translate(t, lookUp(t, packageOf(t, text), "f"))
			return procs[0].Results[0]
		}
		assert.Same(t, result(text), result(text+"\nfunc g() {}"))
		assert.NotSame(t, result(text), result(strings.Replace(text, `"a"`, `"b"`, 1)))
	}
}
