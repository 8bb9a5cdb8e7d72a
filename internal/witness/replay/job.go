package replay

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/pequod-go/pequod/internal/ir"
	wire "github.com/pequod-go/pequod/internal/witness/replay/godriver"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// A job is one call on its way to a driver and back.
type job struct {
	Call
	*facts
	hazard   error           // why the function is not Safe
	stubs    []*ir.Proc      // the callees that scripts answer; messages give indices into this
	objects  []*value.Object // of the input; likewise
	index    map[*value.Object]int
	encoded  wire.Node // the request, for the Go driver
	answered bool
	result   Result
}

var errLiveVariables = errors.New("its variables might lead to files, processes or the network")

// facts are what the jobs of one program share.
type facts struct {
	program    *ir.Program
	hazards    map[string]error      // by procedure
	stubsOf    map[string][]*ir.Proc // likewise
	safeErrors func() wire.Node
}

func newFacts(program *ir.Program) *facts {
	return &facts{
		program: program, hazards: map[string]error{}, stubsOf: map[string][]*ir.Proc{},
		safeErrors: sync.OnceValue(func() wire.Node { return safeErrors(program) }),
	}
}

func (f *facts) learn(proc string) {
	if _, known := f.hazards[proc]; known {
		return
	}
	f.hazards[proc] = Safe(f.program, proc)
	for _, p := range f.program.Reachable(proc) {
		if isStub(p) && p.Signature != nil && len(p.Signature.Params) > 0 {
			f.stubsOf[proc] = append(f.stubsOf[proc], p)
		}
	}
}

func newJob(f *facts, call Call) *job {
	f.learn(call.Func.Proc)
	j := &job{Call: call, facts: f, hazard: f.hazards[call.Func.Proc], stubs: f.stubsOf[call.Func.Proc], index: map[*value.Object]int{}}
	if call.InitialGlobals {
		j.hazard = cmp.Or(j.hazard, errLiveVariables)
	}
	// A global that the input leaves out is zero in the model. Left as it is, it could hold a real file.
	j.Input.Globals = slices.Clone(j.Input.Globals)
	for _, g := range f.program.Globals {
		if !call.InitialGlobals && !slices.ContainsFunc(j.Input.Globals, func(given value.Global) bool { return given.Name == g.Name }) {
			j.Input.Globals = append(j.Input.Globals, zeroGlobal(g))
		}
	}
	for _, g := range j.Input.Globals {
		j.enrol(value.Value{Object: g.Home})
	}
	j.enrol(j.Input.Args...)
	for _, s := range j.Input.Script {
		for _, reply := range s.Replies {
			j.enrol(reply.Results...)
		}
	}
	return j
}

func zeroGlobal(g ir.Global) value.Global {
	home := &value.Object{Kind: value.Cells, Type: g.Type, Name: g.Name, Items: []value.Value{value.Zero(g.Type)}}
	if g.Type.Kind == ir.ArrayType {
		home.Items = home.Items[0].Items
	}
	return value.Global{Name: g.Name, Type: g.Type, Home: home}
}

// enrol numbers the objects that values reach.
func (j *job) enrol(values ...value.Value) {
	for _, v := range values {
		j.enrol(v.Items...)
		if _, known := j.index[v.Object]; known || v.Object == nil {
			continue
		}
		j.index[v.Object] = len(j.objects)
		j.objects = append(j.objects, v.Object)
		if !j.isConstant(v.Object) {
			j.enrol(v.Object.Keys...)
			j.enrol(v.Object.Items...)
		}
	}
}

func (j *job) isGlobal(o *value.Object) bool {
	return slices.ContainsFunc(j.Input.Globals, func(g value.Global) bool { return g.Home == o })
}

// isConstant reports whether o is one that the program's initialisation makes, such as a sentinel error.
func (j *job) isConstant(o *value.Object) bool {
	return o.Name != "" && o.Kind != value.Stub && o.Kind != value.Enum && !j.isGlobal(o)
}

// request is the message that asks a driver for the call. The drivers differ in how objects and references are written.
func (j *job) request(object func(*value.Object) wire.Node, reference func(value.Value) wire.Node) wire.Node {
	e := encoder{reference}
	objects := make([]wire.Node, len(j.objects))
	for i, o := range j.objects {
		objects[i] = object(o)
	}
	scripts := make([]wire.Node, len(j.stubs))
	for i, p := range j.stubs {
		scripts[i] = e.script(j.replies(p), j.Input.Args)
	}
	limit := wire.Node{Tag: wire.Bits, Num: uint64(j.Limit)}
	return wire.ListOf(limit, wire.ListOf(objects...), wire.ListOf(e.values(j.Input.Args)...), wire.ListOf(scripts...))
}

func (j *job) replies(callee *ir.Proc) []value.Reply {
	for _, s := range j.Input.Script {
		if s.Callee == callee.Name {
			return s.Replies
		}
	}
	return nil
}

// methodName is the name of the method that a stub procedure stands for.
func methodName(p *ir.Proc) string {
	name := p.Signature.Name
	if p.Signature.JVM {
		name, _, _ = strings.Cut(name, "(")
	}
	return name[strings.LastIndex(name, ".")+1:]
}

type encoder struct {
	reference func(value.Value) wire.Node
}

func (e encoder) value(v value.Value) wire.Node {
	switch {
	case v.Object != nil:
		return e.reference(v)
	case v.Type.Kind == ir.ScalarType:
		return wire.Node{Tag: wire.Bits, Num: v.Bits}
	case v.Type.Kind == ir.StringType:
		return text(v.Text)
	case len(v.Items) > 0:
		return wire.Node{Tag: wire.List, Text: fieldNames(v.Type), Kids: e.values(v.Items)}
	}
	return wire.Node{Tag: wire.Nil}
}

// fieldNames lets a driver tell whether it has the same version of a struct.
func fieldNames(t *ir.Type) string {
	var names strings.Builder
	for _, f := range t.Fields {
		names.WriteString(f.Name + " ")
	}
	return names.String()
}

func (e encoder) values(values []value.Value) []wire.Node {
	nodes := make([]wire.Node, len(values))
	for i, v := range values {
		nodes[i] = e.value(v)
	}
	return nodes
}

func (e encoder) script(replies []value.Reply, args []value.Value) wire.Node {
	script := wire.ListOf()
	for _, reply := range replies {
		writes := wire.ListOf()
		for _, w := range reply.Writes {
			kids := append([]wire.Node{e.value(w.Value)}, numbers(w.Path...)...)
			switch {
			case w.Captured == nil:
				writes.Kids = append(writes.Kids, wire.Node{Tag: wire.List, Num: uint64(w.Arg), Kids: kids})
			case w.Arg < len(args) && args[w.Arg].Type.ID == w.Captured.ID:
				writes.Kids = append(writes.Kids, wire.Node{Tag: wire.Captured, Num: uint64(w.Arg), Kids: kids})
			}
		}
		n := wire.ListOf(wire.ListOf(e.values(reply.Results)...), writes)
		if reply.Panics {
			n.Text = value.StubPanic
		}
		script.Kids = append(script.Kids, n)
	}
	return script
}

func text(s string) wire.Node { return wire.Node{Tag: wire.Text, Text: s} }

func numbers(ns ...int) []wire.Node {
	nodes := make([]wire.Node, len(ns))
	for i, n := range ns {
		nodes[i] = wire.Number(n)
	}
	return nodes
}
