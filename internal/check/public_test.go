package check_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/witness/replay"
)

// Each case gets its own copy of this type, and of its fields' names. The two methods differ only if the limit is negative.
const gauge = `
type gaugeN struct{ limitN, usedN int8 }
func newGaugeN() *gaugeN { return &gaugeN{limitN: 3} }
func (g *gaugeN) Off() bool { return g.limitN <= 0 }
func (g *gaugeN) Zero() bool { return g.limitN == 0 }
`

func TestPrivateStateIsWhatThePackageCanLeave(t *testing.T) {
	cases := []struct {
		code string
		want report.Verdict
	}{
		{``, report.Proved},
		{`var zeroN gaugeN`, report.Proved},
		{`func (g *gaugeN) Set(n int8) { if n >= 0 { g.limitN = n } }`, report.Proved},
		{`func (g *gaugeN) Drain() { if g.limitN > 0 { g.limitN-- } }`, report.Proved},
		{`func (g *gaugeN) Swap() { g.limitN = -1; g.usedN = 0; g.limitN = 1 }`, report.Proved},
		{`func madeN() *gaugeN { g := &gaugeN{limitN: -1}; g.limitN = 2; return g }`, report.Proved},

		{`func (g *gaugeN) Set(n int8) { g.limitN = n }`, report.Refuted},
		{`func (g *gaugeN) Grow() { g.limitN++ }`, report.Refuted},
		{`func (g *gaugeN) Visit(f func()) { g.limitN = -1; f(); g.limitN = 1 }`, report.Refuted},
		{`func (g *gaugeN) Visit(f func() int8) { g.limitN = -1; g.limitN = f() & 1 }`, report.Refuted},
		{`func (g *gaugeN) Lend() *int8 { return &g.limitN }`, report.Refuted},
		{`func (g *gaugeN) Later() func() { return func() { g.limitN = -1 } }`, report.Refuted},
		{`func (g *gaugeN) Spin(f func()) { for { g.limitN = -1; f() } }`, report.Refuted},
		{`func (g *gaugeN) Fail() { g.limitN = -1; panic("no") }`, report.Refuted},
		{`func (g *gaugeN) Walk(xs []int8) { for _, g.limitN = range xs {} }`, report.Refuted},
		{`func (g *gaugeN) Head() { if g.limitN = -1; g.usedN > 0 { g.limitN = 1 } }`, report.Refuted},
		{`func allN(gs []*gaugeN) { gs[0].limitN = -1 }`, report.Refuted},
		{`var oddN = gaugeN{-1, 0}`, report.Refuted},
		{`var manyN = []*gaugeN{{limitN: -1}}`, report.Refuted},
		{`type twinN struct{ limitN, usedN int8 }; func castN() *gaugeN { return (*gaugeN)(&twinN{limitN: -1}) }`, report.Refuted},
		{`func (g *gaugeN) Copy() { *g = struct{ limitN, usedN int8 }{-1, 0} }`, report.Refuted},
	}
	dir, source := t.TempDir(), "package m\n"
	suffix := func(i int) string { return string(rune('A' + i)) }
	for i, c := range cases {
		source += strings.ReplaceAll(gauge+c.code+"\n", "N", suffix(i))
	}
	require.NoError(t, os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module m\n\ngo 1.26\n"), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "m.go"), []byte(source), 0o600))
	for i, c := range cases {
		name := "gauge" + suffix(i)
		result := ask(t, equivalent(name+".Off", name+".Zero"), check.Options{Dir: dir, Public: true, Timeout: time.Minute})
		if assert.Equal(t, c.want, result.Verdict, "%s\n%v", c.code, result) && c.want == report.Proved {
			assert.Contains(t, result.Assumptions[0], "g.limit"+suffix(i)+" >")
		}
	}
}

func TestACounterexampleSaysWhoCanGiveIt(t *testing.T) {
	dir := edited(t, `type Jar struct{ size, held int8 }
func NewJar(size int8) *Jar { return &Jar{size: size} }
func (j *Jar) Put() { j.held++ }
func (j *Jar) IsBig() bool { return j != nil && j.size > 2 }
func (j *Jar) IsBusy() bool { return j != nil && j.held > 2 }
func IsMany(n int8) bool { return n > 2 }`, "> 2", ">= 2")
	for name, want := range map[string]string{"IsMany": "just as it is written", "Jar.IsBig": "j = NewJar(2).", "Jar.IsBusy": "has private state (j.held)"} {
		result := ask(t, equivalent(name+"@HEAD", name), check.Options{Dir: dir, Public: true, Asker: check.AskedByEquiv})
		require.Equal(t, report.Refuted, result.Verdict, "%v", result)
		if name != "Jar.IsBig" || replay.CanSandbox {
			assert.Contains(t, result.Counterexample.Origin, want)
		}
	}
}
