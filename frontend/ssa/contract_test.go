package ssa_test

import (
	"go/token"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/ssa"
	table "github.com/pequod-go/pequod/frontend/ssa/internal/library"
	loader "github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/testdata/contracts"
	"github.com/pequod-go/pequod/internal/ir"
)

const contractsPath = "github.com/pequod-go/pequod/frontend/ssa/testdata/contracts"

// A run also fails if a fact that a contract states is false.
func TestContractsAgreeWithCompiledCode(t *testing.T) {
	samples, applied := imported(t, contractsPath), map[string]bool{}
	require.Len(t, contracts.All, len(slices.DeleteFunc(samples.FuncNames(), func(name string) bool { return !token.IsExported(name) })), "every sample is listed")
	for _, function := range contracts.All {
		native := reflect.ValueOf(function)
		name := path.Ext(runtime.FuncForPC(native.Pointer()).Name())[1:]
		t.Run(name, func(t *testing.T) {
			r := newRunnerIn(ssa.WithSummaries(t.Context(), new(bool)), t, lookUp(t, samples, name))
			for _, proc := range r.linked.Procs {
				for _, term := range ir.Subterms(proc.Terms()...) {
					applied[term.Name] = true
				}
			}
			r.compare(t, name, native)
		})
	}
	for _, name := range table.Names() {
		if table.Lookup(name).Effect == table.Native {
			assert.True(t, applied[table.ResultName(name, 0)], "no sample calls %s", name)
		}
	}
}

// This is what fails first when a new Go renames something.
func TestContractsFitThisGo(t *testing.T) {
	const folder = "internal/load/_contracts"
	listed, err := loader.List(t.Context(), loader.Config{Dir: ".", Patterns: []string{contractsPath}})
	require.NoError(t, err)
	w, err := loader.Open(listed, nil)
	require.NoError(t, err)
	packageAt := func(path string) *loader.Package {
		if path == loader.Runtime().ImportPath {
			return loader.Runtime()
		}
		p, err := w.Import(t.Context(), path)
		require.NoError(t, err)
		return p
	}
	for _, name := range table.Names() {
		dot := strings.LastIndex(name, "/") + 1 + strings.Index(path.Base(name), ".")
		if d := packageAt(name[:dot]).Lookup(name[dot+1:]); !strings.HasPrefix(name, "reflect.Type.") && assert.NotNil(t, d, name) {
			assert.True(t, table.Lookup(name).Effect != table.Contract || d.Contract() != nil, "%s has no contract", name)
		}
	}
	files, _ := filepath.Glob(folder + "/*.go")
	nested, _ := filepath.Glob(folder + "/*/*.go")
	require.NotEmpty(t, files)
	for _, file := range append(files, nested...) {
		checkContracts(t, packageAt(strings.TrimSuffix(filepath.ToSlash(file)[len(folder)+1:], ".go")))
	}
}

func checkContracts(t *testing.T, p *loader.Package) {
	t.Helper()
	var source []byte
	for _, name := range p.GoFiles {
		text, err := os.ReadFile(filepath.Join(p.Dir, name))
		require.NoError(t, err)
		source = append(source, text...)
	}
	for _, name := range p.Names() {
		if d := p.Lookup(name); d.InContracts() {
			assert.False(t, regexp.MustCompile(`(?m)^(func|type|var|const) `+name+`\b`).Match(source), "%s.%s hides a real declaration", p.Name, name)
			if _, err := d.Code(); !loader.IsForeign(err) {
				assert.NoError(t, err, "%s.%s", p.Name, name)
			}
			if real, ok := strings.CutPrefix(name, "_"); ok {
				assert.NotNil(t, p.Lookup(strings.Replace(real, "_", ".", 1)), "%s.%s stands for nothing", p.Name, name)
			}
		}
	}
}
