package check_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/sys/jdk"
)

func TestPortsMeetThroughTheirTypes(t *testing.T) {
	classes := t.TempDir()
	installed, err := jdk.Find()
	require.NoError(t, err)
	require.NoError(t, installed.Compile(t.Context(), []string{"testdata/ports/Original.java"}, nil, classes))
	const given = "data != nil"
	for _, c := range []struct{ original, port, nearMiss, pre string }{
		{"Original.sum", "sum", "sumUnsigned", given},
		{"Original.mask", "mask", "maskLow", given},
		{"Original.head", "head", "headShared", "len(data) > 1"},
		{"Original.lookUp", "lookUp", "", ""},
		{"Original.answer", "answer", "answerPlain", ""},
		{"Original.hash", "hash", "hashOfRunes", ""},
		{"java.lang.String.isEmpty", "isEmpty", "", ""},
		{"Original.length", "", "length", ""},
		{"Original.Span.shift", "span.shift", "span.shiftCopy", ""},
		{"Original.Span.widened", "span.widened", "span.unlabelled", ""},
		{"Original.Span.width", "span.width", "", ""},
		{"Old.add", "New.add", "New.addLate", ""},
		{"Old.same", "New.same", "", ""},
	} {
		options := check.Options{Dir: "testdata/ports", ClassPath: []string{classes}, Pre: c.pre, Timeout: time.Minute}
		for other, want := range map[string]report.Verdict{c.port: report.Proved, c.nearMiss: report.Refuted} {
			if other != "" {
				result, err := check.Decide(t.Context(), equivalent(c.original, other), options)
				if assert.NoError(t, err, other) {
					assert.Equal(t, want, result.Verdict, "%v", result)
				}
			}
		}
	}
}
