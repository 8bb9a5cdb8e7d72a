package replay

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/sys/scratch"
	wire "github.com/pequod-go/pequod/internal/witness/replay/godriver"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// driverEnv keeps the libraries from reading the files that the sandbox would stop them at: the time zone, and the number of cores.
var driverEnv = []string{"TZ=UTC", "MALLOC_ARENA_MAX=1"}

// errStopped is for a call that the sandbox ended.
var errStopped = errors.New("it was stopped as it reached for files, processes or the network")

// run gives each process of the driver at most perProcess jobs.
func (d *goDriver) run(ctx context.Context, jobs []*job, perProcess int) error {
	binary, err := d.prepare(ctx, jobs)
	if err != nil {
		return err
	}
	folder, err := scratch.New()
	if err != nil {
		return err
	}
	defer folder.Close()
	folder.Env = driverEnv
	pending := slices.DeleteFunc(slices.Clone(jobs), func(j *job) bool { return j.result.Err != nil })
	// A survey gives up on a function that often fails or hangs.
	const mostWasted = time.Second / 2
	for wasted := time.Duration(0); len(pending) > 0; {
		batch, start := pending[:min(len(pending), perProcess)], time.Now()
		done := runGoProcess(ctx, folder, binary, batch)
		if pending = pending[done:]; done < len(batch) {
			wasted += time.Since(start)
		}
		if ctx.Err() != nil || wasted > mostWasted {
			return cmp.Or(ctx.Err(), errors.New("too many calls failed"))
		}
	}
	return nil
}

// runGoProcess settles some of the jobs, from the first on, and says how many.
func runGoProcess(ctx context.Context, folder *scratch.Folder, binary string, jobs []*job) (done int) {
	requests, limit := wire.ListOf(), time.Duration(0)
	for _, j := range jobs {
		if requests.Kids, limit = append(requests.Kids, j.encoded), limit+j.Limit; j.hazard != nil {
			requests.Num = 1
		}
	}
	answers, err := converse(ctx, folder, requests, limit, binary)
	answers = answers[:min(len(answers), len(jobs))]
	for i, answer := range answers {
		var types []wire.Node
		if len(answer.Kids) > 0 {
			types = answer.Kids[2].Kids
		}
		jobs[i].result.Err = jobs[i].accept(answer, newGoDialect(types, jobs[i].knownTypes()))
	}
	done = len(answers)
	if done == len(jobs) || done > 0 && (answers[done-1].Tag == wire.Failed || answers[done-1].Tag == wire.Endless) {
		return done
	}
	switch last := jobs[done]; {
	case err == nil:
		last.result.Err = errors.New("the call ends the program")
	case isExhaustion(err):
		last.result.Endless, last.answered = true, true
	case strings.Contains(err.Error(), "signal: bad system call"):
		last.result.Err = errStopped
	default:
		last.result.Err = err
	}
	return done + 1
}

// isExhaustion reports whether the Go runtime ended the driver for want of stack or memory.
func isExhaustion(err error) bool {
	return strings.Contains(err.Error(), "fatal error: stack overflow") || strings.Contains(err.Error(), "out of memory")
}

// A goEncoder writes the request of one job, and adds what that needs to the glue.
type goEncoder struct {
	*job
	glue *glue
}

// encodeForGo leaves the glue as it was if the job cannot be written.
func (j *job) encodeForGo(g *glue) {
	restore, before := g.checkpoint(), g.size()
	g.thrifty = j.Effort != AnyBuild
	if j.encoded = (goEncoder{j, g}).encode(); j.Effort == NoBuild && g.size() > before {
		g.fail(errors.New("it would take another build"))
	}
	defer func() { g.thrifty = false }()
	if j.result.Err = g.err; g.err != nil {
		restore()
	}
}

func (e goEncoder) encode() wire.Node {
	request := e.request(e.object, e.reference)
	request.Num = uint64(e.glue.function(e.Func, e.program.Procs[e.Func.Proc].Signature))
	request.Kids = append(request.Kids, e.safeErrors(), e.constants(), e.applications())
	// An object that is first met through a pointer to one of its parts needs its type by name.
	forEachReference(request, func(ref wire.Node) {
		if object := &request.Kids[1].Kids[ref.Num]; object.Tag == wire.Cells && len(ref.Kids) > 3 {
			object.Kids[0] = wire.Number(e.glue.typeIndex(e.objects[ref.Num].Type))
		}
	})
	return request
}

func (e goEncoder) applications() wire.Node {
	list := wire.Node{Tag: wire.List, Num: uint64(e.Func.Repeats)}
	for _, a := range e.Func.Then {
		n := wire.Node{Tag: wire.Nil}
		if a.Method != "" {
			n = wire.Number(e.glue.method(a.Interface, a.Method))
		}
		list.Kids = append(list.Kids, n)
	}
	return list
}

