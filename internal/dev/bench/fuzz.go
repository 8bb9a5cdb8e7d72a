package main

import (
	"cmp"
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/dev/suite"
)

// fuzzPrelude gives each side its own copy of the arguments, and words its outcome.
const fuzzPrelude = `package cases

import (
	fuzzbytes "bytes"
	fuzzfmt "fmt"
	fuzzreflect "reflect"
	fuzztesting "testing"
)

func fuzzOutcome(f any, args ...any) (outcome string) {
	defer func() {
		if recover() != nil {
			outcome = "panic"
		}
	}()
	var in []fuzzreflect.Value
	for _, arg := range args {
		if b, ok := arg.([]byte); ok {
			arg = fuzzbytes.Clone(b)
		}
		in = append(in, fuzzreflect.ValueOf(arg))
	}
	for _, v := range append(fuzzreflect.ValueOf(f).Call(in), in...) {
		outcome += fuzzfmt.Sprintf("%#v;", v.Interface())
	}
	return outcome
}
`

const (
	foundMarker = "the sides differ"
	fuzzTarget  = `
func Fuzz%d(fuzz *fuzztesting.F) {
	fuzz.Fuzz(func(test *fuzztesting.T, %s) {
		if (%s) && fuzzOutcome(%s, %s) != fuzzOutcome(%s, %[5]s) {
			test.Fatal("` + foundMarker + `")
		}
	})
}
`
)

var (
	fuzzableType    = regexp.MustCompile(`^(u?int(8|16|32|64)?|float(32|64)|bool|string|rune|byte|\[\]byte)$`)
	printsAnAddress = regexp.MustCompile(`\*|\b(func|any|chan)\b`)
	callsAnImport   = regexp.MustCompile(`\w\.\w+\(`)
)

// printFuzzing sets Pequod against a differential go test -fuzz, on the refuted cases that the fuzzer can take.
func printFuzzing(ctx context.Context) error {
	suites, err := suite.Find(ctx)
	if err != nil {
		return err
	}
	printHeader("Suite", "Refuted by Pequod", "Found by `go test -fuzz` in "+baselineTimeout.String())
	for _, s := range suites {
		s, targets, err := fuzzTargets(s)
		if err != nil {
			return err
		}
		if len(s.Cases) == 0 {
			continue
		}
		rows, err := suite.Run(ctx, s, suite.Options{Timeout: *baselineTimeout, Env: []string{suite.Unaudited}})
		if err != nil {
			return err
		}
		found, err := fuzz(ctx, s, targets)
		if err != nil {
			return err
		}
		printRow("`"+s.Name()+"`", share(len(rows.Marked(suite.Right)), len(rows)), share(found, len(rows)))
	}
	return nil
}

// fuzzTargets keeps the cases that refute the equivalence of two Go functions whose parameters the fuzzer can make.
func fuzzTargets(s suite.Suite) (kept suite.Suite, source string, err error) {
	functions := map[string]*ast.FuncType{}
	for _, path := range s.Sources("go") {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			return kept, "", err
		}
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Recv == nil {
				functions[f.Name.Name] = f.Type
			}
		}
	}
	kept, source = suite.Suite{Dir: s.Dir}, fuzzPrelude
	for _, c := range s.Cases {
		if c.Want != suite.Refuted || c.Law[0] != "Equivalent" || c.Post != "" || c.NoOverflow || callsAnImport.MatchString(c.Pre) {
			continue
		}
		if params, args := fuzzParams(functions[c.Law[1]]); params != "" && functions[c.Law[2]] != nil {
			source += fmt.Sprintf(fuzzTarget, len(kept.Cases), params, cmp.Or(c.Pre, "true"), c.Law[1], args, c.Law[2])
			kept.Cases = append(kept.Cases, c)
		}
	}
	return kept, source, nil
}

func fuzzParams(f *ast.FuncType) (params, args string) {
	if f == nil || slices.ContainsFunc(f.Params.List, func(p *ast.Field) bool { return !fuzzableType.MatchString(types.ExprString(p.Type)) }) {
		return "", ""
	}
	for _, result := range cmp.Or(f.Results, &ast.FieldList{}).List {
		if printsAnAddress.MatchString(types.ExprString(result.Type)) {
			return "", "" // the outcomes would always differ
		}
	}
	for _, p := range f.Params.List {
		for _, name := range p.Names {
			params += name.Name + " " + types.ExprString(p.Type) + ", "
			args += name.Name + ", "
		}
	}
	return params, args
}

// fuzz runs each target, and counts those that find a difference.
func fuzz(ctx context.Context, s suite.Suite, targets string) (found int, err error) {
	dir, err := os.MkdirTemp("", "pequod-bench-")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(dir)
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(s.Dir, "go"))); err != nil {
		return 0, err
	}
	if err := suite.WriteFiles(dir, map[string]string{"go.mod": "module cases\n\ngo 1.26\n", "fuzz_test.go": targets}); err != nil {
		return 0, err
	}
	if err := suite.Command(ctx, dir, "go", "test", "-c", "-vet=off", "-fuzz=Fuzz", "-o", "fuzz.exe"); err != nil {
		return 0, err
	}
	for i := range s.Cases {
		cmd := exec.CommandContext(ctx, filepath.Join(dir, "fuzz.exe"), "-test.run=^$", fmt.Sprintf("-test.fuzz=^Fuzz%d$", i),
			"-test.fuzztime="+baselineTimeout.String(), "-test.fuzzminimizetime=0s", "-test.fuzzcachedir=corpus")
		cmd.Dir, cmd.WaitDelay = dir, time.Second
		out, _ := cmd.CombinedOutput() // it also fails on an input that takes too long, which is no finding
		if strings.Contains(string(out), foundMarker) {
			found++
		}
	}
	return found, ctx.Err()
}
