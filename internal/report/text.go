package report

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

const indent = "    "

// Summary is one line that says what settled the question, or what did not.
func (r *Result) Summary() string {
	switch {
	case r.Counterexample != nil:
		var inputs, outcomes []string
		for _, input := range r.Counterexample.Inputs {
			inputs = append(inputs, input.Name+" = "+input.Value)
		}
		for _, call := range r.Counterexample.Calls {
			outcomes = append(outcomes, call.Text+" "+call.Outcome)
		}
		return Printable(strings.TrimPrefix(strings.Join(inputs, ", ")+": "+strings.Join(outcomes, "; "), ": "))
	case r.Doubt != nil:
		return Printable(strings.Join(strings.Fields(r.Doubt.Reason), " "))
	}
	return r.Headline()
}

// Headline is the first line of the report.
func (r *Result) Headline() string {
	var line string
	switch r.Verdict {
	case Proved:
		line = "proved: " + r.Statement.Holds
	case Refuted:
		line = r.Statement.Fails
	default:
		line = "unknown: could neither prove nor refute that " + r.Statement.Holds
	}
	if r.Statement.Given != "" {
		line += ", given " + r.Statement.Given
	}
	return Printable(line)
}

// Condition is the sentence for OnlyWhen, if there is one.
func (r *Result) Condition() string {
	if r.OnlyWhen == "" {
		return ""
	}
	return "They differ only when " + r.OnlyWhen + ". " + r.Otherwise.Sentence()
}

// Sentence says how far the sides are proved alike outside a condition.
func (o *Otherwise) Sentence() string {
	if o != nil && o.Termination == NotTogether {
		return "Otherwise they are proved alike, where both end."
	}
	return "Otherwise they are proved alike."
}

// String is the whole report, a proof's lemmas included.
func (r *Result) String() string { return r.text(true) }

// Brief is the report without a proof's lemmas.
func (r *Result) Brief() string { return r.text(false) }

func (r *Result) text(withLemmas bool) string {
	var p page
	switch {
	case r.Proof != nil:
		p.proof(r.Proof, withLemmas)
		p.list("Assumed:", r.Assumptions)
	case r.Counterexample != nil:
		p.paragraph(r.Condition())
		p.counterexample(r.Counterexample)
	case r.Doubt != nil:
		p.doubt(r.Doubt)
	}
	return strings.Join(append([]string{r.Headline()}, p.paragraphs...), "\n\n")
}

// A page collects the indented paragraphs under a headline.
type page struct{ paragraphs []string }

// paragraph adds the lines that are not empty.
func (p *page) paragraph(lines ...string) {
	var kept []string
	for _, line := range lines {
		for part := range strings.Lines(line) {
			kept = append(kept, indent+Printable(strings.TrimRight(part, " \r\n")))
		}
	}
	if len(kept) > 0 {
		p.paragraphs = append(p.paragraphs, strings.Join(kept, "\n"))
	}
}

func (p *page) list(title string, items []string) {
	if len(items) == 0 {
		return
	}
	lines := []string{title}
	for _, item := range items {
		lines = append(lines, "  - "+strings.ReplaceAll(item, "\n", "\n    "))
	}
	p.paragraph(lines...)
}

var terminationNotes = map[Termination]string{
	EndTogether: "Also proved: one side ends exactly when the other does.",
	NotTogether: "Not proved: that one side ends exactly when the other does. The proof speaks of the inputs on which both end.",
	WhereItEnds: "The proof speaks of the inputs on which every call ends.",
	AlwaysEnds:  "Also proved: every call ends.",
}

func (p *page) proof(proof *Proof, withLemmas bool) {
	if withLemmas {
		p.list("By induction on the calls and loop iterations, with these lemmas:", proof.Lemmas)
	}
	cached := ""
	if proof.Cached {
		cached = "An earlier run found this proof, and the checker has gone over it again (PEQUOD_CACHE=off searches afresh)."
	}
	p.paragraph(terminationNotes[proof.Termination], cached, proof.Audit)
}

func (p *page) counterexample(c *Counterexample) {
	p.run(c)
	keep := ""
	if c.Keep != "" {
		keep = "To keep this case:  " + c.Keep
	}
	p.paragraph(strings.TrimSpace(c.Evidence+" "+c.Overflow), c.Origin, c.Advice, keep)
}

// run shows an input and what the calls did on it.
func (p *page) run(c *Counterexample) {
	p.paragraph(c.Clause)
	var inputs []string
	for _, input := range c.Inputs {
		inputs = append(inputs, input.Name+" = "+input.Value)
	}
	p.paragraph(inputs...)
	p.paragraph(callTable(c.Calls)...)
	p.paragraph(c.Difference...)
}

// Where is a line that lists d.Unsettled, or else empty.
func (d *Doubt) Where() string {
	const most = 8
	if len(d.Unsettled) == 0 {
		return ""
	}
	var spans []string
	for _, span := range d.Unsettled[:min(len(d.Unsettled), most)] {
		text := fmt.Sprint(span.From)
		if span.To > span.From {
			text += fmt.Sprint("-", span.To)
		}
		spans = append(spans, text)
	}
	if len(d.Unsettled) > most {
		spans = append(spans, "and more")
	}
	if d.Unsettled[0].Old {
		return fmt.Sprintf("Not settled: the removal of %s:%s", d.Unsettled[0].File, strings.Join(spans, ", "))
	}
	return fmt.Sprintf("Not settled: the edit at %s:%s", d.Unsettled[0].File, strings.Join(spans, ", "))
}

func (p *page) doubt(d *Doubt) {
	p.paragraph(d.Where(), "Why: "+strings.ReplaceAll(d.Reason, "\n", "\n     "))
	if d.Suspect != nil {
		p.run(d.Suspect)
	}
	p.list("Covered:", d.Covered)
	p.list("Try:", d.Try)
}

// widestColumn keeps one long value from pushing every position off the screen.
const widestColumn = 64

func widen(width int, cell string) int {
	if n := utf8.RuneCountInString(cell); n <= widestColumn {
		return max(width, n)
	}
	return width
}

func callTable(calls []Call) []string {
	var texts, outcomes int
	for _, call := range calls {
		texts, outcomes = widen(texts, call.Text), widen(outcomes, call.Outcome)
	}
	var lines []string
	for _, call := range calls {
		where := call.Where
		if call.Note != "" {
			where = strings.TrimPrefix(where+": "+call.Note, ": ")
		}
		lines = append(lines, fmt.Sprintf("%-*s  %-*s   %s", texts, call.Text, outcomes, call.Outcome, where))
	}
	return lines
}

// Printable escapes control characters, so that text from the user's code
// cannot move the cursor or forge a line of the report.
func Printable(s string) string {
	var b strings.Builder
	for _, r := range s {
		if r < ' ' || 0x7f <= r && r < 0xa0 {
			quoted := fmt.Sprintf("%+q", r)
			b.WriteString(quoted[1 : len(quoted)-1])
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
