//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheActionFetchesTheBaseAndWritesASummary(t *testing.T) {
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	origin := edited(t)
	base := strings.TrimSpace(origin.Git("rev-parse", "HEAD"))
	origin.Commit(nil)
	clone, runner := t.TempDir(), t.TempDir()
	origin.Git("clone", "--quiet", "--depth=1", "file://"+origin.Dir, clone)

	script := exec.Command(filepath.Join(root, "scripts", "action"))
	script.Dir = clone
	script.Env = append(script.Environ(), "BASE="+base, "PACKAGES=./...", "FLAGS=-skip D.*e -skip $(false)", "GITHUB_ACTIONS=true", "GITHUB_WORKSPACE="+clone,
		"GITHUB_ACTION_PATH="+root, "RUNNER_TEMP="+runner, "GITHUB_OUTPUT="+filepath.Join(runner, "output"), "GITHUB_STEP_SUMMARY="+filepath.Join(runner, "summary"))
	printed, _ := script.CombinedOutput()

	require.Equal(t, someRefuted, script.ProcessState.ExitCode(), "%s", printed)
	assert.Contains(t, string(printed), "::error file=m.go,line=5")
	output, _ := os.ReadFile(filepath.Join(runner, "output"))
	assert.Contains(t, string(output), "exit-code=1\n")
	summary, _ := os.ReadFile(filepath.Join(runner, "summary"))
	assert.Contains(t, string(summary), "**0 proved, 1 refuted, 0 unknown, 1 skipped**")
	assert.Contains(t, string(summary), "<b>refuted</b> <code>m.Half</code> at <code>m.go:5</code>")
}
