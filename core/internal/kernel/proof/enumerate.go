package proof

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
)

const mostEnumerated = 1 << 17

// FalseOn is the error of an enumeration that met a counterexample: the arguments of main.
type FalseOn []ir.Value

func (FalseOn) Error() string { return "the claim is false of an input" }

// enumerate proves a claim that has few inputs by running the linked program on them all. The simplified one only bounds the inputs.
func (p *Proof) enumerate(ctx context.Context) error {
	main := p.program.Main
	spans, count := inputSpans(main)
	if count == 0 {
		return errors.New("the inputs are too many to run")
	}
	machine := interp.New(p.checker.linked)
	for n := range count {
		args := make([]ir.Value, len(spans))
		for i, s := range spans {
			args[i], n = ir.Value{Bits: s.least + n%s.size}, n/s.size
		}
		results, err := machine.Run(ctx, main.Name, args, interp.Options{Memoize: true})
		switch {
		case errors.Is(err, interp.ErrAssumption):
		case err != nil, ctx.Err() != nil:
			return cmp.Or(err, ctx.Err())
		case !results[0].Bool():
			return FalseOn(args)
		}
	}
	p.enumerated = count
	return nil
}

// Enumerated is the number of inputs that were run, if that is how the claim was proved.
func (p *Proof) Enumerated() int { return int(p.enumerated) }

// A span is consecutive values, as [ir.Value.Bits].
type span struct{ least, size uint64 }

// inputSpans covers the values that main assumes its parameters to have. The count is 0 if they are too many.
func inputSpans(main *ir.Proc) (spans []span, count uint64) {
	var assumed []*ir.Term
	for _, step := range main.Steps {
		if step.Kind == ir.AssumeStep && step.Guard == ir.True {
			assumed = append(assumed, ir.Conjuncts(step.Term)...)
		}
	}
	count = 1
	for _, param := range main.Params {
		s := span{0, 2}
		if param.Sort != ir.Bool {
			s = integerSpan(param, assumed)
		}
		if count *= s.size; count == 0 || count > mostEnumerated {
			return nil, 0
		}
		spans = append(spans, s)
	}
	return spans, count
}

func integerSpan(param *ir.Term, assumed []*ir.Term) span {
	sort := param.Sort
	if !sort.IsInt() {
		return span{}
	}
	least, most := sort.Number(ir.Value{Bits: sort.MinBits()}), sort.Number(ir.Value{Bits: sort.MaxBits()})
	for _, fact := range assumed {
		switch x, upper, limit := ConstantBound(fact); {
		case x != param:
		case upper && limit.Cmp(most) < 0:
			most = limit
		case !upper && limit.Cmp(least) > 0:
			least = limit
		}
	}
	gap := new(big.Int).Sub(most, least)
	if !gap.IsUint64() || gap.Uint64() >= mostEnumerated {
		return span{}
	}
	return span{ir.NumberValue(sort, least).Bits, gap.Uint64() + 1}
}

// ConstantBound reads an atom as x <= limit or limit <= x, or returns a nil x.
func ConstantBound(atom *ir.Term) (x *ir.Term, upper bool, limit *big.Int) {
	strict := atom.Op != ir.OpNot
	if !strict {
		atom = atom.Args[0]
	}
	for i, operand := range atom.Args {
		if atom.Op == ir.OpLt && operand.IsConst() {
			limit = operand.Sort.Number(operand.Value)
			if strict {
				limit.Add(limit, big.NewInt(int64(1-2*i)))
			}
			return atom.Args[1-i], (i == 1) == strict, limit
		}
	}
	return nil, false, nil
}
