package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
	"github.com/pequod-go/pequod/internal/ir"
)

// checkLemmas accepts lemmas if the first is the [Theorem] of the program and each follows from the hypotheses that it uses.
func (p *Proof) checkLemmas(ctx context.Context, effort smt.Effort) error {
	lemmas, theorem := p.certificate.Lemmas, Theorem(p.program.Main)
	if !slices.Equal(lemmas[0].Calls, theorem.Calls) || len(lemmas[0].Pre) > 0 || !slices.Equal(lemmas[0].Post, theorem.Post) {
		return errors.New("the first lemma is not the claim")
	}
	for i := range lemmas {
		if !p.wellFormed(lemmas[i].Calls) {
			return fmt.Errorf("lemma %d is not about calls on distinct variables", i)
		}
	}
	for i := range lemmas {
		if err := p.checkLemma(ctx, &lemmas[i], effort); err != nil {
			return fmt.Errorf("lemma %d: %w", i, err)
		}
	}
	return nil
}

func (p *Proof) wellFormed(calls []*ir.Term) bool {
	seen := map[*ir.Term]bool{}
	for _, call := range calls {
		if !p.isCall(call) {
			return false
		}
		for _, arg := range call.Args {
			if arg.Op != ir.OpVar || seen[arg] {
				return false
			}
			seen[arg] = true
		}
	}
	return true
}

func (p *Proof) isCall(call *ir.Term) bool {
	proc := p.program.Procs[call.Name]
	return call.Op == ir.OpCall && proc != nil && proc.Outside == nil &&
		slices.EqualFunc(call.Args, proc.Params, func(arg, param *ir.Term) bool { return arg.Sort == param.Sort })
}

func (p *Proof) checkLemma(ctx context.Context, lemma *Lemma, effort smt.Effort) error {
	grid := NewGrid(p.program.Program, lemma.Calls)
	for _, site := range lemma.Unfold {
		if site < 0 || site >= len(grid.Sites) {
			return fmt.Errorf("there is no site %d to unfold", site)
		}
		grid.Unfold(site)
	}
	p.grids = append(p.grids, grid)

	facts, err := p.premises(ctx, lemma, grid)
	if err != nil {
		return err
	}
	atHand := map[*ir.Term]bool{ir.True: true}
	for _, fact := range facts {
		atHand[fact] = true
	}
	missing := func(t *ir.Term) bool { return !atHand[t] }
	for i, cut := range lemma.Cuts {
		if err := p.checker.derive(ctx, cut, atHand, effort); err != nil {
			return fmt.Errorf("cut %d: %w", i, err)
		}
	}
	if slices.ContainsFunc(lemma.Post, missing) && !p.checker.Entails(ctx, facts, lemma.Post, effort) {
		return errors.New("its conclusion does not follow")
	}
	return nil
}

// premises lists what may be assumed in the proof of a lemma.
func (p *Proof) premises(ctx context.Context, lemma *Lemma, grid *Grid) ([]*ir.Term, error) {
	facts := slices.Clone(lemma.Pre)
	for _, fact := range grid.Facts {
		facts = append(facts, ir.Implies(fact.Guard, fact.Term))
	}
	for _, use := range lemma.Uses {
		if err := p.checkUse(grid, use); err != nil {
			return nil, err
		}
		facts = append(facts, grid.Hypothesis(&p.certificate.Lemmas[use.Lemma], use.Sites))
	}
	for _, call := range lemma.Define {
		if !p.isCall(call) || !p.alwaysEnds(ctx, call.Name) {
			return nil, fmt.Errorf("%v may not end, so it defines nothing", call)
		}
		facts = append(facts, Definition(p.program.Program, call))
	}
	return facts, nil
}

func (p *Proof) checkUse(grid *Grid, use Use) error {
	if use.Lemma < 0 || use.Lemma >= len(p.certificate.Lemmas) {
		return fmt.Errorf("there is no lemma %d to use", use.Lemma)
	}
	fits := func(call *ir.Term, site int) bool {
		return site >= 0 && site < len(grid.Sites) && grid.Sites[site].Call.Name == call.Name
	}
	if !slices.EqualFunc(p.certificate.Lemmas[use.Lemma].Calls, use.Sites, fits) {
		return fmt.Errorf("lemma %d is not about the calls at sites %v", use.Lemma, use.Sites)
	}
	if !grid.Smaller(use.Sites) {
		return fmt.Errorf("the calls at sites %v are not smaller", use.Sites)
	}
	return nil
}