func (e goEncoder) constants() wire.Node {
	list := wire.ListOf()
	for _, name := range e.Constants {
		if variable, declared := e.glue.variable(name); declared {
			list.Kids = append(list.Kids, wire.Node{Tag: wire.Bits, Num: uint64(variable), Text: name})
		}
	}
	return list
}

func forEachReference(n wire.Node, visit func(wire.Node)) {
	if n.Tag == wire.Ref {
		visit(n)
	}
	for _, kid := range n.Kids {
		forEachReference(kid, visit)
	}
}

// safeErrors lists the types whose Error method is part of the program, and safe.
func safeErrors(program *ir.Program) wire.Node {
	ids := wire.ListOf()
	for _, p := range program.Procs {
		s := p.Signature
		if s != nil && s.Receiver && p.Outside == nil && methodName(p) == "Error" && Safe(program, p.Name) == nil {
			ids.Kids = append(ids.Kids, text(s.Params[0].Type.ID), text("*"+s.Params[0].Type.ID))
		}
	}
	return ids
}

func (e goEncoder) reference(v value.Value) wire.Node {
	o := v.Object
	switch {
	case e.isConstant(o) && o.Kind != value.Cells:
		return wire.Node{Tag: wire.Constant, Num: uint64(e.glue.constant(o.Name))}
	case o.Kind == value.Boxed:
		content := encoder{e.reference}.value(o.Items[0])
		return wire.Node{Tag: wire.Boxed, Num: uint64(e.glue.typeIndex(o.Type)), Kids: []wire.Node{content}}
	case o.Kind == value.Array: // in a port
		v.Len, v.Cap, v.Path = len(o.Items), len(o.Items), []int{0}
	}
	return wire.Node{Tag: wire.Ref, Num: uint64(e.index[o]), Kids: append(numbers(v.Len, v.Cap), numbers(v.Path...)...)}
}

func (e goEncoder) object(o *value.Object) wire.Node {
	parts := encoder{e.reference}
	withHead := func(tag byte, head int, items []value.Value) wire.Node {
		return wire.Node{Tag: tag, Kids: append(numbers(head), parts.values(items)...)}
	}
	switch {
	case e.isGlobal(o) && wire.CanSandbox && isBlank(o) && e.glue.isInLibrary(o.Name):
		e.hazard = cmp.Or(e.hazard, errLiveVariables)
		return wire.Node{Tag: wire.Opaque} // it keeps its real value, which no caller can take from it
	case e.isGlobal(o):
		if variable, declared := e.glue.variable(o.Name); declared {
			return withHead(wire.Global, variable, o.Items)
		}
		return wire.Node{Tag: wire.Opaque} // it belongs to the other side
	case e.isConstant(o) && o.Kind == value.Cells:
		return withHead(wire.Table, e.glue.constant(o.Name), nil)
	case e.isConstant(o) || o.Kind == value.Boxed:
		return wire.Node{Tag: wire.Opaque} // references spell these out
	case o.Kind == value.Cells || o.Kind == value.Array:
		return withHead(wire.Cells, 0, o.Items)
	case o.Kind == value.Map:
		var entries []value.Value
		for i, key := range o.Keys {
			entries = append(entries, key, o.Items[i])
		}
		return withHead(wire.Map, 0, entries)
	case o.Kind == value.Stub && o.Type.Kind != ir.ChanType:
		return e.stub(o.Type)
	}
	e.glue.fail(fmt.Errorf("a value of type %s cannot be built", o.Type.Name))
	return wire.Node{}
}

// isBlank reports whether a variable holds its zero value.
func isBlank(home *value.Object) bool {
	return !slices.ContainsFunc(home.Items, func(item value.Value) bool { return !value.Equal(item, value.Zero(item.Type)) })
}

// stub says which script answers each method of t, an interface, or the calls of t, a function type.
func (e goEncoder) stub(t *ir.Type) wire.Node {
	n, methods := wire.Node{Tag: wire.Stub, Kids: numbers(0)}, []ir.Field{{Type: t}}
	if t.Kind == ir.InterfaceType {
		n.Kids, methods = numbers(e.glue.stub(t)), t.Methods
	}
	for _, m := range methods {
		if i := slices.IndexFunc(e.stubs, func(p *ir.Proc) bool { return answers(p, m) }); i >= 0 {
			n.Kids = append(n.Kids, wire.Node{Tag: wire.Bits, Num: uint64(i), Text: m.Name})
		}
	}
	return n
}

// answers reports whether p stands for the calls of a method, or of a function value if that has no name.
func answers(p *ir.Proc, method ir.Field) bool {
	sameType := func(a, b ir.Field) bool { return a.Type.ID == b.Type.ID }
	s, want := p.Signature, method.Type.Signature
	if isFunc := s.Params[0].Type.Kind == ir.FuncType; isFunc != (method.Name == "") || !isFunc && methodName(p) != method.Name {
		return false
	}
	return slices.EqualFunc(s.Params[1:], want.Params, sameType) && slices.EqualFunc(s.Results, want.Results, sameType)
}
