package jvm_test

import (
	"os/exec"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/sys/jdk"
)

func TestTwoReleasesOfOneSourceAreTheSame(t *testing.T) {
	installed, err := jdk.Find()
	require.NoError(t, err)
	javac, err := installed.Tool("javac")
	require.NoError(t, err)
	java8 := t.TempDir()
	output, err := exec.CommandContext(t.Context(), javac, "-J-XX:TieredStopAtLevel=1", "--release", "8", "-d", java8, "testdata/releases/Idioms.java").CombinedOutput()
	require.NoError(t, err, "%s", output)

	comparison, err := jvm.Compare(t.Context(), open(t, java8), open(t, classesOf(t, "releases")))

	require.NoError(t, err)
	var edited []string
	for _, item := range comparison.Items {
		if item.Edited {
			edited = append(edited, item.Name)
		}
	}
	assert.Equal(t, []string{"Idioms$Inner.differsInKeeping(Idioms)", "Idioms.differsInOrder(java.lang.Object)"}, edited)
}
