package ir

import "slices"

var (
	unaryBuilders  map[Op]func(*Term) *Term
	pairBuilders   map[Op]func(x, y *Term) *Term
	tripleBuilders map[Op]func(x, y, z *Term) *Term
)

// The tables are filled here because the constructors call Rebuild in turn.
func init() {
	unaryBuilders = map[Op]func(*Term) *Term{
		OpNot: Not, OpFNeg: FNeg, OpFAbs: FAbs, OpFSqrt: FSqrt, OpFBits: FBits, OpFFromBits: FFromBits,
		OpOrigin: Origin, OpOldPart: OldPart, OpLen: Len, OpElems: Elems,
	}
	pairBuilders = map[Op]func(x, y *Term) *Term{
		OpEq: Eq, OpLt: Lt, OpDiv: Div, OpRem: Rem, OpBitAnd: BitAnd, OpBitOr: BitOr, OpBitXor: BitXor, OpShl: Shl, OpShr: Shr,
		OpAddOverflows: AddOverflows, OpSubOverflows: SubOverflows, OpMulOverflows: MulOverflows,
		OpFAdd: FAdd, OpFSub: FSub, OpFMul: FMul, OpFDiv: FDiv, OpFLt: FLt, OpFLe: FLe, OpFEq: FEq,
		OpSelect: Select, OpAt: At, OpConcat: Concat,
	}
	tripleBuilders = map[Op]func(x, y, z *Term) *Term{OpIte: Ite, OpStore: Store, OpSub: Sub, OpView: View}
}

// Rebuild applies the operator of shape to other operands, normalising again.
// It reads only the fields that the operator has, so a parser may pass a shape of its own.
func Rebuild(shape *Term, args []*Term) *Term {
	switch shape.Op {
	case OpAnd:
		return And(args...)
	case OpOr:
		return Or(args...)
	case OpAdd:
		return Add(args...)
	case OpMul:
		return Mul(args...)
	case OpMake:
		return Make(shape.Ctor, args...)
	case OpApply:
		return Apply(shape.Name, shape.Sort, args...)
	case OpCall:
		return Call(shape.Name, args...)
	}
	t := rebuildFixedArity(shape, args)
	need(t != nil, shape.Op, args...)
	return t
}

func rebuildFixedArity(shape *Term, args []*Term) *Term {
	switch op, arity := shape.Op, len(args); {
	case arity == 0 && op == OpConst:
		return Const(shape.Sort, shape.Value)
	case arity == 0 && op == OpVar:
		return Var(shape.Name, shape.Sort)
	case arity == 1:
		return rebuildUnary(shape, args[0])
	case arity == 2 && op == OpWrite:
		return Write(shape.Region, args[0], args[1])
	case arity == 2 && pairBuilders[op] != nil:
		return pairBuilders[op](args[0], args[1])
	case arity == 3 && tripleBuilders[op] != nil:
		return tripleBuilders[op](args[0], args[1], args[2])
	case arity == 5 && op == OpCopy:
		return Copy(args[0], args[1], args[2], args[3], args[4])
	}
	return nil
}

func rebuildUnary(shape, x *Term) *Term {
	switch shape.Op {
	case OpConv:
		return Conv(x, shape.Sort)
	case OpFRound:
		return FRound(x, Rounding(shape.Index))
	case OpIs:
		return Is(shape.Ctor, x)
	case OpGet:
		return Get(shape.Ctor, shape.Index, x)
	case OpOut:
		return Out(x, shape.Index, shape.Sort)
	case OpRead:
		return Read(shape.Region, x)
	}
	if build := unaryBuilders[shape.Op]; build != nil {
		return build(x)
	}
	return nil
}

// Rewriter maps terms bottom-up, visiting each shared term once.
type Rewriter struct {
	// Replace, if set, sees each term before its operands and returns its
	// replacement, or nil to go on as usual. It may call Term.
	Replace func(*Term) *Term
	done    map[*Term]*Term
}

// Substitution returns a Rewriter that replaces from[i] by to[i], all at once.
func Substitution(from, to []*Term) *Rewriter {
	r := &Rewriter{}
	for i := range from {
		r.Bind(from[i], to[i])
	}
	return r
}

// Bind makes from rewrite to to, in whatever has not been rewritten yet.
func (r *Rewriter) Bind(from, to *Term) {
	if r.done == nil {
		r.done = map[*Term]*Term{}
	}
	r.done[from] = to
}

// Assume binds cond, and the parts that it implies, to their truth values.
func (r *Rewriter) Assume(cond *Term) {
	atom, positive := literal(cond)
	if atom.IsConst() {
		return
	}
	r.Bind(atom, Truth(positive))
	for _, part := range atom.Args {
		if atom.Op == OpAnd && positive {
			r.Assume(part)
		} else if atom.Op == OpOr && !positive {
			r.Assume(Not(part))
		}
	}
}

// Term rewrites t.
func (r *Rewriter) Term(t *Term) *Term {
	if known := r.done[t]; known != nil {
		return known
	}
	var result *Term
	if r.Replace != nil {
		result = r.Replace(t)
	}
	if result == nil {
		result = r.Operands(t)
	}
	r.Bind(t, result)
	return result
}

// Operands rewrites the operands of t and rebuilds it. The dead branch of an Ite is not visited.
func (r *Rewriter) Operands(t *Term) *Term {
	if t.Op == OpIte {
		switch r.Term(t.Args[0]) {
		case True:
			return r.Term(t.Args[1])
		case False:
			return r.Term(t.Args[2])
		}
	}
	args := r.Terms(t.Args)
	if slices.Equal(args, t.Args) {
		return t
	}
	return Rebuild(t, args)
}

// Terms rewrites each of ts.
func (r *Rewriter) Terms(ts []*Term) []*Term {
	if len(ts) == 0 {
		return nil
	}
	result := make([]*Term, len(ts))
	for i, t := range ts {
		result[i] = r.Term(t)
	}
	return result
}

// Given simplifies t on the understanding that cond holds.
func Given(cond, t *Term) *Term {
	var r Rewriter
	r.Assume(cond)
	return r.Term(t)
}

// Conjuncts splits t into terms whose conjunction it is.
func Conjuncts(t *Term) []*Term {
	var parts []*Term
	seen := map[*Term]bool{True: true}
	var split func(*Term)
	split = func(t *Term) {
		if seen[t] {
			return
		}
		seen[t] = true
		switch atom, positive := literal(t); {
		case atom.Op == OpAnd && positive:
			for _, part := range atom.Args {
				split(part)
			}
		case atom.Op == OpOr && !positive:
			for _, part := range atom.Args {
				split(Not(part))
			}
		default:
			parts = append(parts, t)
		}
	}
	split(t)
	return parts
}

// Subterms lists roots and every term under them once, operands before their users.
func Subterms(roots ...*Term) []*Term {
	var order []*Term
	seen := map[*Term]bool{}
	var visit func(*Term)
	visit = func(t *Term) {
		if seen[t] {
			return
		}
		seen[t] = true
		for _, arg := range t.Args {
			visit(arg)
		}
		order = append(order, t)
	}
	for _, root := range roots {
		visit(root)
	}
	return order
}
