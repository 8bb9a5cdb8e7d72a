package search

import (
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/pequod-go/pequod/internal/ir"
)

// PEQUOD_TRACE prints the course of the search, for those who work on it.
var (
	tracing    = os.Getenv("PEQUOD_TRACE") != ""
	traceStart = time.Now()
)

func (a *attempt) log(format string, args ...any) {
	if tracing {
		fmt.Fprintf(os.Stderr, "%7.3f %s: %s\n", time.Since(traceStart).Seconds(), a.Name, fmt.Sprintf(format, args...))
	}
}

func (a *attempt) trace(event string, before, after []*ir.Term) {
	if tracing {
		a.log("%s %v", event, filter(before, func(t *ir.Term) bool { return !slices.Contains(after, t) }))
	}
}

func (a *attempt) dump(stage string) {
	if !tracing {
		return
	}
	a.log("%s, with %d nodes and %d runs", stage, len(a.nodes), len(a.runs))
	for _, n := range a.nodes[1:] {
		a.log("  node %d %v from %v of node %d, %d samples", n.id, n.calls, n.entry, n.parent.id, len(n.samples))
		for _, e := range n.edges {
			a.log("    edge to %d at %v when %v", e.target.id, e.sites, e.when)
		}
		for _, claim := range n.pre.claims() {
			a.log("    pre  %v", claim)
		}
		for _, claim := range n.post.claims() {
			a.log("    post %v", n.readable(claim))
		}
	}
}

func (n *node) readable(t *ir.Term) *ir.Term {
	var short ir.Rewriter
	for j, m := range n.members {
		for i, out := range m.outs {
			short.Bind(out, ir.Var(fmt.Sprintf("out%d.%d", j, i), out.Sort))
		}
	}
	return short.Term(t)
}
