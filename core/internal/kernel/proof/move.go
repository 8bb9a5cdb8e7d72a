package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// Rule is what a move does to its tasks. Whatever a rule needs must be at hand, from an earlier Show.
type Rule uint8

// The rules.
const (
	// Show derives facts by the Cut.
	Show Rule = iota
	// Pass takes an assumption, or makes calls without looking into them.
	Pass
	// Unfold puts a call's body in its place.
	Unfold
	// Split makes two calls of one: where Cond holds, and where it does not.
	Split
	// Restate gives a call the equivalent guard Cond, and the arguments Terms, which are equal to its own under it.
	Restate
	// Return ends an expanded call with the outputs Terms, which are equal to its results under its guard.
	Return
	// Enter moves loops on to some round in which the invariant Terms holds of the new Variables, their arguments.
	Enter
	// Repeat shows that if the loops all go on to these calls, the invariant holds again. So the round can be taken to be the last.
	Repeat
)

// Move is one step of a proof about a [Product].
type Move struct {
	Rule      Rule
	Tasks     []int
	Cond      *ir.Term
	Terms     []*ir.Term
	Variables []*ir.Term
	Cut       Cut
}

var (
	errMalformed   = errors.New("it does not fit its tasks")
	errUnsupported = errors.New("what it needs does not follow")
)

func (p *Proof) checkMoves(ctx context.Context, effort smt.Effort) error {
	moves := p.certificate.Moves
	if !loopVariablesAreNew(p.program.Main, moves) {
		return errors.New("a loop's variables are not new")
	}
	p.product = p.checker.NewProduct(p.program)
	for i, move := range moves {
		if err := p.product.Apply(ctx, move, effort); err != nil {
			return fmt.Errorf("move %d: %w", i, err)
		}
	}
	if main := p.product.Tasks[0]; main.Stage != Done || main.Outs[0] != ir.True {
		return errors.New("the moves do not reach the claim")
	}
	return nil
}

// loopVariablesAreNew reports whether each variable of an Enter is distinct from all that came before.
func loopVariablesAreNew(main *ir.Proc, moves []Move) bool {
	mentioned := map[*ir.Term]bool{nil: true}
	var mention func(terms ...*ir.Term)
	mention = func(terms ...*ir.Term) {
		for _, t := range terms {
			if !mentioned[t] {
				mentioned[t] = true
				mention(t.Args...)
			}
		}
	}
	mention(main.Params...)
	for _, move := range moves {
		for _, variable := range move.Variables {
			if mentioned[variable] || variable.Op != ir.OpVar {
				return false
			}
			mention(variable)
		}
		mention(slices.Concat(move.Terms, move.Cut.Show, []*ir.Term{move.Cond, move.Cut.Given})...)
	}
	return true
}

// Apply makes a move, if it is sound.
func (p *Product) Apply(ctx context.Context, move Move, effort smt.Effort) error {
	if move.Rule == Show {
		return p.checker.derive(ctx, move.Cut, p.atHand, effort)
	}
	if !p.fits(move) {
		return errMalformed
	}
	switch id := move.Tasks[0]; move.Rule {
	case Pass:
		p.pass(ctx, move.Tasks)
	case Unfold:
		p.unfold(ctx, id)
	case Split:
		p.split(id, move.Cond)
	case Restate:
		return p.restate(id, move.Cond, move.Terms)
	case Return:
		return p.giveBack(id, move.Terms)
	case Enter:
		return p.enter(move)
	case Repeat:
		return p.repeat(ctx, move.Tasks)
	default:
		return errMalformed
	}
	return nil
}

// fits reports whether a move names one task or two different ones, of a kind and at a stage that suit its rule.
func (p *Product) fits(move Move) bool {
	ids := move.Tasks
	if len(ids) == 0 || len(ids) > 2 || len(ids) == 2 && ids[0] == ids[1] || move.Cond == nil && (move.Rule == Split || move.Rule == Restate) {
		return false
	}
	return !slices.ContainsFunc(ids, func(id int) bool {
		switch {
		case id < 0 || id >= len(p.Tasks):
			return true
		case move.Rule == Return:
			return p.Results(id) == nil
		case p.Tasks[id].Kind == ir.AssumeStep:
			return move.Rule != Pass || len(ids) > 1 || !p.Wake(id)
		}
		return !p.Wake(id) || move.Rule == Unfold && p.callee(id).Outside != nil || id == 0 && move.Rule != Unfold
	})
}

