package search

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// An alignment says how the rounds of several loops line up. Each slice has an element for each loop.
type alignment struct {
	offsets   []int   // rounds taken before the loops are in step
	strides   [][]int // rounds in one step; there are several choices only if key is set
	lookahead []int   // rounds to unfold so that one loop can be seen to end when another does
	alone     []int   // rounds to unfold where a loop is entered without the others

	enterTogether bool
	runsOn        bool // some loop goes on for long after another has ended
	key           *meeting
}

// A meeting says that two loops with uneven steps are in step when two of their parameters are a gap apart.
type meeting struct {
	params [2]int
	gap    int64
}

func (plan alignment) inStep(n *node, sites []int) *ir.Term {
	if plan.key == nil {
		return ir.True
	}
	x, y := n.grid.Sites[sites[0]].Call.Args[plan.key.params[0]], n.grid.Sites[sites[1]].Call.Args[plan.key.params[1]]
	return ir.Eq(x, ir.Add(y, ir.Int(y.Sort, plan.key.gap)))
}

// A history is the rounds of one call of a loop. Each holds the parameters, then what the round reads.
type history [][]ir.Value

func (h history) made() bool { return len(h) > 0 }

const longestHistory = 48

func (a *attempt) loop(name string) *member {
	if a.loops[name] == nil {
		proc := a.program.Procs[name]
		a.loops[name] = newMember(proc, ir.Call(name, proc.Params...))
	}
	return a.loops[name]
}

func (m *member) columns() []*ir.Term {
	return slices.Concat(m.variables, filter(m.readings(6), func(t *ir.Term) bool { return m.changes(t) && t.Sort.IsScalar() && isRead(t) }))
}

type historyKey struct {
	node *node
	site int
	when *ir.Term
}

// histories runs the call at a site in each of the node's first samples.
func (a *attempt) histories(n *node, site int, when *ir.Term) []history {
	const mostHistories = 80
	key := historyKey{n, site, when}
	if known, ok := a.traced[key]; ok && len(known) == min(len(n.samples), mostHistories) {
		return known
	}
	at := n.grid.Sites[site]
	loop := a.loop(at.Call.Name)
	columns := loop.columns()
	histories := make([]history, min(len(n.samples), mostHistories))
	for i := range histories {
		if s := n.samples[i*len(n.samples)/len(histories)]; s.holds(ir.And(at.Guard, when)) {
			histories[i] = loop.history(s, at.Call.Args, columns)
		}
	}
	a.traced[key] = histories
	return histories
}

func (m *member) history(s *sample, args, columns []*ir.Term) history {
	var h history
	for len(h) < longestHistory {
		values, err := s.EvalAll(args)
		if err != nil {
			break
		}
		s = newSample(s.run, nil, m.variables, values)
		row := make([]ir.Value, len(columns))
		for k, column := range columns {
			row[k], _ = s.value(column)
		}
		if h = append(h, row); len(m.recursive) == 0 || !s.holds(m.recursive[0].Guard) {
			break
		}
		args = m.recursive[0].Term.Args
	}
	return h
}

// A track is a loop with its histories.
type track struct {
	*member
	columns   []*ir.Term
	histories []history
}

// align lines up each loop of a group with the first, as the samples suggest; without samples, in lockstep.
func (a *attempt) align(n *node, group []int, when *ir.Term) alignment {
	size := len(group)
	if a.Grouping == relays && size == 3 {
		plan := a.align(n, group[:2], when)
		return alignment{
			offsets: append(plan.offsets, 0), strides: [][]int{append(plan.strides[0], 0)},
			lookahead: append(plan.lookahead, 0), alone: append(plan.alone, 1),
		}
	}
	plan := alignment{offsets: make([]int, size), strides: [][]int{slices.Repeat([]int{1}, size)}, enterTogether: true}
	tracks := make([]track, size)
	chains := true
	for j, site := range group {
		loop := a.loop(n.grid.Sites[site].Call.Name)
		tracks[j] = track{loop, loop.columns(), a.histories(n, site, when)}
		chains = chains && loop.isChain()
		plan.enterTogether = plan.enterTogether && n.grid.Sites[site].Guard == n.grid.Sites[group[0]].Guard
	}
	if chains && size == 2 && !a.InLockstep {
		x, y := tracks[0], tracks[1]
		strides, even := bestStrides(x, y)
		plan.strides[0] = strides
		if key, choices := unevenSteps(x, y); key != nil && (!even || strides[0] == strides[1]) {
			plan.key, plan.strides = key, choices
		} else {
			plan.offsets = bestOffsets(x, y, strides)
		}
		plan.enterTogether = plan.enterTogether && slices.Max(plan.offsets) == 0
	}
	if plan.measureTails(tracks); size == 1 || a.Detail == plain {
		plan.lookahead = slices.Clone(plan.strides[len(plan.strides)-1])
	}
	plan.enterTogether = plan.enterTogether || a.Detail == plain
	return plan
}

// eachPair visits the samples in which both loops ran to their end.
func eachPair(x, y track, visit func(h, k history)) {
	for i, h := range x.histories {
		if k := y.histories[i]; h.made() && k.made() && max(len(h), len(k)) < longestHistory {
			visit(h, k)
		}
	}
}

