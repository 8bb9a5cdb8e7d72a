package value

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// tokenCtor makes the content of [ir.World]: a digest of the calls so far with the memory that they saw, and how many each script has answered.
// With the counts in the token, a reply is a function of the call's arguments, as the IR requires.
var tokenCtor = ir.NewCtor("script", ir.Box, ir.U64, ir.ArrayOf(ir.I64, ir.I64))

var (
	_ interp.World = (*Encoding)(nil)
	_ interp.World = (*Recorder)(nil)
)

// Apply computes an uninterpreted function by its real implementation, or else as zero.
func (e *Encoding) Apply(function *ir.Term, args []ir.Value) (ir.Value, error) {
	if strings.HasPrefix(function.Name, memory.HasMethod) && e.stubHas(args[0], function.Name) {
		return ir.BoolValue(true), nil
	}
	if f, ok := pure.Lookup(function.Name); ok {
		return f.Run(args)
	}
	return ir.Value{}, nil
}

// stubHas reports whether ref is a stub with the method that a [memory.HasMethod] function asks about.
func (e *Encoding) stubHas(ref ir.Value, function string) bool {
	return slices.ContainsFunc(e.objects, func(o *Object) bool {
		return o.Kind == Stub && e.space.ref(o).Equal(ref) && slices.ContainsFunc(o.Type.Methods, func(m ir.Field) bool { return asksAbout(function, m) })
	})
}

func asksAbout(function string, method ir.Field) bool {
	if method.Type == nil {
		return false
	}
	before, ok := strings.CutSuffix(function, method.Name+strings.TrimPrefix(method.Type.ID, "func"))
	return ok && (strings.HasSuffix(before, " ") || strings.HasSuffix(before, "."))
}

// Call answers an outside call from the input's script.
func (e *Encoding) Call(proc *ir.Proc, args []ir.Value) ([]ir.Value, error) {
	results, _, _ := e.answer(proc, args)
	return results, nil
}

// allCalls is where the counts of a token have their total.
var allCalls = index(-1)

func callCounts(proc *ir.Proc, args []ir.Value) ir.Value {
	if i := slices.Index(proc.ParamRegions, ir.World); i >= 0 && args[i].Node() != nil && args[i].Node().Ctor == tokenCtor {
		return args[i].Node().Args[1]
	}
	return ir.Value{}
}

// Halting is the world of e, but for ending the program in any outside call after the first few.
func (e *Encoding) Halting() interp.World { return halting{e} }

type halting struct{ *Encoding }

func (h halting) Call(proc *ir.Proc, args []ir.Value) ([]ir.Value, error) {
	results, _, _ := h.answer(proc, args)
	if proc.Signature != nil && callCounts(proc, args).Select(allCalls).Int() >= mostUnfinishedCalls {
		results[countLeaves(proc.Signature.Results)] = ir.RefValue(memory.ExitCtor, ir.BoolValue(false))
	}
	return results, nil
}

func (e *Encoding) answer(proc *ir.Proc, args []ir.Value) (results []ir.Value, reply Reply, untracked bool) {
	results, counts := interp.QuietResults(proc, args), callCounts(proc, args)
	if proc.Name != memory.OtherGoroutines {
		counts = counts.Store(allCalls, index(int(counts.Select(allCalls).Bits)+1))
	}
	if i := slices.IndexFunc(e.Input.Script, func(s Script) bool { return s.Callee == proc.Name && len(s.Replies) > 0 }); i >= 0 {
		replies, n := e.Input.Script[i].Replies, int(counts.Select(index(i)).Bits)
		reply, counts = replies[min(n, len(replies)-1)], counts.Store(index(i), index(n+1))
	}
	copy(results, e.space.flattenAll(reply.Results))
	if reply.Panics {
		results[countLeaves(proc.Signature.Results)] = e.space.thrownBy(proc.Signature)
	}
	if len(reply.Writes) > 0 {
		untracked = e.write(proc, args, results, reply.Writes)
	}
	if i := slices.Index(proc.ResultRegions, ir.World); i >= 0 {
		results[i] = ir.RefValue(tokenCtor, ir.Value{Bits: ir.SeqValue(append(slices.Clone(args), results[i])).Hash()}, counts)
	}
	return results, reply, untracked
}

// thrownBy is the panic value of a reply that panics.
func (s *Space) thrownBy(callee *ir.Signature) ir.Value {
	if callee.JVM {
		return closedValue(memory.Token(&ir.Type{Kind: ir.JavaObjectType, ID: StubException}))
	}
	return s.pack(s.form(stringType).box, Value{Type: stringType, Text: StubPanic})
}

// write changes the regions among a call's results, and reports whether it wrote to any other.
func (e *Encoding) write(proc *ir.Proc, args, results []ir.Value, writes []Write) (untracked bool) {
	m, leaves := heap{}.with(proc.ParamRegions, args)
	w, tracked := writer{e.space, m}, len(m)
	for _, write := range writes {
		if arg, ok := write.capturedBy(e.Input); ok {
			w.through(write.Captured, e.space.flatten(nil, arg), write)
		} else if params := proc.Signature.Params; write.Captured == nil {
			w.through(params[write.Arg].Type, leaves[countLeaves(params[:write.Arg]):], write)
		}
	}
	for i, region := range proc.ResultRegions {
		if region != nil && region != ir.World {
			results[i] = m[region]
		}
	}
	return len(m) > tracked
}

