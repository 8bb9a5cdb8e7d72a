package ssa_test

import (
	"context"
	"go/types"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/witness/value"
)

type files map[string]string

// writeModule writes a module named m into a folder with a space in its name.
func writeModule(t *testing.T, content files) string {
	t.Helper()
	root, err := filepath.EvalSymlinks(t.TempDir())
	require.NoError(t, err)
	root = filepath.Join(root, "my module")
	if content["go.mod"] == "" {
		content["go.mod"] = "module m\ngo 1.26\n"
	}
	for name, text := range content {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(root, name)), 0o750))
		require.NoError(t, os.WriteFile(filepath.Join(root, name), []byte(text), 0o600))
	}
	return root
}

func load(t *testing.T, config ssa.Config) *ssa.Workspace {
	t.Helper()
	w, err := ssa.Load(t.Context(), config)
	require.NoError(t, err)
	return w
}

// packageOf loads a package of one file, which has no package clause.
func packageOf(t *testing.T, text string) *ssa.Package {
	t.Helper()
	return load(t, ssa.Config{Dir: writeModule(t, files{"m.go": "package m\n" + text})}).Packages()[0]
}

// resultOf runs a function without parameters, and spells its results.
func resultOf(t *testing.T, p *ssa.Package, name string) string {
	t.Helper()
	outcome, err := newRunner(t, lookUp(t, p, name)).run(t, value.Input{})
	require.NoError(t, err)
	return spellOutcome(outcome)
}

func translate(t *testing.T, funcs ...*ssa.Func) ([]*ir.Proc, *ir.Program) {
	t.Helper()
	procs, program, err := ssa.Translate(t.Context(), funcs...)
	require.NoError(t, err)
	return procs, program
}

func TestLoadsTheFilesThatTheGoCommandWouldBuild(t *testing.T) {
	for name, test := range map[string]struct {
		files  files
		config ssa.Config
		want   string
	}{
		"a byte-order mark and CRLF": {files: files{"m.go": "\uFEFFpackage m\r\nfunc f() int {\r\n return größe\r\n}\r\nconst größe = 1\r\n"}, want: "{1}"},
		"build tags": {files: files{
			"on.go":  "//go:build fast\npackage m\nfunc f() int { return 1 }",
			"off.go": "//go:build !fast\npackage m\nfunc f() int { return 2 }",
		}, config: ssa.Config{BuildFlags: []string{"-tags=fast", "-trimpath"}}, want: "{1}"},
		"no cgo": {files: files{
			"c.go":  "package m\nimport \"C\"\nfunc f() int { return int(C.int(1)) }",
			"go.go": "//go:build !cgo\npackage m\nfunc f() int { return 2 }",
		}, config: ssa.Config{Env: []string{"CGO_ENABLED=0"}}, want: "{2}"},
		"a vendored module": {files: files{
			"go.mod":                      "module m\ngo 1.26\nrequire example.com/dep v1.0.0\n",
			"vendor/modules.txt":          "# example.com/dep v1.0.0\n## explicit; go 1.26\nexample.com/dep\n",
			"vendor/example.com/dep/d.go": "package other\nfunc N() int { return 3 }",
			"m.go":                        "package m\nimport \"example.com/dep\"\nfunc f() int { return other.N() }",
		}, want: "{3}"},
		"a workspace and a dot import": {files: files{
			"go.work":    "go 1.26\nuse (\n.\n./dep\n)\n",
			"dep/go.mod": "module dep\ngo 1.26\n",
			"dep/d.go":   "package dep\nfunc N() int { return 4 }",
			"m.go":       "package m\nimport . \"dep\"\nfunc f() int { return N() }",
		}, config: ssa.Config{Env: []string{"GOFLAGS="}}, want: "{4}"},
		"loop variables of an older Go": {files: files{
			"go.mod": "module m\ngo 1.21\n",
			"m.go":   "package m\nfunc f() int { var p *int; for i := 0; i < 5; i++ { if p == nil { p = &i } }; return *p }",
		}, want: "{5}"},
		"a type that renames one checked earlier": {files: files{
			"m.go": "package m\ntype a int\ntype b a\ntype c = b\nfunc (x c) m() a { return a(x) }\nfunc f() a { return b(6).m() }",
		}, want: "{6}"},
		"a fault in code that is not reached": {files: files{"m.go": "package m\nfunc f() int { return 7 }\nfunc g() { missing() }"}, want: "{7}"},
	} {
		t.Run(name, func(t *testing.T) {
			test.config.Dir = writeModule(t, test.files)
			assert.Equal(t, test.want, resultOf(t, load(t, test.config).Packages()[0], "f"))
		})
	}
}

