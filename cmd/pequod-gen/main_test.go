package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/command/cli"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/store"
)

func gen(t *testing.T, args ...string) (code int, output string) {
	var out strings.Builder
	return cli.Run(t.Context(), "pequod-gen", run, args, &out, &out), out.String()
}

func mustGen(t *testing.T, args ...string) {
	code, output := gen(t, args...)
	require.Zero(t, code, output)
}

func save(t *testing.T, path, text string) {
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
}

func equivalent(t *testing.T, a, b string) (*report.Result, error) {
	t.Setenv("PEQUOD_CACHE", "off")
	return check.Decide(t.Context(), law.Law{Kind: law.Equivalent, Functions: []string{a, b}}, check.Options{Dir: ".", Timeout: 2 * time.Minute})
}

func verdict(t *testing.T, a, b string) report.Verdict {
	result, err := equivalent(t, a, b)
	require.NoError(t, err)
	return result.Verdict
}

func TestJavaFileInAnotherEncoding(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "A.java", "class A { static int f() { return \"\xd6\xd0\".length(); } static int one() { return 1; } }")

	_, output := gen(t, "-o", "guessed", "A.java")
	assert.Contains(t, output, "A.java is not UTF-8")

	_, output = gen(t, "-encoding", "GBK", "A.java")
	assert.NotContains(t, output, "UTF-8")
	assert.Equal(t, report.Proved, verdict(t, "A.f", "A.one"))
}

func TestJavaFileGoesStaleWithWhatItUses(t *testing.T) {
	t.Chdir(t.TempDir())
	const file = "my src/com/acme/A.java"
	save(t, file, "\ufeffpackage com.acme;\r\nclass A { static int f(int x) { return x * K.TWO; } static int g(int x) { return x + x; } }\r\n")
	save(t, "my src/com/acme/K.java", "package com.acme; interface K { int TWO = 2; }")

	mustGen(t, file)
	assert.Equal(t, report.Proved, verdict(t, "A.f", "com.acme.A.g"))
	mustGen(t, "-check", "./"+file)

	save(t, "my src/com/acme/K.java", "package com.acme; interface K { int TWO = 3; }")
	_, err := equivalent(t, "A.f", "A.g")
	assert.ErrorContains(t, err, "pequod-gen 'my src/com/acme/A.java'")
	code, output := gen(t, "-check", file)
	assert.Equal(t, outOfDate, code)
	assert.Contains(t, output, "A.ir is out of date")
	_, err = equivalent(t, "A.f", "A.g")
	assert.ErrorIs(t, err, store.ErrStale, "-check must write nothing")
}

func TestJDKMethodIsStoredWithWhatItReaches(t *testing.T) {
	t.Chdir(t.TempDir())
	mustGen(t, "-o", "out", "java.lang.Integer.max")

	units, err := store.Open("out")
	require.NoError(t, err)
	require.Len(t, units, 1)
	program, err := units[0].Program()
	require.NoError(t, err)
	assert.Contains(t, program.Procs, "java.lang.Integer.max(int,int)")
	assert.Less(t, len(program.Procs), 5)
}

func TestPinOutlivesAnEdit(t *testing.T) {
	const source = "package m\n\nvar table = []int{1, 2}\n\nfunc f(x int) int { return x * 2 }\n\nfunc g(i int) int { return table[i&1] }\n" + `
var rows = []struct{ a, b int }{{1, 0}}

func h() int { return rows[0].b }

type failure struct{}

func (failure) Error() string { return "one" }

func fail() error { return failure{} }
`
	first, second := t.TempDir(), t.TempDir() // a process loads a folder's source only once
	t.Chdir(first)
	save(t, "go.mod", "module m\n\ngo 1.26\n")
	save(t, "m.go", source)
	mustGen(t, "-pin", "before", "f", "g", "h", "fail")

	require.NoError(t, os.CopyFS(second, os.DirFS(first)))
	t.Chdir(second)
	save(t, "m.go", strings.NewReplacer("x * 2", "x + x", "{1, 2}", "{1, 3}", "{1, 0}", "{1, 4}", "one", "other").Replace(source))
	assert.Equal(t, report.Proved, verdict(t, "f@before", "f"))
	assert.Equal(t, report.Refuted, verdict(t, "g@before", "g"))
	assert.Equal(t, report.Refuted, verdict(t, "h@before", "h"), "the pin leaves out what is zero")
	assert.Equal(t, report.Unknown, verdict(t, "fail@before", "fail"), "the error has another text")
}

func TestPinsOfOneNameAreKeptApart(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "go.mod", "module m\n\ngo 1.26\n")
	save(t, "m.go", "package m\n\nfunc parse() int { return 1 }\n")
	for _, name := range []string{"a", "b"} {
		save(t, name+"/lib.go", "package "+name+"\n\nfunc parse() int { return 2 }\n\nfunc other() int { return 1 }\n")
	}
	mustGen(t, "-pin", "before", "m/a.parse", "parse", "m/a.other", "m/b.other")
	assert.Equal(t, report.Proved, verdict(t, "parse@before", "parse"))
	_, err := equivalent(t, "other@before", "parse")
	assert.ErrorContains(t, err, "ambiguous")
}

func TestMistakesWriteNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "Bad.java", "class Bad { int }")
	save(t, "lib.jar", "")
	for line, want := range map[string]string{
		"":                                "name a .java file",
		"Absent.java":                     "there is no file Absent.java",
		"Bad.java":                        "Bad.java:1",
		"lib.jar":                         "on -cp",
		"java.lang.Integer.max Nowhere.f": "with -cp",
		"java.lang.Integer.bitCont":       "java.lang.Integer.bitCount",
		"java.lang.Math.abs":              "java.lang.Math.abs(long)",
		"-pin a/b f":                      "cannot label a pin",
		"-pin a Bad.java":                 "not Go source",
	} {
		code, output := gen(t, strings.Fields(line)...)
		assert.Equal(t, cli.CouldNotRun, code, line)
		assert.Contains(t, output, want, line)
	}
	assert.NoDirExists(t, "testdata")
}
