// Pequod proves that functions behave alike, or finds an input on which they differ.
//
// Usage:
//
//	pequod equiv   [flags] A B               two functions
//	pequod diff    [flags] REV [PACKAGES]    the work tree against a git revision
//	pequod diff    [flags] A..B [PACKAGES]   two git revisions
//	pequod diff    [flags] OLD NEW           two jars, folders of classes or Java projects
//	pequod support [flags] PACKAGES | JAR    what Pequod can model, and why not
//	pequod version                           its own, and those of the tools that it uses
//
// equiv and diff exit 0 when all is proved, 1 when something is refuted,
// 3 when nothing is refuted but something is unknown, and 2 when they could not run.
package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/pequod-go/pequod/internal/command/cli"
)

const usage = `usage: pequod equiv   [flags] A B               two functions
       pequod diff    [flags] REV [PACKAGES]    the work tree against a git revision
       pequod diff    [flags] A..B [PACKAGES]   two git revisions
       pequod diff    [flags] OLD NEW           two jars, folders of classes or Java projects
       pequod support [flags] PACKAGES | JAR    what Pequod can model, and why not
       pequod version                           its own, and those of the tools that it uses

Pequod proves that functions behave alike, or finds an input on which they differ.
pequod COMMAND -h lists a command's flags.

Environment: PEQUOD_Z3 (the solver's path), PEQUOD_CACHE (a folder, or off), PEQUOD_TIMEOUT (the default for -timeout).`

var commands = map[string]cli.Command{"equiv": equiv, "diff": diffCommand, "support": supportCommand, "version": versionCommand}

func main() { cli.Main("pequod", run) }

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (int, error) {
	flags := cli.NewFlags(usage)
	switch {
	case len(args) == 0:
		return 0, flags.Misuse("name a command")
	case commands[args[0]] != nil:
		return commands[args[0]](ctx, args[1:], stdout, stderr)
	case args[0] == "help" && len(args) == 2:
		return run(ctx, []string{args[1], "-h"}, stdout, stderr)
	case args[0] == "-h", strings.TrimLeft(args[0], "-") == "help":
		return 0, flags.Help()
	}
	return 0, flags.Misuse(fmt.Sprintf("there is no command %q", args[0]))
}

func isJar(arg string) bool { return strings.HasSuffix(strings.ToLower(arg), ".jar") }