// bestStrides finds the ratio of the loops' lengths, and says whether it is the same in every sample.
func bestStrides(x, y track) (best []int, even bool) {
	bestSpread := 0.0
	for _, strides := range [][]int{{1, 1}, {2, 1}, {1, 2}, {3, 1}, {1, 3}, {4, 1}, {1, 4}, {8, 1}, {1, 8}, {3, 2}, {2, 3}} {
		var gaps []float64
		shorter := 0
		eachPair(x, y, func(h, k history) {
			shorter = max(shorter, min(len(h), len(k)))
			gaps = append(gaps, float64(len(h))/float64(strides[0])-float64(len(k))/float64(strides[1]))
		})
		if shorter < 2 {
			return strides, true
		}
		spread := slices.Max(gaps) - slices.Min(gaps)
		if best == nil || bestSpread > 1.5 && spread <= 1.5 || best[0] != best[1] && spread < bestSpread {
			best, bestSpread = strides, spread
		}
	}
	return best, bestSpread <= 1.5
}

// bestOffsets finds how many rounds to peel so that most of what the loops compute and read agrees.
func bestOffsets(x, y track, strides []int) []int {
	best, bestScore := []int{0, 0}, 0.0
	for i, offsets := range [][]int{{0, 0}, {1, 0}, {0, 1}, {2, 0}, {0, 2}, {1, 1}, {3, 0}, {0, 3}} {
		var xs, ys history
		eachPair(x, y, func(h, k history) {
			for p, q := offsets[0], offsets[1]; p < len(h) && q < len(k); p, q = p+strides[0], q+strides[1] {
				xs, ys = append(xs, h[p]), append(ys, k[q])
			}
		})
		const enoughRows, peelingCost = 8, 0.25
		score := agreement(x, y, xs, ys) - peelingCost*float64(offsets[0]+offsets[1])
		if i == 0 || len(xs) >= enoughRows && score > bestScore {
			best, bestScore = offsets, score
		}
	}
	return best
}

// agreement counts the varying columns of x that keep a fixed distance from one of y.
func agreement(x, y track, xs, ys history) (score float64) {
	for p, column := range x.columns {
		varies := slices.ContainsFunc(xs, func(row []ir.Value) bool { return !row[p].Equal(xs[0][p]) })
		for q, other := range y.columns {
			if varies && x.changes(column) && y.changes(other) && keepsDistance(column.Sort, other.Sort, xs, ys, p, q) {
				score++
				break
			}
		}
	}
	return score
}

func keepsDistance(first, second *ir.Sort, xs, ys history, p, q int) bool {
	integers := first.IsInt() && second.IsInt()
	if !integers && first != second {
		return false
	}
	narrower := first
	if second.Width < first.Width {
		narrower = second
	}
	for i := range xs {
		if integers && narrower.Wrap(xs[i][p].Bits-ys[i][q].Bits) != narrower.Wrap(xs[0][p].Bits-ys[0][q].Bits) ||
			!integers && !xs[i][p].Equal(ys[i][q]) {
			return false
		}
	}
	return true
}

// unevenSteps looks for a counter of one loop that visits some of the values of the other's, as when runes meet bytes.
func unevenSteps(x, y track) (*meeting, [][]int) {
	for p, first := range x.variables {
		for q, second := range y.variables {
			if !isInt(first) || first.Sort != second.Sort || !x.changes(first) || !y.changes(second) {
				continue
			}
			if gap, longest := skips(x, y, p, q); longest > 0 {
				return &meeting{[2]int{p, q}, gap}, stepChoices(1, longest)
			}
			if gap, longest := skips(y, x, q, p); longest > 0 {
				return &meeting{[2]int{p, q}, -gap}, stepChoices(0, longest)
			}
		}
	}
	return nil, nil
}

func stepChoices(dense, longest int) [][]int {
	var choices [][]int
	for rounds := 1; rounds <= longest; rounds++ {
		strides := []int{1, 1}
		strides[dense] = rounds
		choices = append(choices, strides)
	}
	return choices
}

// skips gives the most rounds to allow the dense loop for one of the sparse, or 0 if their counters do not behave so.
func skips(sparse, dense track, p, q int) (gap int64, longest int) {
	const mostSkipped = 4
	fits, first := true, true
	lengths := map[int64]bool{}
	eachPair(sparse, dense, func(h, k history) {
		start := h[0][p].Int() - k[0][q].Int()
		if first {
			gap, first = start, false
		}
		fits = fits && start == gap && (len(k) < 2 || k[len(k)-1][q].Int()-k[0][q].Int() == int64(len(k)-1))
		for i := 1; i < len(h); i++ {
			step := h[i][p].Int() - h[i-1][p].Int()
			lengths[step] = true
			fits = fits && 1 <= step && step <= mostSkipped && h[i][p].Int()-gap <= k[len(k)-1][q].Int()+1
		}
	})
	if !fits || len(lengths) < 2 {
		return 0, 0
	}
	return gap, mostSkipped
}

// measureTails sees how far each loop runs on when another has ended, or was never entered.
func (plan *alignment) measureTails(tracks []track) {
	const longestTail = 4
	strides := plan.strides[len(plan.strides)-1]
	for j, t := range tracks {
		lookahead, alone := strides[j]+1, plan.offsets[j]+1
		for i, h := range t.histories {
			steps := longestHistory
			for k, other := range tracks {
				steps = min(steps, (len(other.histories[i])-plan.offsets[k]+strides[k]-1)/strides[k])
			}
			if steps <= 0 {
				alone = max(alone, len(h))
			} else if plan.key == nil {
				lookahead = max(lookahead, len(h)-plan.offsets[j]-(steps-1)*strides[j])
			}
		}
		if lookahead > 2*strides[j]+2 {
			lookahead, plan.runsOn = strides[j]+1, len(tracks) == 2
		}
		if alone > plan.offsets[j]+strides[j]+longestTail || !t.isChain() {
			alone = plan.offsets[j] + 1
		}
		plan.lookahead, plan.alone = append(plan.lookahead, lookahead), append(plan.alone, alone)
	}
}
