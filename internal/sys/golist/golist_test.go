package golist_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/sys/gitrev/gittest"
	"github.com/pequod-go/pequod/internal/sys/golist"
)

func TestList(t *testing.T) {
	module := gittest.New(t, map[string]string{
		"go.mod":    "module strings2\n\ngo 1.26\n",
		"m.go":      "package m\nimport _ \"embed\"\n//go:embed d/a.txt\nvar a string\n",
		"d/a.txt":   "",
		"f.s":       "",
		"m_test.go": "package m\nimport _ \"sort\"\n",
		"x_test.go": "package m_test\nimport _ \"strings2/user\"\n",
		"user/u.go": "package user\nimport _ \"strings2\"\n",
	})
	overlay := map[string][]byte{module.Path("laid.go"): []byte("package m\nimport _ \"missing.example/p\"\n")}

	listed, err := golist.List(t.Context(), golist.Config{Dir: module.Dir, Overlay: overlay, Tests: true}, ".")

	require.NoError(t, err)
	byPath := map[string]*golist.Package{}
	for _, p := range listed {
		for _, imported := range p.Imports {
			assert.Contains(t, byPath, imported, "what %s imports comes before it", p.ImportPath)
		}
		assert.NotContains(t, byPath, p.ImportPath)
		assert.Equal(t, p.ImportPath != "strings2", p.DepOnly, p.ImportPath)
		byPath[p.ImportPath] = p
	}
	m := byPath["strings2"]
	assert.Equal(t, [][]string{{"laid.go", "m.go"}, {"m_test.go"}, {"x_test.go"}, {"f.s"}, {"d/a.txt"}, {"strings2/user"}},
		[][]string{m.GoFiles, m.TestGoFiles, m.XTestGoFiles, m.NativeFiles, m.EmbedFiles, m.XTestImports})
	assert.Contains(t, m.TestImports, "sort")
	assert.False(t, m.Standard)
	assert.True(t, byPath["sort"].Standard)
	assert.Equal(t, []string{"u.go"}, byPath["strings2/user"].GoFiles)
	assert.ErrorContains(t, byPath["missing.example/p"].Error, "go get")
}

func TestADamagedModuleIsAnError(t *testing.T) {
	module := gittest.New(t, map[string]string{"go.mod": "modul m\n", "m.go": "package m\n"})
	_, err := golist.List(t.Context(), golist.Config{Dir: module.Dir}, "./...")
	assert.ErrorContains(t, err, "go list ./...: go: errors parsing go.mod")
}
