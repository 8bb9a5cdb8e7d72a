// Package hunt looks for wrong verdicts.
//
// It generates pairs of random Go and Java functions whose inputs are few enough to enumerate, so that the
// compiled code gives the true answer, and compares that with what Pequod says through its public API.
// Some of the Go pairs are services, which call back, defer, panic, wrap errors and share objects.
package hunt

import (
	"context"
	"fmt"
	"go/format"
	"os"
	"time"

	"github.com/pequod-go/pequod/internal/dev/suite"
)

// Seeds generates count pairs, from the seed first on.
func Seeds(first uint64, count int) []Pair {
	pairs := make([]Pair, count)
	for i := range pairs {
		pairs[i] = Generate(first + uint64(i))
	}
	return pairs
}

// Options say how pairs are asked.
type Options struct {
	Timeout time.Duration // for one pair
	Prover  bool          // ask only the pairs that differ, and of the prover alone
}

// Name is that of the pair's row.
func (p Pair) Name() string { return fmt.Sprint("seed-", p.seed) }

// Ask labels pairs and has Pequod decide them. It gives one row for each pair that it asks.
func Ask(ctx context.Context, pairs []Pair, options Options) (suite.Rows, error) {
	dir, err := os.MkdirTemp("", "pequod-hunt-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	s, err := Label(ctx, dir, pairs)
	if err != nil {
		return nil, err
	}
	if options.Prover {
		return suite.Run(ctx, s.Unequal(), suite.Options{Timeout: options.Timeout, Env: []string{suite.ProverAlone}})
	}
	return suite.Run(ctx, s, suite.Options{Timeout: options.Timeout})
}

// String is the source of both sides.
func (p Pair) String() string {
	var b batch
	b.add(p, 0, 0)
	b.add(p, 0, 1)
	code, err := format.Source([]byte(b.goCode.String()))
	if err != nil {
		code = []byte(b.goCode.String())
	}
	return fmt.Sprintf("// seed %d\n%s%s", p.seed, &b.javaCode, code)
}

// Language is "go", "java", "port" for Java against Go, or "service" for Go with effects.
func (p Pair) Language() string {
	if p.shape == serviceShape {
		return "service"
	}
	return p.language
}
