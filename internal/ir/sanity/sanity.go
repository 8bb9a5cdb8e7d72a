// Package sanity checks the rules of the IR that the term constructors cannot.
package sanity

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// Check returns the first fault in each procedure of a program, linked or not, or nil.
func Check(program *ir.Program) error {
	var faults []error
	signatures := map[string]*ir.Term{}
	for _, name := range program.Names() {
		c := checker{program: program, applied: signatures, sound: map[*ir.Term]bool{}}
		if err := c.proc(name, program.Procs[name]); err != nil {
			faults = append(faults, fmt.Errorf("procedure %s: %w", name, err))
		}
	}
	for _, fixed := range program.Fixed {
		if !fits(fixed) {
			faults = append(faults, fmt.Errorf("the fixed content of %s at %v is not a constant of its sort at an address older than the run", fixed.Region.Name, fixed.Key))
		}
	}
	for _, global := range program.Globals {
		if slices.ContainsFunc(global.Address, func(t *ir.Term) bool { return !t.Closed() }) {
			faults = append(faults, fmt.Errorf("the address of %s is not a constant", global.Name))
		}
	}
	return errors.Join(faults...)
}

func fits(fixed ir.Fixed) bool {
	return fixed.Key.Closed() && fixed.Content.Closed() && fixed.Key.Op == ir.OpMake &&
		fixed.Region.Sort == ir.ArrayOf(ir.Ref, fixed.Content.Sort) && ir.IsFresh(fixed.Key) == ir.False
}

type checker struct {
	program *ir.Program
	applied map[string]*ir.Term // one application of each uninterpreted function
	sound   map[*ir.Term]bool   // the parameters, the calls made so far, and the terms found to rest on those alone
}

func (c *checker) proc(name string, p *ir.Proc) error {
	switch {
	case p.Name != name:
		return fmt.Errorf("it calls itself %s", p.Name)
	case p.ParamRegions != nil && len(p.ParamRegions) != len(p.Params), p.ResultRegions != nil && len(p.ResultRegions) != len(p.Results):
		return errors.New("its regions do not line up with its parameters and results")
	case p.Outside != nil && len(p.Steps) > 0:
		return errors.New("it is outside the program, yet has steps")
	}
	for _, param := range p.Params {
		if param.Op != ir.OpVar || c.sound[param] {
			return fmt.Errorf("the parameter %v is not a variable of its own", param)
		}
		c.sound[param] = true
	}
	if p.Outside != nil {
		return nil
	}
	for i, step := range p.Steps {
		if err := c.step(step); err != nil {
			return fmt.Errorf("step %d: %w", i+1, err)
		}
	}
	return c.terms(p.Results...)
}

func (c *checker) step(step ir.Step) error {
	isCall := step.Term.Op == ir.OpCall
	if step.Guard.Sort != ir.Bool || isCall != (step.Kind == ir.CallStep) || !isCall && step.Term.Sort != ir.Bool {
		return fmt.Errorf("the guard %v or the term %v is of the wrong sort", step.Guard, step.Term)
	}
	if !isCall {
		return c.terms(step.Guard, step.Term)
	}
	callee := c.program.Procs[step.Term.Name]
	if callee == nil {
		return fmt.Errorf("%s is not defined", step.Term.Name)
	}
	if !sameSorts(step.Term.Args, callee.Params) {
		return fmt.Errorf("the arguments do not fit the parameters of %s", callee.Name)
	}
	err := errors.Join(c.terms(step.Guard), c.terms(step.Term.Args...))
	c.sound[step.Term] = true
	return err
}

func (c *checker) terms(terms ...*ir.Term) error {
	for _, t := range terms {
		if t.Op == ir.OpCall {
			return fmt.Errorf("the call of %s is used as a value", t.Name)
		}
		if t.Closed() || c.sound[t] {
			continue
		}
		if err := c.term(t); err != nil {
			return err
		}
		c.sound[t] = true
	}
	return nil
}

func (c *checker) term(t *ir.Term) error {
	switch t.Op {
	case ir.OpVar:
		return fmt.Errorf("%v is not a parameter", t)
	case ir.OpOut:
		call := t.Args[0]
		if !c.sound[call] {
			return fmt.Errorf("an output of %s is used before a step makes that call", call.Name)
		}
		if results := c.program.Procs[call.Name].Results; t.Index >= len(results) || results[t.Index].Sort != t.Sort {
			return fmt.Errorf("%s has no result %d of %v", call.Name, t.Index, t.Sort)
		}
		return nil
	case ir.OpApply:
		if other := c.applied[t.Name]; other != nil && (other.Sort != t.Sort || !sameSorts(other.Args, t.Args)) {
			return fmt.Errorf("the function %s has two signatures", t.Name)
		}
		c.applied[t.Name] = t
	}
	return c.terms(t.Args...)
}

func sameSorts(a, b []*ir.Term) bool {
	return slices.EqualFunc(a, b, func(x, y *ir.Term) bool { return x.Sort == y.Sort })
}
