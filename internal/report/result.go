// Package report holds the answer to a question in the user's own terms, and
// writes it out for a person to read. It knows nothing of the IR: values and
// lemmas arrive as text.
package report

import (
	"encoding/json"
	"strconv"
)

// A Verdict is what Pequod concluded. The zero Verdict is Unknown, so that a
// forgotten field can never pass a test.
type Verdict int

// The verdicts.
const (
	Unknown Verdict = iota
	Proved
	Refuted
)

// String gives "proved", "refuted" or "unknown".
func (v Verdict) String() string {
	switch v {
	case Proved:
		return "proved"
	case Refuted:
		return "refuted"
	default:
		return "unknown"
	}
}

// MarshalText makes a Verdict a word in JSON.
func (v Verdict) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

// A Result is the answer to one question. Exactly one of Proof, Counterexample
// and Doubt is set, according to the Verdict.
type Result struct {
	Verdict        Verdict         `json:"verdict"`
	Statement      Statement       `json:"-"`
	Proof          *Proof          `json:"proof,omitempty"`
	Counterexample *Counterexample `json:"counterexample,omitempty"`
	Doubt          *Doubt          `json:"doubt,omitempty"`
	Assumptions    []string        `json:"assumptions,omitempty"`
	// OnlyWhen is a condition on the inputs outside which a refuted law is proved.
	OnlyWhen  string     `json:"only_when,omitempty"`
	Otherwise *Otherwise `json:"otherwise,omitempty"`
	// Fault says that Pequod itself went wrong. The Doubt tells how.
	Fault  bool   `json:"fault,omitempty"`
	Phases Phases `json:"phases,omitzero"`
}

// Otherwise is what the proof outside OnlyWhen rests on.
type Otherwise struct {
	Termination Termination `json:"termination"`
	Assumptions []string    `json:"assumptions,omitempty"`
}

// Phases says where the time went, and what settled the question.
type Phases struct {
	Seconds  map[string]float64 // by the name of the phase
	Strategy string
}

// MarshalJSON gives one flat object: a number for each phase, and "strategy".
func (p Phases) MarshalJSON() ([]byte, error) {
	fields := map[string]json.RawMessage{}
	for name, seconds := range p.Seconds {
		fields[name] = strconv.AppendFloat(nil, seconds, 'f', -1, 64)
	}
	if p.Strategy != "" {
		fields["strategy"], _ = json.Marshal(p.Strategy) // a string always can be
	}
	return json.Marshal(fields)
}

// A Statement words the question.
type Statement struct {
	Holds string // "mid and midFast are equivalent"
	Fails string // "mid and midFast differ"
	Given string // the precondition, if any
}

// A Proof is what the checker accepted.
type Proof struct {
	Lemmas      []string    `json:"lemmas,omitempty"` // in the user's variable names
	Grids       []Grid      `json:"grids,omitempty"`  // the same lemmas, in parts
	Termination Termination `json:"termination"`
	Cached      bool        `json:"cached,omitempty"` // an earlier run found it
	Audit       string      `json:"audit,omitempty"`  // a sentence on how far the compiled code bore it out
	// Identical is set if the sides happened to be proved the same down to addresses and capacities.
	Identical bool `json:"-"`
	// LeansOn lists the other changed functions whose two versions the proof takes to be identical.
	LeansOn []string `json:"-"`
}

// A Grid is a lemma that relates calls as they advance in step.
type Grid struct {
	Calls []GridCall `json:"calls"`
	Pre   []string   `json:"pre,omitempty"`
	Post  []string   `json:"post,omitempty"`
}

// A GridCall is a loop or recursive function in a Grid.
type GridCall struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Stride int    `json:"stride"` // rounds for each step of the induction
}

// A Line is a place in the source.
type Line struct {
	File string
	Line int
}

// A Span is some lines of the newer version of a function, or of the older.
type Span struct {
	File string `json:"file"`
	From int    `json:"from"`
	To   int    `json:"to"`
	Old  bool   `json:"old,omitempty"`
}

// Termination is what a proof says about runs that might not end.
type Termination string

// What a proof can say about termination.
const (
	AlwaysEnds  Termination = "always"   // every call ends
	EndTogether Termination = "together" // one side ends exactly when the other does
	NotTogether Termination = "unproved" // that was not proved
	WhereItEnds Termination = "partial"  // a law, which has no two sides to compare
)

// A Counterexample is an input on which the law fails, and what happens on it.
type Counterexample struct {
	Clause     string    `json:"clause,omitempty"` // the part of the law that broke
	Inputs     []Binding `json:"inputs"`
	Calls      []Call    `json:"calls"`
	Difference []string  `json:"difference,omitempty"` // what differs, where results alone do not show it
	Replayed   bool      `json:"replayed"`             // the compiled code was run and agrees
	Evidence   string    `json:"evidence"`             // a sentence on how it was confirmed
	Overflow   string    `json:"overflow,omitempty"`   // a sentence, if only overflow breaks the law
	Keep       string    `json:"keep,omitempty"`       // an assertion that pins this case
	// Ignorable lists the values of -ignore, any one of which makes the difference not count. Advice says so in a sentence.
	Ignorable []string `json:"ignorable,omitempty"`
	// Origin says, under -public, whether code outside the package can give this input.
	Origin string `json:"origin,omitempty"`
	Advice string `json:"-"`
}

// A Binding gives an input its value, written as a literal.
type Binding struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// A Call is one call that the law made on a counterexample.
type Call struct {
	Text    string `json:"call"`           // "mid", or "cmp(x, y)" where arguments vary
	Outcome string `json:"outcome"`        // "returns 3", "panics: ..."
	Where   string `json:"where"`          // "mid.go:9"
	Note    string `json:"note,omitempty"` // "lo + hi overflows int32"
	Path    []Line `json:"-"`              // the lines that it ran, the last one last
}

// A Doubt explains an Unknown.
type Doubt struct {
	Reason  string   `json:"reason"`
	Covered []string `json:"covered,omitempty"`
	Try     []string `json:"try"`
	// Unsettled is the edit, if the sides are two versions of a function.
	Unsettled []Span `json:"unsettled,omitempty"`
	// AlikeIf lists other changes. If they are harmless, the sides are proved alike.
	AlikeIf []string `json:"alike_if,omitempty"`
	// Suspect is a difference that was seen but could not be confirmed.
	Suspect *Counterexample `json:"suspect,omitempty"`
}
