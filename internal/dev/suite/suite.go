// Package suite asks questions with known answers as a user would: from a fresh module, through package pequodtest.
//
// A suite is a folder in the form that testdata/suites/README.md describes.
package suite

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/pequod-go/pequod/internal/claim/difference"
)

// The verdicts that a case can want or get.
const (
	Proved  = "proved"
	Refuted = "refuted"
	Unknown = "unknown"
	Error   = "error" // Check returned an error, Pequod found a fault in itself, or the process died
)

// A Case is one question and its known answer.
type Case struct {
	Name       string   `json:"name"`
	Law        []string `json:"law"` // a constructor of pequodtest, then its arguments
	Pre        string   `json:"pre,omitempty"`
	Post       string   `json:"post,omitempty"`
	NoOverflow bool     `json:"noOverflow,omitempty"`
	Ignore     string   `json:"ignore,omitempty"` // kinds of difference, as -ignore takes them
	Want       string   `json:"want"`
	Witness    string   `json:"witness,omitempty"`
	Seconds    int      `json:"seconds,omitempty"` // if not zero, the most time that it is given until it is recorded as decided
	Kind       string   `json:"kind"`

	Expected Expected `json:"-"`
}

// Limit is the time limit of c, where cases in general get timeout.
func (c Case) Limit(timeout time.Duration) time.Duration {
	if c.Seconds > 0 && c.Expected.Verdict != c.Want {
		return min(timeout, time.Duration(c.Seconds)*time.Second)
	}
	return timeout
}

// Ignored is the value of Spec.Ignore for c.
func (c Case) Ignored() (uint, error) {
	var kinds difference.Kinds
	if c.Ignore == "" {
		return 0, nil
	}
	err := kinds.Set(c.Ignore)
	return uint(kinds), err
}

// A Suite is a folder of code and the questions about it.
type Suite struct {
	Dir   string
	Cases []Case
}

// Load reads the suite in dir.
func Load(dir string) (Suite, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return Suite{}, err
	}
	path := filepath.Join(dir, "cases.json")
	text, err := os.ReadFile(path)
	if err != nil {
		return Suite{}, fmt.Errorf("a suite is a folder with cases.json in it: %w", err)
	}
	s := Suite{Dir: dir}
	if err := json.Unmarshal(text, &s.Cases); err != nil {
		return Suite{}, fmt.Errorf("%s: %w", path, err)
	}
	named := map[string]bool{}
	for _, c := range s.Cases {
		if named[c.Name] {
			return Suite{}, fmt.Errorf("%s: two cases are named %q: rename one", path, c.Name)
		}
		named[c.Name] = true
		if len(c.Law) < 2 || c.Want != Proved && c.Want != Refuted {
			return Suite{}, fmt.Errorf(`%s: case %q needs a law with arguments, and "proved" or "refuted" as want`, path, c.Name)
		}
	}
	return s, s.readRecord()
}

// Name is the last element of the suite's folder.
func (s Suite) Name() string { return filepath.Base(s.Dir) }

// Select keeps the cases whose name matches and whose kind is one of kinds, if there are any.
func (s Suite) Select(name *regexp.Regexp, kinds ...string) Suite {
	s.Cases = slices.DeleteFunc(slices.Clone(s.Cases), func(c Case) bool {
		return !name.MatchString(c.Name) || len(kinds) > 0 && !slices.Contains(kinds, c.Kind)
	})
	return s
}

// Quick is s with only the cases that are recorded as quickly decided.
func (s Suite) Quick() Suite {
	s.Cases = slices.DeleteFunc(slices.Clone(s.Cases), func(c Case) bool { return c.Expected.Pace != Quick })
	return s
}

// Unequal is s with only the cases that the prover must not accept. Those of the kind
// "termination" are left out: their sides agree wherever both end, which is all that it shows.
func (s Suite) Unequal() Suite {
	s.Cases = slices.DeleteFunc(slices.Clone(s.Cases), func(c Case) bool { return c.Want != Refuted || c.Kind == "termination" })
	return s
}

// Sources lists the suite's files in one language, "go" or "java".
func (s Suite) Sources(language string) []string {
	entries, _ := os.ReadDir(filepath.Join(s.Dir, language)) // a suite need not have both languages
	var paths []string
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == "."+language {
			paths = append(paths, filepath.Join(s.Dir, language, entry.Name()))
		}
	}
	return paths
}

// Find loads suites by their names under testdata/suites or by the paths of their folders. Given none, it loads all.
func Find(ctx context.Context, names ...string) ([]Suite, error) {
	root, err := Root(ctx)
	if err != nil {
		return nil, err
	}
	home := filepath.Join(root, "testdata", "suites")
	if len(names) == 0 {
		entries, err := os.ReadDir(home)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if entry.IsDir() {
				names = append(names, entry.Name())
			}
		}
	}
	suites := make([]Suite, len(names))
	for i, name := range names {
		if filepath.Base(name) == name {
			name = filepath.Join(home, name)
		}
		if suites[i], err = Load(name); err != nil {
			return nil, err
		}
	}
	return suites, nil
}
