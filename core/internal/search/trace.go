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
		a.log("%s %q", event, filter(before, func(t *ir.Term) bool { return !slices.Contains(after, t) }))
	}
}

func (a *attempt) dump(stage string) {
	if !tracing {
		return
	}
	a.log("%s, with %d nodes and %d runs", stage, len(a.nodes), len(a.runs))
	for _, n := range filter(a.nodes[1:], func(*node) bool { return stage != "failed" }) {
		a.log("  node %d %v from %v of node %d, %d samples", n.id, n.calls, n.entry, n.parent.id, len(n.samples))
		var edges, post []string
		for _, e := range filter(n.edges, func(e *edge) bool { return e.when != ir.False }) {
			edges = append(edges, fmt.Sprint(e.sites, "->", e.target.id))
		}
		for _, claim := range n.post.claims() {
			post = append(post, n.readable(claim).String())
		}
		a.log("    edges %v", edges)
		a.log("    pre  %q", n.pre.claims())
		a.log("    post %q", post)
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
