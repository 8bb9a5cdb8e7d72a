// Package env is the one place that reads Pequod's environment variables.
package env

import (
	"fmt"
	"os"
	"time"
)

// A Variable is the name of one. It is read when it is needed, so that a test can set it.
type Variable string

// The settings for users.
const (
	Z3       Variable = "PEQUOD_Z3"        // the solver's path
	Cache    Variable = "PEQUOD_CACHE"     // a folder for proofs, or "off"
	Timeout  Variable = "PEQUOD_TIMEOUT"   // the default time limit
	Audit    Variable = "PEQUOD_AUDIT"     // run samples on the compiled code after each proof
	OnlyWhen Variable = "PEQUOD_ONLY_WHEN" // "off" saves the search for the condition of a refutation
	JavaHome Variable = "JAVA_HOME"
)

// The settings for work on Pequod itself.
const (
	Dump     Variable = "PEQUOD_DUMP"      // print each linked program
	Trace    Variable = "PEQUOD_TRACE"     // print the steps of the search
	SMTTrace Variable = "PEQUOD_SMT_TRACE" // a folder for the solver's queries
	Search   Variable = "PEQUOD_SEARCH"    // one source of invariants, so that it can be measured alone
)

// What the surroundings say of themselves.
const (
	GoArch          Variable = "GOARCH"
	Terminal        Variable = "TERM"
	GitHubActions   Variable = "GITHUB_ACTIONS"
	GitHubWorkspace Variable = "GITHUB_WORKSPACE"
)

// Get gives the value of v, which is empty if it is not set.
func (v Variable) Get() string { return os.Getenv(string(v)) }

// On reports whether v is set to anything but a word for no.
func (v Variable) On() bool {
	switch v.Get() {
	case "", "0", "false", "off":
		return false
	}
	return true
}

// Duration reads v as a positive length of time. It gives zero if v is not set.
func (v Variable) Duration() (time.Duration, error) {
	text := v.Get()
	if text == "" {
		return 0, nil
	}
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return 0, fmt.Errorf("%s is %q: set it to a duration such as 45s or 2m", v, text)
	}
	return d, nil
}