func (p *Product) pass(ctx context.Context, ids []int) {
	first, last := p.Tasks[ids[0]], p.Tasks[ids[len(ids)-1]]
	if first.Kind == ir.AssumeStep {
		p.apart = p.apart || first.Guard != ir.False && p.mayBeUnreached(ctx, ids[0])
		p.assume(first.Guard, first.Term)
		p.finish(ids[0], nil)
		return
	}
	p.noteEnding(ctx, ids, first.Guard == last.Guard && first.Term == last.Term)
	for _, id := range ids {
		p.finish(id, p.callee(id).Outs(p.Tasks[id].Term))
	}
}

func (p *Product) unfold(ctx context.Context, id int) {
	call, proc := p.Tasks[id], p.callee(id)
	body := &frame{Rewriter: *ir.Substitution(proc.Params, call.Term.Args), guard: call.Guard, pending: map[*ir.Term]bool{}, known: map[*ir.Term]bool{}}
	parts := body.tasks(proc, call.Path)
	for i, part := range parts {
		if call.continues != 0 && part.Kind == ir.CallStep && part.Term.Name == proc.Name && p.checker.isTailCall(ctx, proc, part.Step) {
			parts[i].continues, parts[i].advanced = call.continues, true
		}
	}
	p.expand(id, parts, func([]Task) []*ir.Term { return body.Terms(proc.Results) })
}

func (p *Product) split(id int, cond *ir.Term) {
	yes := p.Tasks[id]
	yes.frame, yes.written = nil, nil
	no := yes
	yes.Guard, no.Guard = ir.And(yes.Guard, cond), ir.And(no.Guard, ir.Not(cond))
	p.expand(id, []Task{yes, no}, func(parts []Task) []*ir.Term {
		outs := make([]*ir.Term, len(parts[0].Outs))
		for i := range outs {
			outs[i] = ir.Ite(cond, parts[0].Outs[i], parts[1].Outs[i])
		}
		return outs
	})
}

// equalUnder reports whether it is at hand that a guard makes each of xs equal to its fellow in ys.
func (p *Product) equalUnder(guard *ir.Term, xs, ys []*ir.Term) bool {
	return slices.EqualFunc(xs, ys, func(x, y *ir.Term) bool { return x == y || p.atHand[ir.Implies(guard, ir.Eq(x, y))] })
}

func (p *Product) restate(id int, guard *ir.Term, args []*ir.Term) error {
	t := &p.Tasks[id]
	equivalent := guard == t.Guard || p.atHand[ir.Implies(guard, t.Guard)] && p.atHand[ir.Implies(t.Guard, guard)]
	if !equivalent || !p.equalUnder(guard, t.Term.Args, args) {
		return errUnsupported
	}
	t.Guard, t.Term = guard, ir.Call(t.Term.Name, args...)
	return nil
}

func (p *Product) giveBack(id int, outs []*ir.Term) error {
	if !p.equalUnder(p.Tasks[id].Guard, p.Results(id), outs) {
		return errUnsupported
	}
	p.finish(id, outs)
	return nil
}

// noteEnding records that calls are taken to end. If one side ends, the other's call does too
// if it always does, or if the two are one from each side, in step.
func (p *Product) noteEnding(ctx context.Context, ids []int, inStep bool) {
	if len(ids) == 2 && inStep && p.Side(ids[0])+p.Side(ids[1]) == 1 {
		return
	}
	p.apart = p.apart || slices.ContainsFunc(ids, func(id int) bool { return p.mayNotEnd(ctx, id) })
}

func (p *Product) mayNotEnd(ctx context.Context, id int) bool {
	t := p.Tasks[id]
	return t.Kind == ir.CallStep && t.Guard != ir.False && !p.checker.Ranker(p.program).AlwaysEnds(ctx, t.Term.Name)
}

// mayBeUnreached reports whether a step comes after a call, not of the other side, that is not yet known to end.
func (p *Product) mayBeUnreached(ctx context.Context, id int) bool {
	for other, t := range p.Tasks {
		if t.Stage <= Ready && t.Path.Before(p.Tasks[id].Path) && p.Side(other)+p.Side(id) != 1 && p.mayNotEnd(ctx, other) {
			return true
		}
	}
	return false
}
