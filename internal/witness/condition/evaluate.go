package condition

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/claim/spec"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/witness/trial"
	"github.com/pequod-go/pequod/internal/witness/value"
)

const (
	mostExpressions = 48
	atomFuel        = 5000
)

// An Evaluator gives the truth of some atoms.
type Evaluator struct {
	Atoms []Atom

	procs   []*ir.Proc // of each Expression
	space   *value.Space
	machine *interp.Machine
}

// NewEvaluator keeps the atoms that compile, each once, and the more welcome ones if there are too many.
func NewEvaluator(ctx context.Context, scope *names.Scope, params []spec.Param, atoms []Atom) (*Evaluator, error) {
	e, seen := &Evaluator{}, map[string]bool{}
	var expressions []*spec.Expression
	var functions []*names.Function
	slices.SortStableFunc(atoms, func(a, b Atom) int { return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Penalty, b.Penalty)) })
	for _, atom := range atoms {
		if seen[atom.Text] || atom.Kind == Expression && len(expressions) == mostExpressions {
			continue
		}
		if seen[atom.Text], seen[atom.Negation] = true, true; atom.Kind == Expression {
			expression, err := spec.Compile(ctx, scope, fmt.Sprint("Atom", len(expressions)), atom.Text, params)
			if err != nil {
				continue
			}
			expressions, functions = append(expressions, expression), append(append(functions, expression.Function), expression.Calls...)
		}
		e.Atoms = append(e.Atoms, atom)
	}
	if expressions == nil {
		return e, ctx.Err()
	}
	code, err := names.Translate(ctx, functions)
	if err != nil {
		return nil, err
	}
	return e, e.link(code, expressions, params)
}

func (e *Evaluator) link(code *names.Translation, expressions []*spec.Expression, params []spec.Param) error {
	root := &ir.Proc{Name: "atoms", Params: code.Proc(expressions[0].Function).Params}
	for _, expression := range expressions {
		code.Program.Add(expression.Helpers...)
		root.Steps = append(root.Steps, ir.Step{Kind: ir.CallStep, Guard: ir.True, Term: ir.Call(code.Proc(expression.Function).Name, root.Params...)})
	}
	code.Program.Add(root)
	linked, err := link.Link(code.Program, root.Name, link.Options{})
	if err != nil {
		return err
	}
	for _, step := range root.Steps {
		e.procs = append(e.procs, linked.Procs[step.Term.Name])
	}
	var fields []ir.Field
	for _, p := range params {
		fields = append(fields, ir.Field{Name: p.Name, Type: p.Type})
	}
	e.space, e.machine = value.NewSpace(linked, fields), interp.New(linked)
	return nil
}

// Truths evaluates each atom on an input, on which the sides made these runs.
func (e *Evaluator) Truths(ctx context.Context, in value.Input, runs []trial.Run) []Truth {
	truths := make([]Truth, len(e.Atoms))
	var encoding *value.Encoding
	if e.space != nil {
		encoding = e.space.Encode(in)
	}
	for i, atom := range e.Atoms {
		switch {
		case atom.Kind == Expression:
			truths[i] = e.evaluate(ctx, e.procs[i], encoding)
		case len(runs) != 2:
			truths[i] = Unsure
		default:
			truths[i] = observe(atom, runs[atom.Side])
		}
	}
	return truths
}

func (e *Evaluator) evaluate(ctx context.Context, proc *ir.Proc, encoding *value.Encoding) Truth {
	world := encoding.Record()
	results, err := e.machine.Run(ctx, proc.Name, encoding.Args(proc), interp.Options{Fuel: atomFuel, World: world})
	switch {
	case err != nil || world.Guess() != "":
		return Unsure
	case !results[1].IsZero():
		return Undefined
	}
	return truthOf(results[0].Bool())
}

func observe(atom Atom, run trial.Run) Truth {
	o := run.Outcome
	switch {
	case atom.Kind == Reaches && slices.Contains(run.Path, atom.Line):
		return True
	case o.Guess != "" || atom.Kind == Reaches && run.Path == nil:
		return Unsure
	case atom.Kind == Panics:
		return truthOf(o.Panic != nil && !o.Panic.Exit)
	}
	return truthOf(atom.Kind == ReturnsError && len(o.Results) > 0 && o.Results[len(o.Results)-1].Object != nil)
}

func truthOf(b bool) Truth {
	if b {
		return True
	}
	return False
}