func countLeaves(fields []ir.Field) int {
	return memory.Count(&ir.Type{Kind: ir.StructType, Fields: fields})
}

// through makes a write through an argument of type t.
func (w writer) through(t *ir.Type, leaves []ir.Value, write Write) {
	base, at, length := leaves[0], 0, 1
	if base.IsZero() {
		return
	}
	switch t.Kind {
	case ir.JavaObjectType:
		w.put(w.form(t).regions[write.Path[0]], base, ir.Value{Bits: write.Value.Bits})
		return
	case ir.JavaArrayType:
		length = int(base.Node().Args[1].Bits)
	case ir.SliceType:
		at, length = int(leaves[1].Bits), int(leaves[2].Bits)
	default:
		at = int(leaves[1].Bits)
	}
	if write.Path[0] >= length {
		return
	}
	elem := t.Elem
	for _, field := range write.Path[1:] {
		base, elem = ir.RefValue(w.form(elem).fields[field], base), elem.Fields[field].Type
	}
	home := homeOf(base)
	if len(write.Path) == 1 && t.Kind != ir.PointerType {
		home = memory.ElementHome
	}
	w.cells([]Value{write.Value}, base, at+write.Path[0], home)
}

// Recorder is the world of one run. It answers as its Encoding does, and remembers the calls and guesses.
type Recorder struct {
	encoding  *Encoding
	calls     []recorded
	guess     string
	untracked bool
	closed    []ir.Value // the channels that were seen to be
}

type recorded struct {
	proc  *ir.Proc
	args  []ir.Value
	reply Reply
	guess string
}

// mostCalls bounds the outside calls of a run whose outcome is wanted.
const mostCalls = 1 << 12

// mostUnfinishedCalls is how many are compared of a run that does not end.
const mostUnfinishedCalls = 32

// Record starts a world for one run.
func (e *Encoding) Record() *Recorder { return &Recorder{encoding: e} }

// Guess is the first unmodelled function whose behaviour the run has made up, or empty.
func (r *Recorder) Guess() string { return r.guess }

// Apply implements [interp.World].
func (r *Recorder) Apply(function *ir.Term, args []ir.Value) (ir.Value, error) {
	if f, ok := pure.Lookup(function.Name); !ok || !f.Exact {
		r.guess = cmp.Or(r.guess, function.Name)
	}
	return r.encoding.Apply(function, args)
}

// Call implements [interp.World].
func (r *Recorder) Call(proc *ir.Proc, args []ir.Value) ([]ir.Value, error) {
	if proc.Name == memory.OtherGoroutines {
		return r.encoding.Call(proc, args)
	}
	if len(r.calls) == mostCalls {
		return nil, ErrTooLarge
	}
	returns := proc.Signature == nil || len(proc.Signature.Results) > 0
	madeUp := proc.Outside.Unsupported != "" || !proc.Outside.Stub && returns
	// A call that only computes is no event: that one side makes it and the other does not shows nothing.
	if madeUp && (proc.Outside.Unsupported != "" || proc.Outside.Harmless) {
		r.guess = cmp.Or(r.guess, displayName(proc))
	}
	results, reply, untracked := r.encoding.answer(proc, args)
	r.untracked = r.untracked || untracked
	if name, _, _ := strings.Cut(proc.Name, " ("); name == "send" || name == "receive" {
		madeUp = false
		r.noteChannel(name == "receive", args[0], results[:countLeaves(proc.Signature.Results)])
	}
	r.calls = append(r.calls, recorded{proc, slices.Clone(args), reply, r.guess})
	if madeUp && !r.encoding.space.ignores(proc) {
		r.guess = cmp.Or(r.guess, displayName(proc))
	}
	return results, nil
}

// noteChannel checks a send or a receive against what a real channel can do. Whoever is at its other end may do anything else.
func (r *Recorder) noteChannel(receives bool, channel ir.Value, results []ir.Value) {
	wasClosed := slices.ContainsFunc(r.closed, channel.Equal)
	isClosed := receives && !results[len(results)-1].Bool()
	switch {
	case channel.IsZero():
		r.guess = cmp.Or(r.guess, "a nil channel, which blocks for ever")
	case wasClosed && !isClosed, isClosed && slices.ContainsFunc(results, func(v ir.Value) bool { return !v.IsZero() }):
		r.guess = cmp.Or(r.guess, "a channel that is closed")
	case isClosed && !wasClosed:
		r.closed = append(r.closed, channel)
	}
}

// ignores reports whether the program uses nothing that proc gives back, as with fmt.Println.
func (s *Space) ignores(proc *ir.Proc) bool {
	if proc.Signature == nil {
		return false
	}
	params := proc.Signature.Params
	if proc.Signature.Receiver {
		params = params[1:]
	}
	fills := proc.Outside.Memory && slices.ContainsFunc(params, func(p ir.Field) bool { return p.Type.Kind == ir.PointerType })
	first, used := s.mined.outs[proc.Name]
	return !fills && (!used || first >= countLeaves(proc.Signature.Results))
}

func displayName(proc *ir.Proc) string {
	if proc.Signature == nil {
		return proc.Name
	}
	return cmp.Or(proc.Signature.Name, proc.Name)
}
