package jvm_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/sys/jdk"
)

// editedSinceJava8 compiles testdata/releases for Java 8 with some edits, and lists the methods that differ from the plain build's.
func editedSinceJava8(t *testing.T, edits ...string) (edited []string) {
	t.Helper()
	installed, err := jdk.Find()
	require.NoError(t, err)
	javac, err := installed.Tool("javac")
	require.NoError(t, err)
	source, err := os.ReadFile("testdata/releases/Idioms.java")
	require.NoError(t, err)
	file, java8 := filepath.Join(t.TempDir(), "Idioms.java"), t.TempDir()
	require.NoError(t, os.WriteFile(file, []byte(strings.NewReplacer(edits...).Replace(string(source))), 0o600))
	output, err := exec.CommandContext(t.Context(), javac, "-J-XX:TieredStopAtLevel=1", "--release", "8", "-d", java8, file).CombinedOutput()
	require.NoError(t, err, "%s", output)

	comparison, err := jvm.Compare(t.Context(), open(t, java8), open(t, classesOf(t, "releases")))
	require.NoError(t, err)
	for _, item := range comparison.Items {
		if item.Edited {
			name, _, _ := strings.Cut(item.Name, "(")
			edited = append(edited, name)
		}
	}
	return edited
}

func TestTwoReleasesOfOneSourceAreTheSame(t *testing.T) {
	assert.Empty(t, editedSinceJava8(t))
	assert.Equal(t, []string{"Idioms$Inner.read", "Idioms$Inner.write", "Idioms.constants", "Idioms.nested"},
		editedSinceJava8(t, "outer.twice(outer.count)", "outer.twice(outer.limit)", "outer.count = 3", "outer.limit = 3", "7 + b", "7 + (char) b", `s + "!"`, `"!" + s`))
}
