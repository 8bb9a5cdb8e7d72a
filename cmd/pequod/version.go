package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/command/cli"
	"github.com/pequod-go/pequod/internal/sys/jdk"
)

const versionUsage = `usage: pequod version

Prints Pequod's version, and those of the go command, Z3 and the JDK that it would use.`

func versionCommand(ctx context.Context, args []string, stdout, _ io.Writer) (int, error) {
	flags := cli.NewFlags(versionUsage)
	if operands, err := flags.Parse(args); err != nil {
		return 0, err
	} else if len(operands) > 0 {
		return 0, flags.Misuse("it takes no arguments")
	}
	own := "(unknown)"
	if info, ok := debug.ReadBuildInfo(); ok {
		own = cmp.Or(info.Main.Version, own)
	}
	_, err := fmt.Fprintf(stdout, "pequod  %s, built with %s for %s/%s\ngo      %s\nz3      %s\njdk     %s\n",
		own, runtime.Version(), runtime.GOOS, runtime.GOARCH, answerOf(ctx, "go", "env", "GOVERSION"), solverVersion(ctx), javaVersion())
	return 0, err
}

func answerOf(ctx context.Context, program string, args ...string) string {
	output, err := exec.CommandContext(ctx, program, args...).Output()
	if err != nil {
		return err.Error()
	}
	return strings.TrimSpace(string(output))
}

func solverVersion(ctx context.Context) string {
	path, err := core.SolverPath()
	if err != nil {
		return err.Error()
	}
	return strings.TrimPrefix(answerOf(ctx, path, "--version"), "Z3 version ") + ", at " + path
}

func javaVersion() string {
	installed, err := jdk.Find()
	if err != nil {
		return err.Error()
	}
	return fmt.Sprintf("%d, at %s", installed.Release, installed.Home)
}
