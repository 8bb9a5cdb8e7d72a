package names_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/source/names"
)

const fixture = "github.com/pequod-go/pequod/internal/source/names/testdata/fixture"

func TestResolve(t *testing.T) {
	classes := t.TempDir()
	sources, err := filepath.Glob("testdata/fixture/com/*/*.java")
	require.NoError(t, err)
	require.NoError(t, jvm.Compile(t.Context(), sources, nil, classes))
	scope, err := names.NewScope("testdata/fixture", []string{classes})
	require.NoError(t, err)

	for name, want := range map[string]string{
		"midpoint":                     fixture + ".midpoint",
		"fixture.midpoint":             fixture + ".midpoint",
		"inTest":                       fixture + ".inTest",
		"inExternalTest":               fixture + "_test.inExternalTest",
		"first[string]":                fixture + ".first[string]",
		fixture + ".(*Tally).Add":      fixture + ".Tally.Add",
		"random.IntN":                  "math/rand/v2.IntN",
		"bits.Len32":                   "math/bits.Len32",
		"math/bits.Len32":              "math/bits.Len32",
		"strings.Builder.Len":          "strings.Builder.Len",
		"Sums.add(int, int)":           "com.acme.Sums.add(int,int)",
		"com.acme.Sums.add(long,long)": "com.acme.Sums.add(long,long)",
		"Sums.add(int[],String)":       "com.acme.Sums.add(int[],java.lang.String)",
		"Sums.compareTo":               "com.acme.Sums.compareTo(com.acme.Sums)",
		"Sums.Inner.one":               "com.acme.Sums$Inner.one()",
		"Tally.Add(int)":               "com.acme.Tally.Add(int)",
		"com.other.Twin.f":             "com.other.Twin.f()",
		"java.lang.Integer.bitCount":   "java.lang.Integer.bitCount(int)",
	} {
		if f, err := scope.Resolve(t.Context(), name); assert.NoError(t, err, name) {
			assert.Equal(t, want, f.FullName())
		}
	}

	for name, wants := range map[string][]string{
		"Sums.add":                   {"ambiguous", "add(int,int)", "add(long,long)"},
		"Tally.Add":                  {"ambiguous", "com.acme.Tally.Add(int)", fixture + ".Tally.Add"},
		"template.New":               {"ambiguous", "html/template.New", "text/template.New"},
		"Twin.f":                     {"com.acme.Twin", "com.other.Twin"},
		"midPoint":                   {"there is no function midPoint; did you mean midpoint?"},
		"Add":                        {"did you mean Tally.Add?"},
		"bits.Len31":                 {"did you mean bits.Len32"},
		"Sums.ad":                    {"did you mean com.acme.Sums.add?"},
		"Summs.compareTo":            {"did you mean com.acme.Sums.compareTo?"},
		"Sums.add(int,long)":         {"com.acme.Sums.add(int,int)", "com.acme.Sums.add(long,long)"},
		"java.lang.Integer.bitcount": {"did you mean java.lang.Integer.bitCount?"},
		"Missing.method":             {"pequod-gen Missing.java", "Spec.ClassPath"},
		"math/nothing.F":             {"math/nothing"},
		"":                           {"empty"},
		"midpoint@":                  {"lacks a pin or git revision"},
		"-x.f":                       {"not a function's name"},
		strings.Repeat("f", 2000):    {"longer than"},
	} {
		_, err := scope.Resolve(t.Context(), name)
		for _, want := range wants {
			assert.ErrorContains(t, err, want, name)
		}
	}
}

func TestNearest(t *testing.T) {
	known := []string{"midpoint", "midpoints", "Tally.midpoint", "median", "f"}
	assert.Equal(t, []string{"midpoint", "Tally.midpoint", "midpoints"}, names.Nearest("midpont", known))
	assert.Empty(t, names.Nearest("checksum", known))
	assert.Empty(t, names.Nearest("g", known), "any one letter is one edit from any other")
}
