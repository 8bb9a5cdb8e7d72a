package jvm_test

import (
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/ir/sanity"
	"github.com/pequod-go/pequod/internal/witness/replay"
)

var supportJars = flag.String("support", "", "a class path whose support levels to count, in place of the test classes")

func TestAlmostEveryMethodIsModelled(t *testing.T) {
	classPath := *supportJars
	if classPath == "" {
		classPath = languageClasses(t)
	}
	methods, err := open(t, classPath).All()
	require.NoError(t, err)
	levels := map[string]int{}
	for _, m := range methods {
		if m.Member() == "<clinit>" {
			continue
		}
		level, _, err := m.Support(t.Context())
		require.NoError(t, err, m.Name())
		levels[level]++
	}
	t.Log(levels)
	require.LessOrEqual(t, 20*levels["none"], levels["full"]+levels["partial"]+levels["none"])
}

func TestSupportLevels(t *testing.T) {
	library := open(t, classesOf(t, "limits"))
	for name, want := range map[string][2]string{
		"Reach.computes":  {"full", ""},
		"Reach.callsBack": {"full", ""},
		"Reach.prints":    {"partial", "java.io.PrintStream.println(int) is an outside call"},
		"Reach.splits":    {"partial", "java.lang.String.split(java.lang.String) has no model"},
		"Reach.foreign":   {"none", "Reach.java: Reach.foreign() is native"},
		"Reach.meddles":   {"partial", "the first use of Reach$Meddling assigns Reach.seen"},
		"Broken.zero":     {"none", "Reach.java:25: the static initialiser of Reach$Broken throws"},
		"Careful.zero":    {"full", ""},
		"Reach.hooks":     {"none", "Reach.java:21: Reach$Hooked overrides fillInStackTrace"},
	} {
		level, reason, err := resolve(t, library, name).Support(t.Context())
		require.NoError(t, err)
		assert.Equal(t, want, [2]string{level, reason}, name)
	}
}

func TestWhatMayBeReplayed(t *testing.T) {
	library := open(t, classesOf(t, "limits"))
	for name, safe := range map[string]bool{
		"Reach.computes": true, "Reach.splits": true, "Reach.callsBack": true, "Reach.streams": true, "Reach.prints": true,
		"Reach.foreign": false, "Reach.clock": false,
		"Reach.streamsToFile": false, "Reach.formats": false, "Reach.Noisy.twice": false,
	} {
		m := resolve(t, library, name)
		program, _, err := library.Translate(t.Context(), m)
		require.NoError(t, err)
		assert.Equal(t, safe, replay.Safe(program, m.Proc()) == nil, name)
		program, _, err = library.Translate(t.Context(), m, resolve(t, library, "Reach.clock"), resolve(t, library, "Reach.streams"))
		require.NoError(t, err)
		assert.Equal(t, safe, replay.Safe(program, m.Proc()) == nil, "%s among others", name)
	}
}

func TestAMissingClassIsAnOutsideCall(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.CopyFS(folder, os.DirFS(classesOf(t, "limits"))))
	require.NoError(t, os.Remove(filepath.Join(folder, "Reach$Noisy.class")))
	level, reason, err := resolve(t, open(t, folder), "Reach.usesNoisy").Support(t.Context())
	require.NoError(t, err)
	assert.Equal(t, "partial", level)
	assert.Equal(t, "class Reach$Noisy is not on the class path", reason)
}

// FuzzTranslate damages one byte of a class, so that most of what it tries gets past the parser.
func FuzzTranslate(f *testing.F) {
	const classes = "testdata/modern/classes"
	for i := range 60 {
		f.Add(uint8(i), uint16(1500+37*i), byte(7*i))
	}
	names, err := filepath.Glob(filepath.Join(classes, "*.class"))
	require.NoError(f, err)
	f.Fuzz(func(t *testing.T, file uint8, at uint16, b byte) {
		name := names[int(file)%len(names)]
		data, err := os.ReadFile(name)
		require.NoError(t, err)
		data[int(at)%len(data)] = b
		folder := t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(folder, filepath.Base(name)), data, 0o600))
		translateAll(t, open(t, folder, classes))
	})
}

func translateAll(t *testing.T, library *jvm.Library) {
	t.Helper()
	methods, err := library.All()
	if err != nil {
		assert.Regexp(t, "damaged|not a class file|is for Java", err.Error())
		return
	}
	program, _, err := library.Translate(t.Context(), methods...)
	require.NoError(t, err)
	require.NoError(t, sanity.Check(program))
}
