package names

import (
	"cmp"
	"slices"
	"strings"
)

const mostSuggestions = 3

// Nearest returns the few of known that a user who wrote wrong most likely meant, best first.
func Nearest(wrong string, known []string) []string {
	type scored struct {
		name     string
		distance int
	}
	var near []scored
	for _, name := range slices.Compact(slices.Sorted(slices.Values(known))) {
		if d := distance(wrong, name); name != wrong && d <= max(2, len(wrong)/3) && d < len(wrong) {
			near = append(near, scored{name, d})
		}
	}
	slices.SortStableFunc(near, func(a, b scored) int { return cmp.Compare(a.distance, b.distance) })
	var best []string
	for _, s := range near[:min(len(near), mostSuggestions)] {
		if s.distance <= near[0].distance+1 {
			best = append(best, s.name)
		}
	}
	return best
}

// DidYouMean words a suggestion to end an error with, or gives "" if there is none.
func DidYouMean(wrong string, known []string) string {
	if near := Nearest(wrong, known); len(near) > 0 {
		return "; did you mean " + strings.Join(near, " or ") + "?"
	}
	return ""
}

// distance counts the edits from wrong to name, or to name less some qualifiers, which cost one. Case is free.
func distance(wrong, name string) int {
	wrong, name = strings.ToLower(wrong), strings.ToLower(name)
	best := edits([]rune(wrong), []rune(name))
	for _, rest, ok := strings.Cut(name, "."); ok; _, rest, ok = strings.Cut(rest, ".") {
		best = min(best, 1+edits([]rune(wrong), []rune(rest)))
	}
	return best
}

// edits is the Levenshtein distance.
func edits(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			replace := diagonal
			if a[i] != b[j] {
				replace++
			}
			diagonal, row[j+1] = row[j+1], min(replace, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
