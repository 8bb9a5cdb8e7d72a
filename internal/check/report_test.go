package check_test

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/report"
)

var update = flag.Bool("update", false, "rewrite the golden files")

const fixture = "testdata/fixture"

func equivalent(a, b string) law.Law { return law.Law{Kind: law.Equivalent, Functions: []string{a, b}} }

// builds lets the tests share their compilations. Its folders go with the process.
var builds check.Builds

func ask(t *testing.T, l law.Law, options check.Options) *report.Result {
	t.Helper()
	if options.Dir == "" {
		options.Dir = fixture
	}
	options.NoCondition, options.Builds = true, &builds
	result, err := check.Decide(t.Context(), l, options)
	require.NoError(t, err)
	return result
}

func TestMain(m *testing.M) {
	if err := os.Setenv("PEQUOD_CACHE", "off"); err != nil {
		panic(err)
	}
	m.Run()
}

// onlyOverflow depends on a short budget, which a busy machine may not meet.
var onlyOverflow = regexp.MustCompile(` Without overflow.*`)

// Each Pre leaves one smallest counterexample, so that the reports do not depend on how it is found.
func TestWholeReports(t *testing.T) {
	for name, c := range map[string]struct {
		law law.Law
		pre string
	}{
		"overflow": {equivalent("mid", "midFast"), "lo == 1 && hi == math.MaxInt32"},
		"panic":    {equivalent("head", "headOrZero"), "s == nil"},
		"aliasing": {equivalent("pay", "payAtOnce"), "from != nil && to != nil"},
		"calls":    {equivalent("greet", "greetTwice"), "w != nil"},
		"errors":   {equivalent("refuse", "decline"), ""},
		"endless":  {equivalent("settle", "spin"), ""},
		"clause":   {law.Law{Kind: law.Comparator, Functions: []string{"atMost"}}, "a == 5 && b == 5"},
		"claim":    {law.Law{Kind: law.Forall, Params: "x int8", Claim: "subtract(x, 1)+1 > subtract(x, 1)"}, ""},
		"effect":   {law.Law{Kind: law.Idempotent, Functions: []string{"charge"}}, "a != nil && a.balance > 7 && a.balance < 10"},
		"generic":  {equivalent("larger[int]", "largest[int]"), ""},
		"outside":  {equivalent("touch", "touch"), ""},
	} {
		t.Run(name, func(t *testing.T) {
			got := onlyOverflow.ReplaceAllString(ask(t, c.law, check.Options{Pre: c.pre}).String(), "") + "\n"
			path := filepath.Join("testdata", name+".golden")
			if *update {
				require.NoError(t, os.WriteFile(path, []byte(got), 0o600))
			}
			want, err := os.ReadFile(path)
			require.NoError(t, err)
			assert.Equal(t, string(want), got, "go test -update rewrites the file")
		})
	}
}
