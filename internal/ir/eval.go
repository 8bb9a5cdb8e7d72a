package ir

import "fmt"

// Evaluator computes terms, each shared one once, and only the operands of
// Ite, And and Or that matter. It is simple rather than fast: programs run in package interp.
type Evaluator struct {
	// Free gives the value of an unbound Var or of an Apply, or of an Out, for which args are the call's.
	Free  func(t *Term, args []Value) (Value, error)
	known map[*Term]Value
}

// Bind fixes the value of t, which need not be a variable.
func (e *Evaluator) Bind(t *Term, v Value) {
	if e.known == nil {
		e.known = map[*Term]Value{}
	}
	e.known[t] = v
}

// Eval computes t.
func (e *Evaluator) Eval(t *Term) (Value, error) {
	if t.IsConst() {
		return t.Value, nil
	}
	if v, ok := e.known[t]; ok {
		return v, nil
	}
	v, err := e.compute(t)
	if err == nil {
		e.Bind(t, v)
	}
	return v, err
}

// EvalAll computes each of ts.
func (e *Evaluator) EvalAll(ts []*Term) ([]Value, error) {
	values := make([]Value, len(ts))
	for i, t := range ts {
		var err error
		if values[i], err = e.Eval(t); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (e *Evaluator) compute(t *Term) (Value, error) {
	operands := t.Args
	switch t.Op {
	case OpIte:
		cond, err := e.Eval(t.Args[0])
		if err != nil {
			return Value{}, err
		}
		if cond.Bool() {
			return e.Eval(t.Args[1])
		}
		return e.Eval(t.Args[2])
	case OpAnd, OpOr:
		for _, arg := range t.Args {
			if v, err := e.Eval(arg); err != nil || v.Bool() == (t.Op == OpOr) {
				return v, err
			}
		}
		return BoolValue(t.Op == OpAnd), nil
	case OpOut:
		operands = t.Args[0].Args
	}
	args, err := e.EvalAll(operands)
	switch {
	case err != nil:
		return Value{}, err
	case t.Op.Computable():
		return Compute(t, args)
	case e.Free == nil:
		return Value{}, fmt.Errorf("%v has no value", t)
	}
	return e.Free(t, args)
}
