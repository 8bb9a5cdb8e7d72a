package replay

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/sys/scratch"
	wire "github.com/pequod-go/pequod/internal/witness/replay/godriver"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// jvmFlags favour a quick start. Without perf data, the JVM leaves nothing in the system's temporary folder.
var jvmFlags = []string{"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-Xshare:auto", "-Xmx1g"}

// runJVM makes all the calls in one JVM.
func runJVM(ctx context.Context, jobs []*job) error {
	classPath, requests, limit := wire.ListOf(), wire.ListOf(), time.Duration(0)
	for _, entry := range jobs[0].Func.ClassPath {
		entry, err := filepath.Abs(entry)
		if err != nil {
			return err
		}
		classPath.Kids = append(classPath.Kids, text(entry))
	}
	var sent []*job
	for _, j := range jobs {
		e := &jvmEncoder{job: j}
		request := j.request(e.object, e.reference)
		if e.err != nil {
			j.result.Err = e.err
			continue
		}
		sent = append(sent, j)
		request.Kids = append(request.Kids, text(j.Func.Package), text(j.Func.Member), text(j.Func.Descriptor))
		requests.Kids, limit = append(requests.Kids, request), limit+j.Limit
	}
	if len(sent) == 0 {
		return nil
	}
	folder, err := scratch.New()
	if err != nil {
		return err
	}
	defer folder.Close()
	command, err := jvmCommand(ctx, folder)
	if err != nil {
		return err
	}
	answers, err := exchange(ctx, folder, wire.ListOf(classPath, requests), limit, command...)
	if err != nil {
		return err
	}
	for i, j := range sent {
		if err := j.accept(answers.Kids[i], newJVMDialect(j.knownTypes())); err != nil {
			j.result.Err = err
		} else if !j.result.Endless {
			j.result.Outcome.Calls = append(j.result.Outcome.Calls, printed(answers.Kids[i].Kids[2])...)
		}
	}
	return nil
}

// printed gives all that a call wrote to each standard stream as one call of print.
func printed(texts wire.Node) (calls []value.Call) {
	class := &ir.Type{Kind: ir.JavaObjectType, ID: "java.lang.String", Name: "String", Java: ir.JavaString, Closed: true}
	for i, name := range []string{"System.out.print", "System.err.print"} {
		if text := texts.Kids[i].Text; text != "" {
			s := &value.Object{Kind: value.String, Type: class, Chars: utf16.Encode([]rune(text))}
			calls = append(calls, value.Call{Callee: name, Name: name, Args: []value.Value{{Type: class, Object: s}}})
		}
	}
	return calls
}

type jvmEncoder struct {
	*job
	err error
}

func (e *jvmEncoder) reference(v value.Value) wire.Node {
	switch o := v.Object; {
	case e.isConstant(o):
		return wire.Node{Tag: wire.Constant, Text: o.Name}
	case o.Kind == value.Cells && v.Len != len(o.Items): // in a port
		e.err = fmt.Errorf("no JVM array is a part of another, as this %s is", v.Type.Name)
	}
	return wire.Node{Tag: wire.Ref, Num: uint64(e.index[v.Object])}
}

func (e *jvmEncoder) object(o *value.Object) wire.Node {
	parts := encoder{e.reference}
	switch {
	case e.isGlobal(o) && strings.Contains(o.Name, "/"), e.isConstant(o):
		return wire.Node{Tag: wire.Opaque} // a Go variable in a port, or what references spell out
	case e.isGlobal(o):
		return wire.Node{Tag: wire.Global, Text: o.Name, Kids: parts.values(o.Items)}
	case o.Kind == value.Cells: // in a port: the array takes its class from the place that refers to it
		return wire.Node{Tag: wire.Array, Kids: parts.values(o.Items)}
	case o.Kind == value.Array:
		return wire.Node{Tag: wire.Array, Text: className(o.Type), Kids: parts.values(o.Items)}
	case o.Kind == value.Instance:
		n := wire.Node{Tag: wire.Instance, Text: o.Type.ID}
		for i, f := range o.Type.Fields {
			n.Kids = append(n.Kids, wire.Node{Tag: wire.List, Text: f.Owner + "." + f.Name, Kids: parts.values(o.Items[i : i+1])})
		}
		return n
	case o.Kind == value.Stub:
		return e.stub(o.Type)
	}
	return e.immutable(o)
}

func (e *jvmEncoder) immutable(o *value.Object) wire.Node {
	switch o.Kind {
	case value.String:
		n := wire.Node{Tag: wire.String}
		for _, c := range o.Chars {
			n.Kids = append(n.Kids, wire.Number(int(c)))
		}
		if o.Interned {
			n.Text = "interned"
		}
		return n
	case value.Boxed:
		kids := []wire.Node{{Tag: wire.Bits, Num: o.Items[0].Bits}, {Tag: wire.Bits, Num: ir.BoolValue(o.Interned).Bits}}
		return wire.Node{Tag: wire.Box, Text: o.Type.ID, Kids: kids}
	case value.Enum:
		return wire.Node{Tag: wire.Enum, Text: o.Type.ID, Kids: numbers(o.Ordinal)}
	default:
		e.err = fmt.Errorf("a value of type %s cannot be built", o.Type.Name)
		return wire.Node{}
	}
}

// stub names each script's method as the driver will: its name, and the classes of its parameters.
func (e *jvmEncoder) stub(t *ir.Type) wire.Node {
	n := wire.Node{Tag: wire.Stub, Text: t.ID}
	for i, p := range e.stubs {
		key := []string{methodName(p)}
		for _, param := range p.Signature.Params[1:] {
			key = append(key, className(param.Type))
		}
		n.Kids = append(n.Kids, wire.Node{Tag: wire.Bits, Num: uint64(i), Text: strings.Join(key, " ")})
	}
	return n
}
