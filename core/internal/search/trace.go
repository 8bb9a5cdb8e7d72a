package search

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/core/internal/trace"
	"github.com/pequod-go/pequod/internal/ir"
)

func (a *attempt) log(format string, args ...any) { trace.Log(a.Name, format, args...) }

func (a *attempt) traceLost(event string, before, after []*ir.Term) {
	if trace.On {
		lost := filter(before, func(t *ir.Term) bool { return !slices.Contains(after, t) })
		for _, n := range a.nodes {
			lost = n.shortened(lost)
		}
		a.log("%s %s", event, a.nodes[0].readable(lost...))
	}
}

func (a *attempt) dump(stage string) {
	if !trace.On {
		return
	}
	a.log("%s, with %d nodes and %d runs", stage, len(a.nodes), len(a.runs))
	for _, n := range filter(a.nodes[1:], func(*node) bool { return stage != "failed" }) {
		a.log("  node %d %v from %v of node %d, %d samples", n.id, n.calls, n.entry, n.parent.id, len(n.samples))
		var edges []string
		for _, e := range filter(n.edges, func(e *edge) bool { return e.when != ir.False }) {
			edges = append(edges, fmt.Sprint(e.sites, "->", e.target.id))
		}
		a.log("    edges %v", edges)
		a.log("    pre  %s", n.readable(n.pre.claims()...))
		a.log("    post %s", n.readable(n.post.claims()...))
	}
}

func (n *node) shortened(claims []*ir.Term) []*ir.Term {
	var short ir.Rewriter
	for j, m := range n.members {
		for i, out := range m.outs {
			short.Bind(out, ir.Var(fmt.Sprintf("out%d.%d", j, i), out.Sort))
		}
	}
	return short.Terms(claims)
}

func (n *node) readable(claims ...*ir.Term) string {
	var lines []string
	for _, claim := range n.shortened(claims) {
		lines = append(lines, fmt.Sprintf("%.100s", claim))
	}
	return strings.Join(lines, "; ")
}
