package check

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/abstract"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/report"
)

func (c *clause) proved(proof *report.Proof) *report.Result {
	return &report.Result{Verdict: report.Proved, Proof: proof, Assumptions: c.assumptions()}
}

func (c *clause) proofOf(answer core.Answer) *report.Proof {
	proof := &report.Proof{Termination: report.WhereItEnds}
	switch {
	case answer.Termination == core.AlwaysEnds:
		proof.Termination = report.AlwaysEnds
	case answer.Termination == core.EndTogether:
		proof.Termination = report.EndTogether
	case c.harness.HasSides():
		proof.Termination = report.NotTogether
	}
	if answer.Enumerated > 0 {
		proof.Lemmas = []string{fmt.Sprintf("there are only %d inputs, and each was run in the interpreter", answer.Enumerated)}
	}
	for _, lemma := range answer.Lemmas {
		proof.Lemmas = append(proof.Lemmas, c.lemmaText(lemma))
		proof.Grids = append(proof.Grids, c.grid(lemma))
	}
	return proof
}

func (c *clause) grid(lemma core.Lemma) report.Grid {
	grid := report.Grid{Pre: lemma.Pre, Post: lemma.Post}
	for _, call := range lemma.Calls {
		grid.Calls = append(grid.Calls, report.GridCall{File: c.scope.Relative(call.Pos.File), Line: call.Pos.Line, Stride: call.Stride})
	}
	return grid
}

// lemmaText names the calls, and lists what holds when they start and when they end.
func (c *clause) lemmaText(lemma core.Lemma) string {
	var lines []string
	for i, call := range lemma.Calls {
		line := c.callTitle(call)
		if i > 0 {
			line = fmt.Sprintf("in step with %s, whose variables are marked %s", line, strings.Repeat("'", i))
		}
		lines = append(lines, line)
	}
	if len(lemma.Pre) == 0 {
		return strings.Join(append(lines, facts("at the end: ", lemma.Post)...), "\n")
	}
	return strings.Join(slices.Concat(lines, facts("if at the start: ", lemma.Pre), facts("then at the end: ", lemma.Post)), "\n")
}

func (c *clause) callTitle(call core.LemmaCall) string {
	title, part, _ := strings.Cut(call.Proc, "#")
	if proc := c.harness.Program.Procs[title]; proc != nil {
		title = procName(proc)
	}
	if strings.HasPrefix(part, "loop") {
		title = "the loop in " + title
	}
	if call.Pos.Line > 0 {
		title += " (" + c.place(call.Pos) + ")"
	}
	if call.Stride > 1 {
		title += fmt.Sprintf(", %d rounds at a time", call.Stride)
	}
	return title
}

// bookkeeping matches a fact about how values are laid out, which has no counterpart in the source.
var bookkeeping = regexp.MustCompile(`\b(get<|is<|origin\()`)

// facts puts each on a line of its own, after a heading.
func facts(heading string, all []string) []string {
	lines := slices.DeleteFunc(slices.Clone(all), bookkeeping.MatchString)
	if hidden := len(all) - len(lines); hidden > 0 {
		lines = append(lines, fmt.Sprintf("(and %d about lengths and addresses)", hidden))
	}
	for i := range lines {
		lines[i], heading = "  "+heading+lines[i], strings.Repeat(" ", len(heading))
	}
	return lines
}

// place is a position as a report shows it. An expression of the spec has no lines worth counting.
func (c *clause) place(pos ir.Pos) string {
	if pos.File = c.scope.Relative(pos.File); !strings.Contains(pos.File, ".") {
		pos.Line = 0
	}
	return pos.String()
}

