package check_test

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/sys/gitrev/gittest"
)

func forall(params, claim string) law.Law {
	return law.Law{Kind: law.Forall, Params: params, Claim: claim}
}

func TestNewObjectsThatTheCallerKeepsMustBeSharedAlike(t *testing.T) {
	for pair, want := range map[[2]string]report.Verdict{
		{"keep", "keepLate"}:        report.Proved,
		{"pairOfOne", "pairOfTwo"}:  report.Refuted,
		{"keep", "keepCopy"}:        report.Refuted,
		{"oneCell", "twoCells"}:     report.Refuted,
		{"keepBytes", "otherBytes"}: report.Refuted,
		{"keepIndex", "otherIndex"}: report.Refuted,
		{"repeated", "separate"}:    report.Refuted,
	} {
		result := ask(t, equivalent(pair[0], pair[1]), check.Options{})
		assert.Equal(t, want, result.Verdict, "%v", result)
	}
}

// The search for an input can miss these, so only the claim stands between them and a proof.
func TestTheClaimAloneSeesSharing(t *testing.T) {
	for _, pair := range [][2]string{{"keepField", "otherField"}, {"reread", "remember"}} {
		result := ask(t, equivalent(pair[0], pair[1]), check.Options{Timeout: time.Second})
		assert.NotEqual(t, report.Proved, result.Verdict, "%v", result)
	}
}

func TestPostSeesThatAResultIsTheInput(t *testing.T) {
	for post, want := range map[string]report.Verdict{
		"overlap(ret0, s)":        report.Proved,
		"writesThrough(ret0, s)":  report.Proved,
		"!writesThrough(ret1, s)": report.Refuted,
	} {
		result := ask(t, equivalent("itself", "itself"), check.Options{Pre: "len(s) > 0", Post: post})
		assert.Equal(t, want, result.Verdict, "%v", result)
	}
}

func TestAGuessThatGoesIntoMemoryRefutesNothing(t *testing.T) {
	for _, l := range []law.Law{forall("s string", "matchIntoGlobal(s) && matched"), forall("p *bool", "p == nil || matchInto(p) && *p")} {
		result := ask(t, l, check.Options{Timeout: 6 * time.Second})
		assert.NotEqual(t, report.Refuted, result.Verdict, "%v", result)
	}
}

func TestASecretThatIsWrittenInterferes(t *testing.T) {
	result := ask(t, law.Law{Kind: law.NonInterference, Functions: []string{"mark"}, Secrets: []string{"secret"}}, check.Options{})
	assert.Equal(t, report.Refuted, result.Verdict, "%v", result)
}

func TestALawSaysWhenItDropsWhatACallWrote(t *testing.T) {
	result := ask(t, law.Law{Kind: law.Commutative, Functions: []string{"counted"}}, check.Options{})
	assert.Contains(t, result.String(), "start from the same memory")
}

func TestAFunctionThatAnInitialiserMadeIsNotRun(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("FIXTURE_FOLDER", folder)
	result := ask(t, equivalent("leaves", "stays"), check.Options{Dir: "testdata/once", Timeout: 6 * time.Second})
	assert.NotContains(t, result.String(), "running the compiled code")
	assert.NoFileExists(t, filepath.Join(folder, "left"))
}

// edited is a repository in which one file has changed since HEAD.
func edited(t *testing.T, source string, edits ...string) string {
	source = "package m\n" + source + "\n"
	repository := gittest.New(t, map[string]string{"go.mod": "module m\n\ngo 1.26\n", "m.go": source})
	repository.Write(map[string]string{"m.go": strings.NewReplacer(edits...).Replace(source)})
	return repository.Dir
}

func TestAFieldThatOnlyOneVersionHasRefutesNothing(t *testing.T) {
	dir := edited(t, "type T struct{ a int8 }\nfunc (p *T) Reset() { *p = T{} }\nfunc (p *T) Get() int8 { return p.a }", "a int8", "a, hits int8")
	assert.Equal(t, report.Proved, ask(t, equivalent("T.Get@HEAD", "T.Get"), check.Options{Dir: dir}).Verdict)
	result := ask(t, equivalent("T.Reset@HEAD", "T.Reset"), check.Options{Dir: dir, Timeout: 6 * time.Second})
	assert.Equal(t, report.Unknown, result.Verdict, "%v", result)
}

func TestOnlyTheCompiledCodeKnowsHowASliceGrows(t *testing.T) {
	result := ask(t, forall("b byte", "cap(append([]byte(nil), b)) > 1"), check.Options{})
	assert.Contains(t, result.String(), "a guess about the capacity that append picks")
	assert.Equal(t, report.Refuted, ask(t, forall("b byte", "len(append([]byte(nil), b)) > 1"), check.Options{}).Verdict)
}

func TestAnInterfaceCannotHoldATypeWithOtherMethods(t *testing.T) {
	result := ask(t, forall("s sized", "!isShirt(s)"), check.Options{Timeout: 6 * time.Second})
	assert.NotEqual(t, report.Refuted, result.Verdict, "%v", result)
}

func TestFieldsInMemoryMayChangeTheirOrder(t *testing.T) {
	dir := edited(t, `type T struct{ a, b int8 }
func keyed(n int8) *T      { return &T{a: n} }
func positional(n int8) *T { return &T{n, 0} }
func gap(s []T) int8       { return s[0].a - s[0].b }
func boxed(v any) int8     { t, _ := v.(T); return t.a }`, "a, b int8", "b, a int8")
	for name, want := range map[string]report.Verdict{"keyed": report.Proved, "gap": report.Proved, "positional": report.Refuted} {
		result := ask(t, equivalent(name+"@HEAD", name), check.Options{Dir: dir})
		assert.Equal(t, want, result.Verdict, "%v", result)
	}
	result := ask(t, equivalent("boxed@HEAD", "boxed"), check.Options{Dir: dir, Timeout: 6 * time.Second})
	assert.NotEqual(t, report.Refuted, result.Verdict, "%v", result)
}

func TestErrorsWithOneContentMayDifferInText(t *testing.T) {
	const source = "type E struct{}\nfunc (E) Error() string { return \"ab\" }\nfunc f() error { return E{} }"
	for text, want := range map[string]report.Verdict{`"a" + "b"`: report.Proved, `"ba"`: report.Unknown} {
		result := ask(t, equivalent("f@HEAD", "f"), check.Options{Dir: edited(t, source, `"ab"`, text)})
		assert.Equal(t, want, result.Verdict, "%v", result)
	}
}

func TestAnExitIsNoPanic(t *testing.T) {
	for _, c := range []struct {
		a, b, post string
		want       report.Verdict
	}{
		{"quit", "quitEarly", "", report.Proved},
		{"quit", "quitOtherwise", "", report.Refuted},
		{"quit", "crash", "", report.Refuted},
		{"quit", "crash", "ret0 == ret1", report.Refuted},
	} {
		result := ask(t, equivalent(c.a, c.b), check.Options{Post: c.post})
		assert.Equal(t, c.want, result.Verdict, "%v", result)
	}
}

func TestNewResultsThatHoldOldReferences(t *testing.T) {
	for pair, want := range map[[2]string]report.Verdict{
		{"copyAll", "appendAll"}:      report.Proved,
		{"labelled", "labelledRoomy"}: report.Proved,
		{"smallOne", "plainOne"}:      report.Proved,
		{"smallOne", "smallTwo"}:      report.Refuted,
		{"intoOne", "intoOther"}:      report.Refuted,
	} {
		result := ask(t, equivalent(pair[0], pair[1]), check.Options{})
		assert.Equal(t, want, result.Verdict, "%v", result)
	}
}
