// Runmutants runs the mutation hunt, and exits 1 if a mutant that the tests killed was green or made pequod diff fail.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/command/cli"
	"github.com/pequod-go/pequod/internal/dev/mutants"
	"github.com/pequod-go/pequod/internal/sys/scratch"
)

var (
	killed   = flag.Int("killed", 2000, "how many killed mutants to try")
	seed     = flag.Uint64("seed", 1, "chooses the mutants")
	timeout  = flag.Duration("timeout", 2*time.Second, "for each function")
	packages = flag.String("packages", strings.Join(mutants.Packages, ","), "the standard packages to mutate, with commas between")
	pequod   = flag.String("pequod", "", "the absolute path of the command, if it is not to be built")
)

func main() {
	flag.Parse()
	cli.Main("runmutants", run)
}

func run(ctx context.Context, _ []string, out, _ io.Writer) (int, error) {
	folder, err := scratch.New()
	if err != nil {
		return 0, err
	}
	defer folder.Close()
	hunt := mutants.Hunt{Pequod: *pequod, Packages: strings.Split(*packages, ","), Killed: *killed, Seed: *seed, Timeout: *timeout}
	if hunt.Pequod == "" {
		if hunt.Pequod, err = mutants.Build(ctx, folder.Path); err != nil {
			return 0, err
		}
	}
	counts := map[mutants.Outcome]int{}
	err = hunt.Run(ctx, func(r mutants.Result) {
		counts[r.Outcome]++
		if fmt.Fprintln(out, r); r.Outcome == mutants.Green || r.Outcome == mutants.Failed {
			fmt.Fprintln(out, r.Report)
		}
	})
	fmt.Fprintf(out, "killed mutants: %d refuted, %d unknown, %d green, %d failed\n",
		counts[mutants.Refuted], counts[mutants.Unknown], counts[mutants.Green], counts[mutants.Failed])
	return min(counts[mutants.Green]+counts[mutants.Failed], 1), err
}
