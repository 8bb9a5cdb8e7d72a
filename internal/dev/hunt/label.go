package hunt

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"go/format"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/dev/suite"
)

var (
	//go:embed oracle/oracle.go.txt
	goOracle string
	//go:embed oracle/service.go.txt
	serviceOracle string
	//go:embed oracle/Oracle.java
	javaOracle string
)

// A batch is the source of many pairs, so that one build serves them all.
type batch struct {
	goCode, javaCode   strings.Builder
	goCalls, javaCalls strings.Builder // the oracles' main functions
}

// add prints one side of the i-th pair, and returns the name that Pequod knows it by.
func (b *batch) add(p Pair, i, side int) string {
	name := fmt.Sprintf("f%d%c", i, 'a'+side)
	if p.language == goPair || p.language == portPair && side == 1 {
		b.goCode.WriteString(p.goFunction(side, name))
		oracle := p.shape.name
		if p.shape == serviceShape {
			oracle += forSide("$", side)
		}
		fmt.Fprintf(&b.goCalls, "show(%q, %s(%[1]s))\n", name, oracle)
		return name
	}
	b.javaCode.WriteString(p.javaMethod(side, name))
	fmt.Fprintf(&b.javaCalls, "new Oracle(\"Pairs.%s\", %t).%s(Pairs::%[1]s);\n", name, p.language == portPair, p.shape.name)
	return "Pairs." + name
}

// Label writes pairs into dir as a suite. The answer that it wants for each comes from running
// the compiled code on every input that the precondition admits. A service whose answer is not known is left out.
func Label(ctx context.Context, dir string, pairs []Pair) (suite.Suite, error) {
	var b batch
	s := suite.Suite{Dir: dir}
	for i, p := range pairs {
		s.Cases = append(s.Cases, suite.Case{
			Name: p.Name(), Kind: p.language + "/" + p.shape.name, Pre: p.shape.pre,
			Law: []string{"Equivalent", b.add(p, i, 0), b.add(p, i, 1)},
		})
	}
	digests, err := b.digests(ctx, dir)
	if err != nil {
		return suite.Suite{}, err
	}
	for i := range s.Cases {
		c := &s.Cases[i]
		c.Want = suite.Proved
		if digests[c.Law[1]] != digests[c.Law[2]] {
			c.Want = suite.Refuted
			if pairs[i].seed%2 == 0 {
				c.Pre = "" // a difference on some of the inputs is a difference on all of them
			}
		} else if pairs[i].shape == serviceShape && !pairs[i].alikeByConstruction {
			c.Want = ""
		}
		if pairs[i].shape != serviceShape && pairs[i].sides[0].body.contains(attempt) {
			c.Ignore = "state-at-panic" // a handler that faults has been rewritten, so it is other clean-up
		}
	}
	s.Cases = slices.DeleteFunc(s.Cases, func(c suite.Case) bool { return c.Want == "" })
	cases, err := json.MarshalIndent(s.Cases, "", " ")
	if err != nil {
		return suite.Suite{}, err
	}
	return s, suite.WriteFiles(dir, map[string]string{"cases.json": string(cases)})
}

// digests writes the batch into dir, and gives the digest of each function by its name.
func (b *batch) digests(ctx context.Context, dir string) (map[string]string, error) {
	digests := map[string]string{}
	for _, oracle := range []func(context.Context, string) ([]byte, error){b.runGo, b.runJava} {
		out, err := oracle(ctx, dir)
		if err != nil {
			return nil, fmt.Errorf("running the generated code: %w", err)
		}
		for line := range strings.Lines(string(out)) {
			name, digest, _ := strings.Cut(strings.TrimSpace(line), " ")
			digests[name] = digest
		}
	}
	return digests, nil
}

func (b *batch) runGo(ctx context.Context, dir string) ([]byte, error) {
	if b.goCode.Len() == 0 {
		return nil, nil
	}
	code, err := format.Source([]byte(goPrelude + b.goCode.String()))
	if err != nil {
		return nil, err
	}
	err = suite.WriteFiles(dir, map[string]string{
		"go/pairs.go":      "package cases\n" + string(code),
		"oracle/go.mod":    "module oracle\n\ngo 1.24\n",
		"oracle/pairs.go":  "package main\n" + string(code) + "\nfunc main() {\n" + b.goCalls.String() + "}\n",
		"oracle/oracle.go": goOracle + forSide(serviceOracle, 0) + forSide(serviceOracle, 1),
	})
	if err != nil {
		return nil, err
	}
	dir = filepath.Join(dir, "oracle")
	if err := suite.Command(ctx, dir, "go", "build", "-ldflags=-w", "-o", "oracle.exe"); err != nil {
		return nil, err
	}
	return exec.CommandContext(ctx, filepath.Join(dir, "oracle.exe")).Output()
}

func (b *batch) runJava(ctx context.Context, dir string) ([]byte, error) {
	if b.javaCode.Len() == 0 {
		return nil, nil
	}
	err := suite.WriteFiles(dir, map[string]string{
		"java/Pairs.java":    javaPrelude + "\nfinal class Pairs {\n" + b.javaCode.String() + "}\n",
		"oracle/Main.java":   "final class Main {\npublic static void main(String[] args) {\n" + b.javaCalls.String() + "}\n}\n",
		"oracle/Oracle.java": javaOracle,
	})
	if err != nil {
		return nil, err
	}
	err = suite.Command(ctx, dir, "javac", "-J-XX:TieredStopAtLevel=1", "-nowarn", "-d", "oracle", "java/Pairs.java", "oracle/Main.java", "oracle/Oracle.java")
	if err != nil {
		return nil, err
	}
	return exec.CommandContext(ctx, "java", "-XX:-StackTraceInThrowable", "-XX:TieredStopAtLevel=1", "-cp", filepath.Join(dir, "oracle"), "Main").Output()
}
