package check_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/sys/gitrev/gittest"
)

func TestTheTestThatCameWithAFixSuppliesItsInput(t *testing.T) {
	const head = "package m\nimport \"crypto/sha256\"\n"
	repository := gittest.New(t, map[string]string{"go.mod": "module m\n\ngo 1.26\n", "m.go": head + "var _ = sha256.New\nfunc f(s string) bool { return false }\n"})
	repository.Write(map[string]string{
		"m.go":      head + "func f(s string) bool { h := sha256.Sum256([]byte(s)); return h[0] == 0xb9 && h[1] == 0x4d && h[2] == 0x27 && h[3] == 0xb9 }\n",
		"m_test.go": "package m\nvar cases = []string{\"hello world\"}\n",
	})
	result := ask(t, equivalent("f@HEAD", "f"), check.Options{Dir: repository.Dir, Asker: check.AskedByEquiv})
	require.Equal(t, report.Refuted, result.Verdict, "%v", result)
	assert.Equal(t, `"hello world"`, result.Counterexample.Inputs[0].Value)
}

func TestADoubtBlamesOnlyTheEdit(t *testing.T) {
	dir := edited(t, `import "unsafe"
func far(p *int32) int8 { return *(*int8)(unsafe.Pointer(p)) }
func near(p *int32) uint8 { return *(*uint8)(unsafe.Pointer(p)) }
func f(p *int32) (int8, uint8) {
	a := far(p)
	b := uint8(*p)
	return a, b
}`, "uint8(*p)", "near(p)")
	result := ask(t, equivalent("f@HEAD", "f"), check.Options{Dir: dir, Asker: check.AskedByDiff, AssumeNoOverflow: true, Timeout: 3 * time.Second})
	require.Equal(t, report.Unknown, result.Verdict, "%v", result)
	assert.Equal(t, []report.Span{{File: "m.go", From: 7, To: 7}}, result.Doubt.Unsettled)
	assert.Contains(t, result.Doubt.Reason, "m.go:7: near ")
	assert.NotContains(t, result.String(), "far ")
	assert.NotContains(t, result.String(), "Spec.")
	assert.Contains(t, result.String(), "-skip")
}
