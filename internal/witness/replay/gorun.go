package replay

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/sys/scratch"
	wire "github.com/pequod-go/pequod/internal/witness/replay/godriver"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// runGo builds one binary for all the jobs, and starts it afresh for each.
func runGo(ctx context.Context, build *GoBuild, jobs []*job) error {
	folder, err := scratch.New()
	if err != nil {
		return err
	}
	defer folder.Close()
	folder.Env = build.Env
	module := &goModule{ctx: ctx, build: build, folder: folder, packages: map[string]*goPackage{}}
	links, err := newGlue(module, jobs[0].Func.Package)
	if err != nil {
		return err
	}
	requests := make([]wire.Node, len(jobs))
	for i, j := range jobs {
		requests[i] = goEncoder{j, links}.encode()
	}
	binary, err := links.compile()
	if err != nil {
		return err
	}
	for i, j := range jobs {
		if err := j.runGoDriver(ctx, folder, binary, requests[i]); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) runGoDriver(ctx context.Context, folder *scratch.Folder, binary string, request wire.Node) error {
	answer, err := exchange(ctx, folder, request, j.Limit, binary)
	switch {
	case err != nil && isExhaustion(err):
		j.result.Endless = true
		return nil
	case err != nil:
		return err
	}
	var types []wire.Node
	if len(answer.Kids) > 0 {
		types = answer.Kids[2].Kids
	}
	return j.accept(answer, newGoDialect(types, j.knownTypes()))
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

func (e goEncoder) encode() wire.Node {
	request := e.request(e.object, e.reference)
	request.Num = uint64(e.glue.function(e.Func, e.program.Procs[e.Func.Proc].Signature))
	request.Kids = append(request.Kids, e.safeErrors())
	// An object that is first met through a pointer to one of its parts needs its type by name.
	forEachReference(request, func(ref wire.Node) {
		if object := &request.Kids[1].Kids[ref.Num]; object.Tag == wire.Cells && len(ref.Kids) > 3 {
			object.Kids[0] = wire.Number(e.glue.typeIndex(e.objects[ref.Num].Type))
		}
	})
	return request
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
func (e goEncoder) safeErrors() wire.Node {
	ids := wire.ListOf()
	for _, p := range e.program.Procs {
		s := p.Signature
		if s != nil && s.Receiver && p.Outside == nil && methodName(p) == "Error" && Safe(e.program, p.Name) == nil {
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
