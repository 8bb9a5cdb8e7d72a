package report

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "rewrite the golden files")

var midpoint = Statement{
	Holds: "mid and midFast are equivalent",
	Fails: "mid and midFast differ",
	Given: "0 <= lo && lo <= hi",
}

var goldens = map[string]*Result{
	"differ": {Verdict: Refuted, Statement: midpoint, Counterexample: &Counterexample{
		Inputs: []Binding{{"lo", "1"}, {"hi", "2147483647"}},
		Calls: []Call{
			{Text: "mid", Outcome: "returns 1073741824", Where: "mid.go:5"},
			{Text: "midFast", Outcome: "returns -1073741824", Where: "mid.go:9", Note: "lo + hi overflows int32"},
		},
		Evidence: "Confirmed by running the compiled code.",
		Overflow: "Without overflow they are equivalent.",
		Keep:     "assert.Equal(t, mid(1, 2147483647), midFast(1, 2147483647))",
	}},
	"clause": {Verdict: Refuted, Statement: Statement{Fails: "byAge breaks the sort contract"}, Counterexample: &Counterexample{
		Clause: "Antisymmetry fails: swapping the arguments must reverse the sign.",
		Inputs: []Binding{{"x", "math.MinInt"}, {"y", "0"}},
		Calls: []Call{
			{Text: "byAge(x, y)", Outcome: "returns math.MinInt", Where: "age.go:3"},
			{Text: "byAge(y, x)", Outcome: "returns math.MinInt", Where: "age.go:3", Note: "p - q overflows int"},
		},
		Evidence: "Confirmed by running the compiled code.",
	}},
	"proved": {
		Verdict: Proved, Statement: Statement{Holds: "tri0 and tri1 are equivalent"},
		Proof: &Proof{
			Lemmas:      []string{"tri0(n) × tri1Aux(x, acc)\nif   n == x\nthen tri0 + acc == tri1Aux"},
			Termination: EndTogether,
		},
		Assumptions: []string{"no signed operation overflows (AssumeNoOverflow)"},
	},
	"unknown": {Verdict: Unknown, Statement: midpoint, Doubt: &Doubt{
		Reason:  "mid.go:7: unsafe.Pointer arithmetic is not modelled",
		Covered: []string{"no difference on 2000 generated inputs"},
		Try:     []string{"move that line into a helper that both sides call"},
	}},
}

func TestReportsMatchTheGoldenFiles(t *testing.T) {
	for name, result := range goldens {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join("testdata", name+".golden")
			if *update {
				require.NoError(t, os.WriteFile(path, []byte(result.String()+"\n"), 0o600))
			}
			want, err := os.ReadFile(path)
			require.NoError(t, err)
			assert.Equal(t, string(want), result.String()+"\n", "go test -update rewrites the file")
		})
	}
}

func TestSummaryIsOneLine(t *testing.T) {
	assert.Equal(t, "lo = 1, hi = 2147483647: mid returns 1073741824; midFast returns -1073741824", goldens["differ"].Summary())
	assert.Equal(t, "one two", (&Result{Doubt: &Doubt{Reason: "one\ntwo"}}).Summary())
}

func TestControlCharactersStayText(t *testing.T) {
	result := Result{Statement: Statement{Holds: "a\nproved: b"}, Doubt: &Doubt{Reason: "\x1b[2J"}}
	assert.Contains(t, result.String(), `a\nproved: b`)
	assert.Contains(t, result.String(), `\x1b[2J`)
}

func TestVerdictIsAWordInJSON(t *testing.T) {
	data, err := json.Marshal([]Verdict{0, Proved, Refuted})
	require.NoError(t, err)
	assert.JSONEq(t, `["unknown", "proved", "refuted"]`, string(data))
}
