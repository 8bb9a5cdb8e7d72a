// Package mutants hunts for changes in behaviour that pequod diff passes, on code that was written without Pequod in mind.
//
// It mutates packages of the installed standard library, and their own tests are the oracle: a mutant that they kill must never be green.
package mutants

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"maps"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/sys/scratch"
)

// Packages build, and pass their tests, outside the standard library.
var Packages = strings.Fields(`container/list container/ring encoding/ascii85 encoding/base32 encoding/csv encoding/hex encoding/pem encoding/xml
	go/constant go/token html mime/quotedprintable net/mail net/rpc/jsonrpc net/textproto regexp/syntax text/scanner text/tabwriter text/template/parse`)

// A Hunt is a seeded series of mutants.
type Hunt struct {
	Pequod   string // the command's path
	Packages []string
	Killed   int // it ends once this many mutants have been killed
	Seed     uint64
	Timeout  time.Duration // for one function
}

// An Outcome is what pequod diff made of a mutant that the tests killed.
type Outcome string

// The outcomes. The last two are faults.
const (
	Refuted Outcome = "refuted"
	Unknown Outcome = "unknown"
	Green   Outcome = "GREEN"
	Failed  Outcome = "FAILED"
)

// A Result is one killed mutant.
type Result struct {
	Mutation
	Package, File string
	Disguised     bool
	Outcome       Outcome
	Report        string
}

func (r Result) String() string {
	text := fmt.Sprintf("%-8s %s/%s:%d: %s: %s", r.Outcome, r.Package, r.File, r.Line, r.Kind, r.Description)
	if r.Disguised {
		text += ", disguised"
	}
	return text
}

type mutant struct {
	Mutation
	subject *subject
	file    string
}

// Run gives each killed mutant to emit. It goes round the kinds of mutation, so that the rare ones are all tried early.
func (h Hunt) Run(ctx context.Context, emit func(Result)) error {
	folder, err := scratch.New()
	if err != nil {
		return err
	}
	defer folder.Close()
	folder.Env = []string{"PEQUOD_CACHE=off", "GITHUB_ACTIONS=", "GOWORK=off"}
	random := rand.New(rand.NewPCG(h.Seed, 0))
	mutants, err := h.mutants(ctx, folder, random)
	if err != nil {
		return err
	}
	imports := importer.ForCompiler(token.NewFileSet(), "gc", nil)
	for killed := 0; killed < h.Killed && len(mutants) > 0; mutants = mutants[1:] {
		result, err := h.try(ctx, mutants[0], random.IntN(2) == 0, imports)
		if err := errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		if result != nil {
			killed++
			emit(*result)
		}
	}
	return nil
}

func (h Hunt) mutants(ctx context.Context, folder *scratch.Folder, random *rand.Rand) (ordered []mutant, err error) {
	byKind := map[string][]mutant{}
	for _, path := range h.Packages {
		s, err := copySubject(ctx, folder, path)
		if err != nil {
			return nil, err
		}
		for _, name := range slices.Sorted(maps.Keys(s.sources)) {
			mutations, err := MutationsOf(s.sources[name])
			if err != nil {
				return nil, err
			}
			for _, m := range mutations {
				byKind[m.Kind] = append(byKind[m.Kind], mutant{m, s, name})
			}
		}
	}
	for len(byKind) > 0 {
		for _, kind := range slices.Sorted(maps.Keys(byKind)) {
			left, at := byKind[kind], random.IntN(len(byKind[kind]))
			ordered, left[at] = append(ordered, left[at]), left[0]
			if byKind[kind] = left[1:]; len(left) == 1 {
				delete(byKind, kind)
			}
		}
	}
	return ordered, nil
}

// try returns nil for a mutant that does not compile, with its tests, or that they do not kill.
func (h Hunt) try(ctx context.Context, m mutant, disguised bool, imports types.Importer) (result *Result, err error) {
	s, text := m.subject, m.Apply()
	if disguised {
		text = disguise(text, m.Line)
	}
	if !s.compiles(imports, m.file, text) {
		return nil, nil
	}
	defer func() { err = errors.Join(err, s.write(m.file, s.sources[m.file])) }()
	if err := s.write(m.file, text); err != nil {
		return nil, err
	}
	if output, err := s.test(ctx, hasty); err == nil || bytes.Contains(output, []byte("[build failed]")) {
		return nil, nil
	}
	report, err := s.folder.Run(ctx, s.dir, h.Pequod, "diff", "-timeout", h.Timeout.String(), "HEAD")
	result = &Result{Mutation: m.Mutation, Package: s.path, File: m.file, Disguised: disguised, Outcome: Green, Report: string(report)}
	if err == nil {
		if _, err := s.test(ctx, patient); err == nil {
			return nil, nil // the tests were only slow
		}
		return result, nil
	}
	result.Outcome, result.Report = Failed, result.Report+err.Error()
	if exit := (*exec.ExitError)(nil); errors.As(err, &exit) && exit.ExitCode() == 1 {
		result.Outcome = Refuted
	} else if exit != nil && exit.ExitCode() == 3 {
		result.Outcome = Unknown
	}
	return result, nil
}

// Build builds the command into folder, and returns its path.
func Build(ctx context.Context, folder string) (string, error) {
	path := filepath.Join(folder, "pequod")
	if output, err := exec.CommandContext(ctx, "go", "build", "-o", path, "github.com/pequod-go/pequod/cmd/pequod").CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, output)
	}
	return path, nil
}
