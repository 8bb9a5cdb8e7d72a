package ir

// The literals that are asked for most.
var (
	True  = intern(Term{Op: OpConst, Sort: Bool, Value: BoolValue(true)})
	False = Zero(Bool)
	Nil   = Zero(Ref)
)

// Var is the variable of that name and sort.
func Var(name string, sort *Sort) *Term { return intern(Term{Op: OpVar, Sort: sort, Name: name}) }

// Zero is false, 0, +0.0, nil, the empty sequence or the array of zeros.
func Zero(sort *Sort) *Term { return intern(Term{Op: OpConst, Sort: sort}) }

// Truth is True or False.
func Truth(b bool) *Term {
	if b {
		return True
	}
	return False
}

// Int is n, wrapped to an integer sort, or as it is in Big.
func Int(sort *Sort, n int64) *Term { return Const(sort, IntValue(sort, n)) }

// Uint is n wrapped to an integer sort.
func Uint(sort *Sort, n uint64) *Term { return Int(sort, int64(n)) }

// Float is f rounded to a float sort.
func Float(sort *Sort, f float64) *Term { return Const(sort, FloatValue(sort, f)) }

// Text is the bytes of s as a SeqOf(U8).
func Text(s string) *Term { return Const(SeqOf(U8), TextValue(s)) }

// Const is the closed term whose value is v. It is an OpConst when v is zero, a
// scalar, a sequence of scalars or a table from integers to scalars; otherwise
// it is made of Make, Store and View.
func Const(sort *Sort, v Value) *Term {
	switch {
	case v.Obj == nil:
	case sort == Big:
		panic(IllSorted("a Big literal must fit 64 bits"))
	case sort == Ref:
		n := v.Node()
		args := make([]*Term, len(n.Args))
		for i, arg := range n.Args {
			args[i] = Const(n.Ctor.Fields[i], arg)
		}
		return Make(n.Ctor, args...)
	case sort.Kind == SeqSort && !sort.Elem.IsScalar():
		return View(Const(ArrayOf(I64, sort.Elem), elemsOf(v)), Int(I64, 0), Int(I64, int64(len(v.Seq()))))
	case sort.Kind == ArraySort && (!sort.Elem.IsScalar() || !sort.Key.IsInt()):
		t := Zero(sort)
		for key, elem := range v.Entries() {
			t = intern(Term{Op: OpStore, Sort: sort, Args: []*Term{t, Const(sort.Key, key), Const(sort.Elem, elem)}})
		}
		return t
	}
	return intern(Term{Op: OpConst, Sort: sort, Value: v})
}

// Apply is an uninterpreted pure function of args. One name has one signature.
func Apply(name string, sort *Sort, args ...*Term) *Term {
	return intern(Term{Op: OpApply, Sort: sort, Name: name, Args: args})
}

// Witness starts the name of an [Apply] that only AssumeSteps use. In every real run some function meets
// those assumptions, but none can be computed, so the interpreter takes them as met.
const Witness = "witness "

// Call stands for all the outputs of a procedure on args. Procedures are
// deterministic, so equal calls are one term; a [Step] says when it is made.
func Call(proc string, args ...*Term) *Term {
	return intern(Term{Op: OpCall, Sort: Outputs, Name: proc, Args: args})
}

// Out is the index'th result of a call.
func Out(call *Term, index int, sort *Sort) *Term {
	need(call.Op == OpCall && index >= 0, OpOut, call)
	return intern(Term{Op: OpOut, Sort: sort, Index: index, Args: []*Term{call}})
}

// Read is the content of a region in a state. Nothing is simplified until
// linking, because until then two regions may yet turn out to be one.
func Read(region *Region, state *Term) *Term {
	need(state.Sort == State, OpRead, state)
	return intern(Term{Op: OpRead, Sort: region.Sort, Region: region, Args: []*Term{state}})
}

// Write is state with the content of a region replaced.
func Write(region *Region, state, content *Term) *Term {
	need(state.Sort == State && content.Sort == region.Sort, OpWrite, state, content)
	return intern(Term{Op: OpWrite, Sort: State, Region: region, Args: []*Term{state, content}})
}
