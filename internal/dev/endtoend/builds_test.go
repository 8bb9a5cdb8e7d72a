package endtoend

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/dev/suite"
)

// newShop is a project whose tests each want one proof and one counterexample confirmed on the compiled code.
func newShop(t *testing.T) project {
	t.Helper()
	p := newProject(t, "shop")
	require.NoError(t, suite.WriteFiles(p.dir, map[string]string{
		"notepad.go": "\uFEFFpackage shop\r\n\r\nfunc größe(länge int8) int8 {\r\n\treturn länge + int8(len(`a\r\n`))\r\n}\r\n",
	}))
	return p
}

func (p project) files() (paths []string) {
	require.NoError(p, fs.WalkDir(os.DirFS(p.dir), ".", func(path string, _ fs.DirEntry, err error) error {
		paths = append(paths, path)
		return err
	}))
	return paths
}

func TestPlainBuildLeavesTheTreeAlone(t *testing.T) {
	p := newShop(t)
	before := p.files()
	assert.Contains(t, p.goCommand("test", "-v"), "--- PASS: TestExternalPackage")
	assert.Equal(t, before, p.files())
}

func TestBuildFlags(t *testing.T) {
	for _, flag := range []string{"-tags=sale", "-cover", "-trimpath"} {
		t.Run(flag, func(t *testing.T) {
			if flag == "-trimpath" {
				needThorough(t)
			}
			// The go command cannot itself cover a file with a byte-order mark.
			assert.Contains(t, newProject(t, "shop").goCommand("test", flag, "-run=Tags|External"), "ok")
		})
	}
}

func TestWithoutCgo(t *testing.T) {
	t.Setenv("CGO_ENABLED", "0")
	assert.Contains(t, newShop(t).goCommand("test", "-run=Tags"), "ok")
}

// The binary is run without GOARCH, so loading and replay must take it from how the binary was built.
func TestA32BitBuild(t *testing.T) {
	if needThorough(t); runtime.GOOS != "linux" || runtime.GOARCH != "amd64" {
		t.Skip("only linux/amd64 can run a 32-bit binary of its own")
	}
	p := newShop(t)
	require.NoError(t, suite.WriteFiles(p.dir, map[string]string{"word_test.go": `package shop

import (
	"testing"

	"example.com/cases/expect"
)

func inWord(n int32) int64 { return int64(int(n) + 1) }
func narrow(n int32) int64 { return int64(n + 1) }
func wide(n int32) int64   { return int64(n) + 1 }

func TestWord(t *testing.T) {
	expect.Proved(t, "inWord", "narrow")
	expect.Replayed(t, "inWord", "wide")
}
`}))
	build := p.command("go", "test", "-c", "-o", "word.test")
	build.Env = append(build.Env, "GOARCH=386")
	for _, cmd := range []*exec.Cmd{build, p.command("./word.test", "-test.run=Word")} {
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, string(out))
	}
}

func TestVendoring(t *testing.T) {
	needThorough(t)
	p := newShop(t)
	p.goCommand("mod", "vendor")
	assert.Contains(t, p.goCommand("test", "-mod=vendor"), "ok")
}

func TestWorkspace(t *testing.T) {
	p := newShop(t)
	require.NoError(t, suite.WriteFiles(filepath.Dir(p.dir), map[string]string{
		"go.work":    "go 1.26.0\n\nuse ./größe\nuse ./tax\n",
		"tax/go.mod": "module example.com/tax\n\ngo 1.26\n",
		"tax/tax.go": "package tax\n\nfunc Half(n int8) int8 { return half(n) }\n\nfunc half(n int8) int8 { return n / 2 }\n",
		"größe/tax_test.go": `package shop

import (
	"testing"

	"example.com/cases/expect"
)

func TestOtherModule(t *testing.T) {
	expect.Proved(t, "example.com/tax.Half", "half")
	expect.Replayed(t, "example.com/tax.Half", "shifted")
}
`,
	}))
	assert.Contains(t, p.goCommand("test", "-v", "-run=OtherModule"), "--- PASS: TestOtherModule")
}
