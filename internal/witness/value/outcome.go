package value

import (
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// decoder reads a memory in which the input's objects are still where the encoding put them.
func (e *Encoding) decoder(m heap) *decoder {
	d := e.space.decoder(m)
	for _, o := range e.objects {
		if o.ID == 0 {
			continue
		}
		ref := e.space.ref(o)
		if d.ids[ref.Hash()] = o; o.Kind == Cells || o.Kind == Array {
			elem := o.Type
			if o.Kind == Array {
				elem = elem.Elem
			}
			d.addSite(&site{view: view{ref, 0, int64(len(o.Items)), elem, false}, old: o})
		}
	}
	return d
}

// current is the state of one of the input's objects.
func (d *decoder) current(o *Object) *Object {
	ref := d.ref(o)
	if o.Kind == Cells {
		return d.objectAt(d.sites[ref.Hash()][0])
	}
	return d.object(o.Type, ref)
}

// Values decodes the first results of a procedure as values of these types, in the memory that it returns.
func (e *Encoding) Values(proc *ir.Proc, types []ir.Field, results []ir.Value) ([]Value, error) {
	m, leaves := e.memory.with(proc.ResultRegions, results)
	d := e.decoder(m)
	values, _ := d.values(types, leaves)
	return values, d.finish()
}

// Outcome decodes what a source-level procedure returned in the recorded run:
// the leaves of values of these types, then its panic, and its regions.
func (r *Recorder) Outcome(proc *ir.Proc, types []ir.Field, results []ir.Value) (Outcome, error) {
	e := r.encoding
	m, leaves := e.memory.with(proc.ResultRegions, results)
	d, out := e.decoder(m), Outcome{Guess: r.guess, Untracked: r.untracked}
	if thrown := leaves[countLeaves(types)]; thrown.IsZero() {
		out.Results, _ = d.values(types, leaves)
	} else {
		out.Panic = d.panicOf(thrown)
		out.Panic.Deliberate = memory.IsFaultOf(thrown.Node().Ctor, ir.Const(ir.Ref, thrown)) != ir.True
		out.Panic.CleanUp = ir.SeqValue([]ir.Value{m[memory.CleanUps], m[memory.LocksHeld]}).Hash()
	}
	out.After, out.Objects = d.after(e)
	var err error
	if out.Calls, err = r.decodeCalls(r.calls, &d.cells); err != nil {
		return Outcome{}, err
	}
	if last := len(out.Calls) - 1; out.Panic != nil && last >= 0 && strings.HasPrefix(out.Calls[last].Callee, "select (") {
		out.Panic.Blocks = out.Panic.Exit
	}
	return out, d.finish()
}

// Unfinished is the outcome of a recorded run that was cut off: the first few of its calls.
func (r *Recorder) Unfinished() Outcome {
	calls, _ := r.decodeCalls(r.calls[:min(len(r.calls), mostUnfinishedCalls)], new(0)) // with too much in them, none is kept
	return Outcome{Unfinished: true, Calls: calls, Guess: r.guess}
}

func (r *Recorder) decodeCalls(made []recorded, cells *int) ([]Call, error) {
	var calls []Call
	for _, call := range made {
		decoded, err := r.encoding.call(call, cells)
		if err != nil {
			return nil, err
		}
		calls = append(calls, decoded)
	}
	return events(calls), nil
}

func (d *decoder) after(e *Encoding) (after Input, objects []*Object) {
	params := make([]ir.Field, len(e.Input.Args))
	for i, arg := range e.Input.Args {
		params[i].Type = arg.Type
	}
	after.Args, _ = d.values(params, e.Leaves)
	after.Globals = slices.Clone(e.Input.Globals)
	for i, global := range after.Globals {
		after.Globals[i].Home = d.current(global.Home)
	}
	for _, o := range e.objects {
		if o.ID > 0 {
			objects = append(objects, d.current(o))
		}
	}
	return after, objects
}

// call decodes the arguments of a recorded call, and adds their size to cells.
func (e *Encoding) call(r recorded, cells *int) (Call, error) {
	call := Call{Callee: r.proc.Name, Name: displayName(r.proc), Reply: r.reply, Guess: r.guess}
	if r.proc.Signature == nil {
		return call, nil
	}
	m, leaves := e.memory.with(r.proc.ParamRegions, r.args)
	d := e.decoder(m)
	d.cells = *cells
	call.Args, _ = d.values(r.proc.Signature.Params, leaves)
	call.Library = !r.proc.Outside.Stub && !r.proc.Outside.Harmless && strings.Contains(call.Name, ".") // not "send" or "go"
	call.Receiver = r.proc.Signature.Receiver
	err := d.finish()
	*cells = d.cells
	return call, err
}

var emptyInterface = &ir.Type{Kind: ir.InterfaceType, ID: "any", Name: "any"}

func (d *decoder) panicOf(thrown ir.Value) *Panic {
	ctor := thrown.Node().Ctor
	if ctor == memory.ExitCtor {
		return &Panic{Text: ctor.Name, Exit: true}
	}
	if ctor.Kind == ir.Object && ctor != StubCtor {
		return &Panic{Class: ctor.Name, Text: ctor.Name}
	}
	v := d.value(emptyInterface, []ir.Value{thrown})
	if d.finish() != nil || v.Object.Kind == Opaque {
		return &Panic{Text: ctor.Name}
	}
	if text, ok := v.ErrorText(); ok {
		return &Panic{Text: text, Value: v}
	}
	return &Panic{Text: v.String(), Value: v}
}
