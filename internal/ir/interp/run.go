package interp

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// These keep a runaway recursion to about a hundred megabytes.
const (
	mostFrames    = 1 << 17
	mostRegisters = 1 << 22
	mostMemos     = 1 << 18
)

const (
	fuelBetweenPolls = 1 << 10 // of the context
	stackShown       = 64
)

// A run is the state of one [Machine.Run]. It ends early by panicking with a *Stop.
type run struct {
	Options
	ctx       context.Context
	pollAt    int64
	frames    []*frame // kept for reuse; those below depth are under way
	depth     int
	registers int
	clock     uint64
	active    map[*procedure]int
	memos     map[uint64]*memo
}

// A frame holds one call's registers. Nothing is ever cleared: a register counts only while its stamp is current.
type frame struct {
	run       *run
	proc      *procedure
	args      []ir.Value // of the current iteration
	results   []ir.Value
	scratch   []ir.Value
	mark      []ir.Value // the arguments of an earlier iteration
	registers []register
	iteration uint64 // stamps the outputs of calls
	epoch     uint64 // stamps shared terms
	guessed   bool   // the output of a call not yet made has been read as zero
	tree      *Tree
}

type register struct {
	ir.Value
	stamp uint64
}

type memo struct {
	proc          *procedure
	args, results []ir.Value
	calls         []*Tree
}

func newRun(ctx context.Context, options Options) *run {
	r := &run{Options: options, ctx: ctx}
	r.Fuel = cmp.Or(r.Fuel, DefaultFuel)
	r.pollAt = r.Fuel
	if r.Memoize {
		r.active, r.memos = map[*procedure]int{}, map[uint64]*memo{}
	}
	return r
}

func (r *run) stop(cause error, step *ir.Step) {
	stop := &Stop{Cause: cause, Step: step}
	for _, f := range r.frames[:min(r.depth, stackShown)] {
		stop.Stack = append(stop.Stack, f.proc.Proc)
	}
	panic(stop)
}

func (r *run) check(err error) {
	if err != nil {
		r.stop(err, nil)
	}
}

func (r *run) burn(fuel int64) {
	if r.Fuel -= fuel; r.Fuel < r.pollAt {
		r.poll()
	}
}

func (r *run) poll() {
	if r.Fuel < 0 {
		r.stop(ErrOutOfFuel, nil)
	}
	r.check(r.ctx.Err())
	r.pollAt = max(0, r.Fuel-fuelBetweenPolls)
}

func (r *run) start(p *procedure, args []ir.Value) []ir.Value {
	f := r.nextFrame(p)
	copy(f.args, args)
	if f.tree = r.Tree; f.tree != nil {
		*f.tree = Tree{Proc: p.Proc, Args: args}
	}
	r.enter(f)
	return f.results
}

// nextFrame prepares the frame above the current one for a call of p.
func (r *run) nextFrame(p *procedure) *frame {
	p.once.Do(p.compile)
	if r.depth == len(r.frames) {
		r.frames = append(r.frames, &frame{run: r})
	}
	f := r.frames[r.depth]
	if f.proc != p {
		r.registers += max(0, p.registers-cap(f.registers))
		f.proc, f.registers = p, resized(f.registers, p.registers)
		f.args, f.results = resized(f.args, len(p.Params)), resized(f.results, len(p.Results))
	}
	return f
}

func resized[E any](s []E, n int) []E {
	if n > cap(s) {
		return make([]E, n)
	}
	return s[:n]
}

// enter makes the call whose arguments are in f, and leaves its results there.
func (r *run) enter(f *frame) {
	r.depth++
	r.burn(1)
	r.check(f.proc.err)
	if r.depth > mostFrames || r.registers > mostRegisters {
		r.stop(fmt.Errorf("%w: calls nest too deep", ErrOutOfFuel), nil)
	}
	tree := f.tree
	switch {
	case f.proc.Outside != nil:
		r.askWorld(f)
	case r.repeatsAncestor(f):
		r.stop(ErrNeverEnds, nil)
	case r.Memoize:
		r.recall(f)
	default:
		r.execute(f)
	}
	if tree != nil {
		recordResults(tree, f)
	}
	r.depth--
}

// recordResults gives the results in f to a call and its later iterations.
func recordResults(tree *Tree, f *frame) {
	results := slices.Clone(f.results)
	for ; tree != f.tree; tree = tree.Calls[len(tree.Calls)-1] {
		tree.Results = results
	}
	tree.Results = results
}

func (r *run) askWorld(f *frame) {
	if r.World == nil {
		r.stop(ErrNoWorld, nil)
	}
	results, err := r.World.Call(f.proc.Proc, slices.Clone(f.args))
	r.check(err)
	if len(results) != len(f.results) {
		r.stop(fmt.Errorf("the world gave %d results, not %d", len(results), len(f.results)), nil)
	}
	copy(f.results, results)
}

