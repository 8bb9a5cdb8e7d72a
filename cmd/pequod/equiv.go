package main

import (
	"context"
	"io"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/command/cli"
	"github.com/pequod-go/pequod/internal/command/diff"
	"github.com/pequod-go/pequod/internal/source/names"
)

const equivUsage = `usage: pequod equiv [-json] [-cp PATH] [-pre EXPR] [-no-overflow] A B

Decides whether two functions behave alike. Names are looked up from the current folder:

  pequod equiv mid midFast                  two functions of its Go package
  pequod equiv parse@HEAD parse             one of them, before and after an edit
  pequod equiv -cp lib.jar Hash.mix mix     a JVM method and its port

` + exitCodes

func equiv(ctx context.Context, args []string, stdout, stderr io.Writer) (int, error) {
	flags := cli.NewFlags(equivUsage)
	output := newVerdictFlags(flags, check.DefaultTimeout)
	options := &output.question
	classPath := flags.ClassPath("the class `PATH` of the JVM methods")
	flags.StringVar(&options.Pre, "pre", "", "admit only the inputs that meet the Go expression `EXPR`")
	flags.StringVar(&options.Post, "post", "", "require `EXPR` of the inputs, ret0 and ret1, in place of the same outcome")
	pair, err := flags.Parse(args)
	if err != nil {
		return 0, err
	}
	if len(pair) != 2 {
		return 0, flags.Misuse("name two functions")
	}
	var builds check.Builds
	defer builds.Close()
	options.Dir, options.ClassPath, options.Asker, options.Builds = ".", *classPath, check.AskedByEquiv, &builds
	result, err := check.Decide(ctx, law.Law{Kind: law.Equivalent, Functions: pair}, *options)
	if err != nil || ctx.Err() != nil {
		return 0, err
	}
	text := result.Brief()
	if output.verbose {
		text = result.String()
	}
	row := diff.NewRow(pair[0], result)
	row.Against = pair[1]
	if output.json {
		if err := row.WriteJSON(stdout); err != nil {
			return 0, err
		}
	}
	if output.html != "" {
		if row.Sides, err = resolve(ctx, *options, pair); err != nil {
			return 0, err
		}
	}
	return output.finish(&diff.Outcome{Rows: []*diff.Row{row}}, pair[0]+" and "+pair[1], text, stdout, stderr)
}

func resolve(ctx context.Context, options check.Options, pair []string) ([]*names.Function, error) {
	scope, err := names.NewScope(options.Dir, options.ClassPath)
	functions := make([]*names.Function, len(pair))
	for i := 0; i < len(pair) && err == nil; i++ {
		functions[i], err = scope.Resolve(ctx, pair[i])
	}
	return functions, err
}
