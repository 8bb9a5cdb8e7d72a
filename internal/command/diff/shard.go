package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Shard is one of several jobs that share a comparison. The zero Shard is all of it.
type Shard struct{ index, count int }

// Set reads "I/N", where I counts from 1.
func (s *Shard) Set(text string) error {
	before, after, _ := strings.Cut(text, "/")
	index, err := strconv.Atoi(before)
	count, _ := strconv.Atoi(after)
	if err != nil || index < 1 || index > count {
		return fmt.Errorf("write I/N with 1 <= I <= N, as in 2/4")
	}
	*s = Shard{index - 1, count}
	return nil
}

func (s *Shard) String() string {
	if s.count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.index+1, s.count)
}

// share picks this shard's functions. A private function stays with its callers, which may
// have to be decided on its account, so that no function is reported by two shards.
func (s Shard) share(functions []*function, isHelper func(*function) bool) []*function {
	if s.count == 0 {
		return functions
	}
	groups := groupWithCallers(functions, isHelper)
	slices.SortStableFunc(groups, func(a, b []*function) int { return cmp.Compare(len(b), len(a)) })
	loads := make([]int, min(s.count, len(groups)))
	var own []*function
	for _, group := range groups {
		lightest := slices.Index(loads, slices.Min(loads))
		if loads[lightest] += len(group); lightest == s.index {
			own = append(own, group...)
		}
	}
	slices.SortFunc(own, byIndex)
	return own
}

func byIndex(a, b *function) int { return a.index - b.index }

func groupWithCallers(functions []*function, isHelper func(*function) bool) [][]*function {
	leaders := map[*function]*function{}
	var leader func(*function) *function
	leader = func(f *function) *function {
		if leaders[f] != f {
			leaders[f] = leader(leaders[f])
		}
		return leaders[f]
	}
	var visit func(*function)
	visit = func(f *function) {
		if leaders[f] != nil {
			return
		}
		if leaders[f] = f; isHelper(f) || f.Pre != "" {
			for _, user := range f.users {
				visit(user)
				leaders[leader(user)] = leader(f)
			}
		}
	}
	for _, f := range functions {
		visit(f)
	}
	var groups [][]*function
	places := map[*function]int{}
	for _, f := range functions {
		if _, placed := places[leader(f)]; !placed {
			places[leader(f)], groups = len(groups), append(groups, nil)
		}
		groups[places[leader(f)]] = append(groups[places[leader(f)]], f)
	}
	return groups
}
