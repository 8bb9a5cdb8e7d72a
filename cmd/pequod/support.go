package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/command/cli"
	"github.com/pequod-go/pequod/internal/command/support"
	"github.com/pequod-go/pequod/internal/report"
)

const supportUsage = `usage: pequod support [-json] PACKAGES | JAR

Says how much of each function Pequod can model, and totals the reasons why not.

  full      the function and all that it reaches
  partial   the function, but it reaches code that is not modelled; making the same calls to that still proves
  none      not the function itself`

func supportCommand(ctx context.Context, args []string, stdout, _ io.Writer) (int, error) {
	flags := cli.NewFlags(supportUsage)
	asJSON := flags.Bool("json", false, "print one JSON object a line, one a function")
	classPath := flags.ClassPath("the class `PATH` that the jar depends on")
	operands, err := flags.Parse(args)
	if err != nil {
		return 0, err
	}
	var totals support.Totals
	encoder := json.NewEncoder(stdout)
	encoder.SetEscapeHTML(false)
	emit := func(row support.Row) error {
		if totals.Add(row); *asJSON {
			return encoder.Encode(row)
		}
		_, err := fmt.Fprintln(stdout, report.Printable(strings.TrimSpace(fmt.Sprintf("%-8s %s  %s", row.Support, row.Function, row.Reason))))
		return err
	}
	switch {
	case len(operands) == 1 && isJar(operands[0]):
		err = support.OfJar(ctx, operands[0], *classPath, emit)
	case len(operands) == 0 || slices.ContainsFunc(operands, isJar):
		err = flags.Misuse("name Go packages, such as ./..., or one jar")
	default:
		err = support.OfPackages(ctx, ".", operands, emit)
	}
	if err == nil && !*asJSON {
		_, err = fmt.Fprintf(stdout, "\n%s\n", &totals)
	}
	return 0, err
}