func TestLoadsTestFilesAndTheExternalTestPackage(t *testing.T) {
	dir := writeModule(t, files{
		"m.go":         "package m\nfunc hidden() int { return 1 }",
		"in_test.go":   "package m\nfunc Exposed() int { return hidden() + 1 }",
		"out_test.go":  "package m_test\nimport (\"m\"; \"m/user\")\nfunc outer() int { return m.Exposed() + user.Ten }",
		"user/user.go": "package user\nimport _ \"m\"\nconst Ten = 10",
	})
	packages := load(t, ssa.Config{Dir: dir, Tests: true}).Packages()
	require.Len(t, packages, 2)
	assert.Equal(t, []string{"hidden", "Exposed"}, packages[0].FuncNames())
	assert.Equal(t, "{12}", resultOf(t, packages[1], "outer"))
	assert.Equal(t, []string{"hidden"}, load(t, ssa.Config{Dir: dir}).Packages()[0].FuncNames())
}

func TestFaultsNameTheirCause(t *testing.T) {
	_, err := ssa.Load(t.Context(), ssa.Config{Dir: writeModule(t, files{})})
	require.ErrorContains(t, err, "no Go files")

	_, err = packageOf(t, "func f( {}").Func(t.Context(), "f")
	require.ErrorContains(t, err, "m.go:2")

	_, _, err = ssa.Translate(t.Context(), lookUp(t, packageOf(t, "func f() int { return missing }"), "f"))
	require.ErrorContains(t, err, "undefined: missing")

	_, err = ssa.Empty(t.TempDir()).Import(t.Context(), "std")
	require.ErrorContains(t, err, "not the import path of one package")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, _, err = ssa.Translate(ctx, lookUp(t, packageOf(t, "func f() {}"), "f"))
	require.ErrorIs(t, err, context.Canceled)
}

func TestNamesReachMethodsAndInstances(t *testing.T) {
	p := packageOf(t, `import "cmp"
		type inner struct{}
		func (*inner) Get() int { return 1 }
		type outer struct{ inner }
		type box[T any] struct{ x T }
		func (b box[T]) get() T { return b.x }
		func larger[S ~[]E, E cmp.Ordered](s S) E { return max(s[0], s[1]) }`)
	for name, want := range map[string]string{
		"inner.Get": "*m.inner", "outer.Get": "*m.outer", "box[int8].get": "m.box[int8]", "larger[[]string]": "[]string",
	} {
		procs, _ := translate(t, lookUp(t, p, name))
		assert.Equal(t, want, procs[0].Signature.Params[0].Type.ID, name)
	}
	for _, name := range []string{"absent", "inner", "inner.absent", "larger.get"} {
		f, err := p.Func(t.Context(), name)
		require.NoError(t, err)
		assert.Nil(t, f, name)
	}
	generic := lookUp(t, p, "larger")
	_, _, err := ssa.Translate(t.Context(), generic)
	require.ErrorContains(t, err, "give it type arguments")
	instances, err := generic.Instances(t.Context())
	require.NoError(t, err)
	require.Len(t, instances, 14, "one for each ordered type")
	assert.Equal(t, "larger[[]int, int]", instances[0].Name())
}

func TestSourceSeesThePackageUnderTest(t *testing.T) {
	w := load(t, ssa.Config{Dir: writeModule(t, files{"m.go": "package m\ntype t struct{ x int }\nfunc twice(v t) int { return 2 * v.x }"})})
	snippet, err := w.Compile(t.Context(), ssa.Source{
		Name:  "spec.go",
		Text:  "package p\nimport \"math/bits\"\nfunc f() small { return small(again(t{x: 3}) + twice(t{1}) + bits.Len(4)) }",
		Types: map[string]types.Type{"small": types.Typ[types.Int8]},
		Funcs: map[string]*ssa.Func{"again": lookUp(t, w.Packages()[0], "twice")},
	})
	require.NoError(t, err)
	assert.Equal(t, "{11}", resultOf(t, snippet, "f"))

	for text, want := range map[string]string{"twice(1)": "Pre:1:7", "1 +)": "Pre:1:4"} {
		_, err = w.Compile(t.Context(), ssa.Source{Name: "spec.go", Text: "package p\nvar _ = /*line Pre:1:1*/" + text})
		var fault *ssa.SourceError
		require.ErrorAs(t, err, &fault)
		assert.Contains(t, fault.Error(), want)
	}
}

func TestIsSafeForConcurrentUse(t *testing.T) {
	p := packageOf(t, "import \"strings\"\nfunc f(s string) string { return strings.TrimSpace(s) }")
	var workers sync.WaitGroup
	for range 8 {
		workers.Go(func() {
			f, err := p.Func(t.Context(), "f")
			if assert.NoError(t, err) {
				_, _, err = ssa.Translate(t.Context(), f)
				assert.NoError(t, err)
			}
		})
	}
	workers.Wait()
}
