package model

import (
	"math"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/classpath"
	"github.com/pequod-go/pequod/internal/sys/jdk"
)

func hashes(t *testing.T, source classpath.Source) map[string]string {
	t.Helper()
	names, err := source.Classes()
	require.NoError(t, err)
	byMethod := map[string]string{}
	for _, name := range names {
		data, err := source.Read(name)
		require.NoError(t, err)
		class, err := cf.Parse(data)
		require.NoError(t, err)
		for _, m := range class.Methods {
			byMethod[m.String()] = m.Hash()
		}
	}
	return byMethod
}

func TestEmbeddedClassesAreUpToDate(t *testing.T) {
	installed, err := jdk.Find()
	require.NoError(t, err)
	javac, err := installed.Tool("javac")
	require.NoError(t, err)
	sources, err := filepath.Glob("java/*.java")
	require.NoError(t, err)
	out := t.TempDir()
	args := append([]string{"-J-XX:TieredStopAtLevel=1", "-g", "--release", "8", "-d", out}, sources...)
	output, err := exec.CommandContext(t.Context(), javac, args...).CombinedOutput()
	require.NoError(t, err, "%s", output)
	fresh, err := classpath.Open(out, 0)
	require.NoError(t, err)
	assert.Equal(t, hashes(t, fresh), hashes(t, Classes()), "run go generate")
}

func TestFloatsAreSpelledAsInJava(t *testing.T) {
	for want, x := range map[string]float64{
		"0.0": 0, "-0.0": math.Copysign(0, -1), "100.0": 100, "0.001": 1e-3, "9.0E-4": 9e-4, "9999999.0": 9999999, "1.0E7": 1e7,
		"-1.25E100": -1.25e100, "NaN": math.NaN(), "Infinity": math.Inf(1), "-Infinity": math.Inf(-1),
	} {
		assert.Equal(t, want, formatFloat(x, 64))
	}
	assert.Equal(t, "0.1", formatFloat(float64(float32(0.1)), 32))
}