func (c *clause) assumptions() []string {
	var list []string
	if c.options.AssumeNoOverflow {
		list = append(list, "no signed +, -, *, / or negation overflows ("+c.settings().noOverflow+")")
	}
	if c.typeArguments != "" {
		list = append(list, typeArgumentsAre+c.typeArguments)
	}
	list = append(list, c.harness.Assumptions...)
	if slices.ContainsFunc(slices.Collect(maps.Values(c.trial.Linked.Procs)), memory.Grows) {
		list = append(list, memory.Growth)
	}
	outside, unsupported := c.unmodelled()
	if outside = slices.DeleteFunc(outside, func(p *ir.Proc) bool { return p.Name == memory.OtherGoroutines }); len(outside) > 0 {
		list = append(list, "what a call of "+inBrief(procNames(outside))+" does depends only on its arguments, the memory that it can reach and the calls made before it")
	}
	for _, proc := range unsupported {
		list = append(list, fmt.Sprintf("%s is not modelled (%s: %s), and behaves the same whenever it is called alike", procName(proc), c.place(proc.Pos), proc.Outside.Unsupported))
	}
	synchronises := c.trial.Linked.Procs[memory.OtherGoroutines] != nil || slices.ContainsFunc(outside, func(p *ir.Proc) bool { return !p.Outside.Stub }) ||
		len(abstract.Hidden(c.trial.Linked, law.MainProc)) > 0
	if synchronises && c.compares() && !c.options.Ignore.Has(difference.OtherGoroutines) {
		return append(list, synchronisedThreads)
	}
	return append(list, oneThread)
}

const (
	nameOthers          = "; name others, as in f[uint8], to check those"
	typeArgumentsAre    = "the type arguments are "
	synchronisedThreads = "other goroutines or threads change memory only where the code synchronises with them, and neither memory nor stack runs out"
	oneThread           = "one goroutine or thread runs, and neither memory nor stack runs out"
)

func procName(proc *ir.Proc) string {
	if proc.Signature != nil && proc.Signature.Name != "" {
		return proc.Signature.Name
	}
	return proc.Name
}

func procNames(procs []*ir.Proc) []string {
	var names []string
	for _, proc := range procs {
		names = append(names, procName(proc))
	}
	return slices.Compact(names)
}

// inBrief joins the first few items with "or", and counts the rest.
func inBrief(items []string) string {
	const most = 8
	if len(items) > most {
		items = append(items[:most:most], fmt.Sprintf("one of %d more", len(items)-most))
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " or " + items[last]
	}
	return strings.Join(items, "")
}

// weakestFirst orders what proofs say about termination.
var weakestFirst = []report.Termination{report.NotTogether, report.WhereItEnds, report.EndTogether, report.AlwaysEnds}

// joinProofs makes one proof of those of a law's clauses.
func joinProofs(parts []*report.Result) *report.Result {
	proof := &report.Proof{Termination: report.AlwaysEnds, Cached: true, Identical: true}
	var assumptions, typeArguments, strategies []string
	for _, part := range parts {
		proof.Lemmas = appendNew(proof.Lemmas, part.Proof.Lemmas...)
		if part.Phases.Strategy != "" {
			strategies = appendNew(strategies, part.Phases.Strategy)
		}
		proof.Grids = append(proof.Grids, part.Proof.Grids...)
		proof.Cached, proof.Identical = proof.Cached && part.Proof.Cached, proof.Identical && part.Proof.Identical
		proof.LeansOn = appendNew(proof.LeansOn, part.Proof.LeansOn...)
		if slices.Index(weakestFirst, part.Proof.Termination) < slices.Index(weakestFirst, proof.Termination) {
			proof.Termination = part.Proof.Termination
		}
		for _, assumption := range part.Assumptions {
			if arguments, ok := strings.CutPrefix(assumption, typeArgumentsAre); ok {
				typeArguments = appendNew(typeArguments, strings.TrimSuffix(arguments, nameOthers))
			} else {
				assumptions = appendNew(assumptions, assumption)
			}
		}
	}
	if typeArguments != nil {
		assumptions = slices.Insert(assumptions, 0, typeArgumentsAre+strings.Join(typeArguments, " or ")+nameOthers)
	}
	return &report.Result{Verdict: report.Proved, Proof: proof, Assumptions: assumptions, Phases: report.Phases{Strategy: strings.Join(strategies, ", ")}}
}

func appendNew(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
