package translate

import (
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
	"github.com/pequod-go/pequod/internal/ir"
)

// A sequential stream that one method makes and consumes, with only the operations of the models, is one loop.
// Until its terminal operation, the calls only gather their arguments.

const steadySource = "a collection does not change while its stream runs, and gives the stream what its iterator would"

// A link is one call of a pipeline.
type link struct {
	at       int
	op       synth.Operation
	onStream bool // its receiver is the stream so far
	args     []operand
}

func isStream(t cf.Type) bool {
	return strings.HasPrefix(string(t), "Ljava/util/stream/") && strings.HasSuffix(string(t), "Stream;")
}

// startStream reports whether the present call starts such a stream, and if so rewrites each call of it.
func (b *methodBuilder) startStream(step *frames.Step) bool {
	if b.FirstEdition || !isStream(step.Result.Type) || step.Op == cf.InvokeDynamic {
		return false
	}
	links, terminal := b.pipelineFrom(step)
	if links == nil {
		return false
	}
	for _, l := range links {
		b.rewritten[l.at] = func(_ *frames.Step, x []operand) *ir.Term {
			b.gather(l, x)
			return ir.Nil
		}
	}
	b.rewritten[terminal] = func(step *frames.Step, x []operand) *ir.Term {
		if last := links[len(links)-1]; last.at == terminal {
			b.gather(last, x)
		}
		return b.runPipeline(links, step)
	}
	return true
}

// pipelineFrom follows the stream of a source. A collector is the last link, in place of the call of collect.
func (b *methodBuilder) pipelineFrom(source *frames.Step) (links []*link, terminal int) {
	first := b.linkAt(b.at, false)
	if ref := source.Constant.Member; ref.Name == "stream" && source.Op != cf.InvokeSpecial && source.Pops == 1 && b.isCollection(cf.ObjectType(ref.Class)) {
		first.op.Params = []cf.Type{b.Receiver(source)}
	} else if first.op.Parts["has"] == nil {
		return nil, 0
	}
	for links = []*link{first}; ; {
		at, ok := b.soleUser(links[len(links)-1].at, 0)
		if !ok || b.method.Steps[at].Op != cf.InvokeInterface {
			return nil, 0
		}
		step, next := &b.method.Steps[at], b.linkAt(at, true)
		if step.Constant.Member.Name == "collect" && step.Pops == 2 {
			next = b.collectorOf(at)
		}
		switch {
		case next == nil || len(next.op.Parts) == 0 || step.Constant.Member.Name == "count" && mayCountUnseen(links):
			return nil, 0
		case !isStream(step.Result.Type):
			return append(links, next), at
		}
		links = append(links, next)
	}
}

// mayCountUnseen reports whether count may answer without running some stages, as it does when none can drop an element.
func mayCountUnseen(links []*link) bool {
	return len(links) > 1 && !slices.ContainsFunc(links, func(l *link) bool { return l.op.Parts["keep"] != nil })
}

func (b *methodBuilder) linkAt(at int, onStream bool) *link {
	step := &b.method.Steps[at]
	params := frames.CallInputs(step.Instruction)
	if onStream {
		params = params[1:]
	}
	return &link{at: at, onStream: onStream, op: synth.Operation{Params: params, Parts: model.PartsOf(b.Loader, step.Constant.Member, params)}}
}

func (b *methodBuilder) collectorOf(collect int) *link {
	maker, sole := b.method.Origin(b.method.Steps[collect].Operands()[1])
	if !sole || maker < 0 || b.method.Steps[maker].Op != cf.InvokeStatic || int(maker) < b.at {
		return nil
	}
	if _, ok := b.soleUser(int(maker), 1); !ok {
		return nil
	}
	l := b.linkAt(int(maker), false)
	if name := b.collectorLike(&b.method.Steps[maker]); name != "" {
		l.op = synth.Operation{Parts: model.PartsOf(b.Loader, cf.Member{Class: b.method.Steps[maker].Constant.Member.Class, Name: name}, nil)}
	}
	for i, t := range l.op.Params {
		if t == charSequence && b.method.Steps[maker].Operands()[i].Type != cf.String {
			return nil
		}
	}
	return l
}

// collectorLike names the collector that makes what a call such as toCollection(ArrayList::new) does, or returns "".
func (b *methodBuilder) collectorLike(collector *frames.Step) string {
	if collector.Constant.Member.Name != "toCollection" || collector.Pops != 1 {
		return ""
	}
	supplier := b.method.Producer(collector.Operands()[0])
	if supplier == nil || supplier.Op != cf.InvokeDynamic || supplier.Pops > 0 || b.Link(b.method, supplier).Lambda == nil {
		return ""
	}
	return map[string]string{"java.util.ArrayList.<init>()": "toList", "java.util.HashSet.<init>()": "toSet"}[b.Link(b.method, supplier).Lambda.Target.Member.String()]
}

// soleUser returns the one instruction that uses what another makes, as a given operand, and at most once for each time that it is made.
func (b *methodBuilder) soleUser(maker, operand int) (at int, ok bool) {
	uses := b.method.Uses(frames.Def(maker))
	if len(uses) != 1 || uses[0].Operand != operand || uses[0].At < maker {
		return 0, false
	}
	at = uses[0].At
	origin, sole := b.method.Origin(b.method.Steps[at].Operands()[operand])
	return at, sole && origin == frames.Def(maker) && !jumpsBack(b.method, maker+1, at)
}

// jumpsBack reports whether code from last on can go on at an instruction from first to last.
func jumpsBack(m *frames.Method, first, last int) bool {
	isInside := func(at int) bool { return first <= at && at <= last }
	return slices.ContainsFunc(m.Body.Handlers, func(h cf.Handler) bool { return h.End > last && isInside(h.Target) }) ||
		slices.ContainsFunc(m.Body.Instructions[last:], func(in cf.Instruction) bool {
			return in.Jumps() && isInside(in.Target) || slices.ContainsFunc(in.Cases, func(c cf.Case) bool { return isInside(c.Target) })
		})
}

// gather keeps the arguments of a link. Only an element may be null.
func (b *methodBuilder) gather(l *link, x []operand) {
	if l.args = nil; l.onStream {
		x = x[1:]
	}
	for i, arg := range x[:len(l.op.Params)] {
		if t := l.op.Params[i]; t.IsReference() && t != cf.Object {
			b.checkNotNull(arg)
		}
		b.widen(arg, l.op.Params[i])
		l.args = append(l.args, operand{arg.Value, b.hold(arg.term)})
	}
}

func (b *methodBuilder) runPipeline(links []*link, terminal *frames.Step) *ir.Term {
	var ops []synth.Operation
	var args []operand
	for _, l := range links {
		ops, args = append(ops, l.op), append(args, l.args...)
	}
	if len(ops[0].Parts) == 0 {
		b.takeForGranted(steadySource)
	}
	_, result := terminal.Constant.Member.Signature()
	return b.call(synth.Pipeline(ops, result), args)
}