// repeatsAncestor compares f with the call at the last depth that is a power of two.
// That finds every cycle in the end, at a constant cost a call (Brent's method).
func (r *run) repeatsAncestor(f *frame) bool {
	if r.depth < 2 {
		return false
	}
	ancestor := r.frames[1<<(bits.Len(uint(r.depth-1))-1)-1]
	return ancestor.proc == f.proc && same(ancestor.args, f.args)
}

func same(a, b []ir.Value) bool {
	for i := range a {
		if a[i].Bits != b[i].Bits {
			return false
		}
	}
	return slices.EqualFunc(a, b, ir.Value.Equal)
}

// recall executes f, unless it is a recursive call whose results are known.
func (r *run) recall(f *frame) {
	if r.active[f.proc] == 0 {
		r.active[f.proc]++
		r.execute(f)
		r.active[f.proc]--
		return
	}
	args, tree := slices.Clone(f.args), f.tree
	key := f.proc.hash ^ ir.SeqValue(args).Hash()
	if known := r.memos[key]; known != nil && known.proc == f.proc && same(known.args, args) {
		copy(f.results, known.results)
		if tree != nil {
			tree.Calls = known.calls
		}
		return
	}
	r.execute(f)
	if len(r.memos) < mostMemos {
		r.memos[key] = &memo{proc: f.proc, args: args, results: slices.Clone(f.results)}
		if tree != nil {
			r.memos[key].calls = tree.Calls
		}
	}
}

func (r *run) execute(f *frame) {
	p := f.proc
	for count := uint64(1); ; count++ {
		r.clock++
		f.iteration, f.epoch, f.guessed = r.clock, r.clock, false
		for i := range p.steps {
			r.take(f, &p.steps[i])
		}
		if p.tail == nil || !r.reaches(f, p.tail) {
			break
		}
		if count&(count-1) == 0 {
			f.mark = append(f.mark[:0], f.args...)
		}
		r.repeat(f)
	}
	for i, result := range p.results {
		f.results[i] = result(f)
	}
}

// repeat makes the tail call in place.
func (r *run) repeat(f *frame) {
	p := f.proc
	f.scratch = resized(f.scratch, len(p.changing))
	for i, param := range p.changing {
		f.scratch[i] = p.tail.args[param](f)
	}
	for i, param := range p.changing {
		f.args[param] = f.scratch[i]
	}
	if f.tree != nil {
		f.tree = f.tree.add(p.tail, f.args)
	}
	if f.isBackAtMark() {
		r.stop(ErrNeverEnds, nil)
	}
	r.burn(1)
}

func (t *Tree) add(s *step, args []ir.Value) *Tree {
	call := &Tree{Proc: s.callee.Proc, Step: s.index, Args: slices.Clone(args)}
	t.Calls = append(t.Calls, call)
	return call
}

func (r *run) reaches(f *frame, s *step) bool {
	if s.guard(f) == 0 {
		return false
	}
	if r.OnStep != nil {
		r.OnStep(f.proc.Proc, *s.Step)
	}
	return true
}

func (r *run) take(f *frame, s *step) {
	switch {
	case r.OnStep == nil && (s.Kind == ir.LineStep || s.Kind == ir.OverflowStep && r.OnOverflow == nil):
	case !r.reaches(f, s):
	case s.Kind == ir.CallStep:
		r.call(f, s)
	case s.Kind == ir.AssumeStep && s.cond(f) == 0:
		r.stop(ErrAssumption, s.Step)
	case s.Kind == ir.OverflowStep && r.OnOverflow != nil && s.cond(f) != 0:
		r.OnOverflow(*s.Step)
	}
}

func (r *run) call(f *frame, s *step) {
	outputs := f.registers[s.outputs:]
	if outputs[0].stamp == f.iteration {
		return // an earlier step has made the very same call
	}
	callee := r.nextFrame(s.callee)
	for i, arg := range s.args {
		callee.args[i] = arg(f)
	}
	if callee.tree = nil; f.tree != nil {
		callee.tree = f.tree.add(s, callee.args)
	}
	if r.OnCall == nil {
		r.enter(callee)
	} else {
		args := slices.Clone(callee.args)
		r.enter(callee)
		r.OnCall(f.proc.Name, s.callee.Name, args, slices.Clone(callee.results))
	}
	outputs[0].stamp = f.iteration
	for i, result := range callee.results {
		outputs[i].Value = result
	}
	if f.guessed {
		r.clock++
		f.epoch, f.guessed = r.clock, false
	}
}
