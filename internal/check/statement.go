package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/report"
)

// wordings say that a law holds, or that it fails. In them, %[n]s is the n'th function.
var wordings = map[law.Kind]struct{ holds, fails string }{
	law.Equivalent:      {"%[1]s and %[2]s are equivalent", "%[1]s and %[2]s differ"},
	law.Identical:       {"%[1]s and %[2]s are identical", "%[1]s and %[2]s differ"},
	law.Forall:          {"%[1]s for all %[2]s", "%[1]s is not always true"},
	law.Predicate:       {"%s is always true", "%s is not always true"},
	law.Commutative:     {"%s is commutative", "%s is not commutative"},
	law.Symmetric:       {"%s is symmetric", "%s is not symmetric"},
	law.Associative:     {"%s is associative", "%s is not associative"},
	law.Distributive:    {"%[1]s distributes over %[2]s", "%[1]s does not distribute over %[2]s"},
	law.Monotone:        {"%s is monotone", "%s is not monotone"},
	law.Injective:       {"%s is injective", "%s is not injective"},
	law.Idempotent:      {"%s is idempotent", "%s is not idempotent"},
	law.Transitive:      {"%s is transitive", "%s is not transitive"},
	law.RoundTrip:       {"%[2]s undoes %[1]s", "%[2]s does not undo %[1]s"},
	law.Comparator:      {"%s keeps the sort contract", "%s breaks the sort contract"},
	law.NonInterference: {"the outcome of %[1]s does not depend on %[2]s", "the outcome of %[1]s depends on %[2]s"},
}

// statement words a valid law for a report.
func statement(l law.Law, spec law.Spec) report.Statement {
	var subjects []any
	for _, name := range l.Functions {
		subjects = append(subjects, name)
	}
	d := wordings[l.Kind]
	switch {
	case l.Kind == law.Forall:
		subjects = []any{oneLine(l.Claim), oneLine(l.Params)}
		if subjects[1] == "" {
			d.holds = "%[1]s"
		}
	case l.Kind == law.NonInterference:
		subjects = append(subjects, strings.Join(l.Secrets, " or "))
	case spec.Post != "":
		subjects = append(subjects, oneLine(spec.Post))
		d.holds, d.fails = "%[1]s and %[2]s agree as to %[3]s", "%[1]s and %[2]s do not agree as to %[3]s"
	}
	return report.Statement{Holds: fmt.Sprintf(d.holds, subjects...), Fails: fmt.Sprintf(d.fails, subjects...), Given: oneLine(spec.Pre)}
}

func oneLine(text string) string {
	lines := slices.Collect(strings.Lines(text))
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return strings.TrimSpace(strings.Join(lines, " "))
}
