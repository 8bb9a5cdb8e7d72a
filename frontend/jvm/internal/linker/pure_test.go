package linker

import (
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/internal/sys/jdk"
)

// purityFaults runs testdata/Purity.java on lines that describe methods, and returns its complaints and how many it called.
func purityFaults(t *testing.T, installed *jdk.JDK, lines []string) ([]string, int) {
	t.Helper()
	java, err := installed.Tool("java")
	require.NoError(t, err)
	command := exec.CommandContext(t.Context(), java, "-XX:TieredStopAtLevel=1", "-Dfile.encoding=UTF-8", "testdata/Purity.java")
	command.Stdin = strings.NewReader(strings.Join(lines, "\n"))
	output, err := command.Output()
	require.NoError(t, err, "%s", output)
	faults := strings.Split(strings.TrimSpace(string(output)), "\n")
	called, err := strconv.Atoi(faults[len(faults)-1])
	require.NoError(t, err)
	return faults[:len(faults)-1], called
}

func TestPureMethodsOfTheJDK(t *testing.T) {
	installed, err := jdk.Find()
	require.NoError(t, err)
	l, err := New(installed)
	require.NoError(t, err)
	var lines []string
	for _, name := range model.ImmutableClasses() {
		class, err := l.Class(name)
		require.NoError(t, err)
		for _, m := range class.Methods {
			called := m
			if m.Name == "<init>" {
				called = l.creator(m)
			}
			inputs := called.Inputs()
			for i, input := range inputs {
				if l.IsSubtype(cf.String, input) { // a call may have a narrower operand
					inputs = append(append(inputs[:i:i], cf.String), inputs[i+1:]...)
				}
			}
			if purity, pure := l.Purity(called, inputs); pure {
				lines = append(lines, fmt.Sprintln(cf.DottedName(name), m.Name, m.Descriptor, purity.Total, purity.Nullable))
			}
		}
	}
	impure := []string{"java.util.UUID randomUUID ()Ljava/util/UUID; false false", "java.math.BigInteger mod (Ljava/math/BigInteger;)Ljava/math/BigInteger; true false"}

	faults, called := purityFaults(t, installed, append(lines, impure...))

	require.Len(t, faults, len(impure), strings.Join(faults, "\n"))
	assert.Contains(t, faults[0], "randomUUID() varies")
	assert.Contains(t, faults[1], "mod(java.math.BigInteger) throws")
	assert.Greater(t, called, len(lines)*9/10)
}
