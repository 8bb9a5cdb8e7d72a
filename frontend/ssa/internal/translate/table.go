package translate

import (
	"errors"
	"fmt"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/snapshot"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// A table is the values that initialisation gives to some variables that are never assigned again.
// They are found by translating the initialisers and running them.
type table struct {
	nameOf func(*types.Var) string
	name   string // of the first variable
	values map[*types.Var][]*ir.Term
	frozen bool // nothing changes what they refer to either
	fixed  []ir.Fixed

	types    []types.Type
	closures map[*ir.Ctor]sidedFunction
	assumed  map[string]bool
	uses     []*table
}

// tables holds nil for a variable whose value is not known.
var tables = map[load.Edited[*types.Var]]*table{}

// An initialisation is some variables and all the code that gives them their values.
type initialisation struct {
	variables []*types.Var
	inits     []*load.Decl
}

func (in *initialisation) has(v *types.Var) bool {
	return in != nil && slices.Contains(in.variables, v)
}

// initialValues returns the table that v is in, or nil.
func (s *session) initialValues(v *types.Var) *table {
	if t, known := tables[load.InEdition(v)]; known || !usage.OfGlobal(v).Fixed {
		return t
	}
	tables[load.InEdition(v)] = nil
	in := initialisationOf(v)
	if in == nil {
		return nil
	}
	t, err := s.evaluate(in, plainName)
	if err == nil && !s.agreesWithBase(t) {
		t, err = s.evaluate(in, labelledName)
	}
	if err != nil {
		if s.ctx.Err() != nil {
			delete(tables, load.InEdition(v))
		}
		return nil
	}
	for _, v := range in.variables {
		tables[load.InEdition(v)] = t
	}
	return t
}

// agreesWithBase reports whether t can do without a version's label: its code has not changed, or gives the same values.
func (s *session) agreesWithBase(t *table) bool {
	for v, values := range t.values {
		if labelledName(v) == plainName(v) {
			continue
		}
		d := load.DeclOf(v).InBase()
		if d == nil {
			return false
		}
		object, _ := d.Object(v.Name())
		other, ok := object.(*types.Var)
		if !ok {
			return false
		}
		base := s.initialValues(other)
		if base == nil || base.frozen != t.frozen || !slices.Equal(base.values[other], values) || !maps.Equal(setOf(base.fixed), setOf(t.fixed)) {
			return false
		}
	}
	return true
}

// digest is a hash of the values of t, and of all that they refer to.
func (t *table) digest() string {
	var parts []string
	for _, entry := range t.fixed {
		parts = append(parts, fmt.Sprint(entry.Region.Name, entry.Key.Hash(), entry.Content.Hash()))
	}
	slices.Sort(parts)
	return load.Digest(parts...)
}

func setOf(fixed []ir.Fixed) map[ir.Fixed]bool {
	set := map[ir.Fixed]bool{}
	for _, entry := range fixed {
		set[entry] = true
	}
	return set
}

// initialisationOf gathers the variables that are initialised along with v. It returns nil if one can be assigned later,
// or by code that is not theirs.
func initialisationOf(v *types.Var) *initialisation {
	in := new(initialisation)
	for queue := []*types.Var{v}; len(queue) > 0; queue = queue[1:] {
		next := queue[0]
		if in.has(next) {
			continue
		}
		used := usage.OfGlobal(next)
		if !used.Fixed || used.Obscure {
			return nil
		}
		in.variables, in.inits = append(in.variables, next), append(in.inits, used.Inits...)
		queue = append(queue, load.DeclOf(next).Variables()...)
		for _, d := range used.Inits {
			queue = append(queue, usage.InitialisedBy(d)...)
		}
	}
	slices.SortFunc(in.variables, func(a, b *types.Var) int { return load.DeclOf(a).Compare(load.DeclOf(b)) })
	slices.SortFunc(in.inits, (*load.Decl).Compare)
	in.inits = slices.Compact(in.inits)
	return in
}

// largestInitialiser, in instructions, is some 15,000 elements. The value of a larger table is left unknown.
const largestInitialiser = 50_000

// code returns the functions to run, in order.
func (in *initialisation) code() ([]*ssa.Function, error) {
	var decls []*load.Decl
	for _, v := range in.variables {
		d := load.DeclOf(v)
		if !slices.Contains(decls, d) {
			decls = append(decls, d)
		}
	}
	var functions []*ssa.Function
	for _, d := range slices.Concat(decls, in.inits) {
		// Go would put the initialisers in order of dependency.
		if !d.IsInit() && slices.ContainsFunc(decls, func(other *load.Decl) bool { return other != d && slices.Contains(d.Reached(false), other) }) {
			return nil, errors.New("the initialisers depend on each other")
		}
		function, err := d.Code()
		if err != nil {
			return nil, err
		}
		if function != nil && size(function) > largestInitialiser {
			return nil, errors.New("the initialiser is too large")
		}
		if function != nil {
			functions = append(functions, function)
		}
	}
	return functions, nil
}

func (s *session) evaluate(in *initialisation, nameOf func(*types.Var) string) (*table, error) {
	functions, err := in.code()
	if err != nil {
		return nil, err
	}
	run := newSession(s.ctx, options{exactPanics: true})
	run.initialising = in
	names := make([]string, len(functions))
	for i, function := range functions {
		names[i] = fmt.Sprint("initialiser ", i)
		run.queue = append(run.queue, &job{name: names[i], function: function})
	}
	if err := run.run(); err != nil {
		return nil, err
	}
	memory, err := snapshot.After(s.ctx, run.finish(names), names)
	if err != nil {
		return nil, err
	}
	return in.freeze(run, memory, nameOf)
}

// freeze makes a table of the memory that run has left.
func (in *initialisation) freeze(run *session, memory *snapshot.Memory, nameOf func(*types.Var) string) (_ *table, err error) {
	for _, v := range in.variables {
		memory.Homes[ctorOf(initialPlace(v))] = ctorOf(staticPlace(nameOf(v), v))
	}
	t := &table{nameOf: nameOf, name: nameOf(in.variables[0]), values: map[*types.Var][]*ir.Term{}, frozen: true, closures: map[*ir.Ctor]sidedFunction{}}
	for _, v := range in.variables {
		if t.values[v], err = memory.Freeze(nameOf(v), initialPlace(v)); err != nil {
			return nil, err
		}
		t.fixed = append(t.fixed, staticPlace(nameOf(v), v).Fix(t.values[v])...)
		used := usage.OfGlobal(v)
		t.frozen = t.frozen && (used.Frozen || used.Standard && !refersToMemory(t.values[v]))
	}
	t.assumed, t.uses = run.assumed, slices.Collect(maps.Keys(run.tables))
	if t.keepUsed(run, memory); memory.Lent && !t.frozen {
		return nil, errors.New("a variable can be assigned through its address")
	}
	if run.usesOutsidePackage && !t.frozen {
		return nil, errors.New("a counterexample could choose another content, such as another regular expression")
	}
	var roots []*ir.Type
	for _, v := range in.variables {
		roots = append(roots, describe.Type(v.Type()))
	}
	for _, boxed := range t.types {
		roots = append(roots, describe.Type(boxed))
	}
	memory.FixZeros(roots)
	t.fixed = append(t.fixed, memory.Fixed...)
	return t, nil
}

func refersToMemory(values []*ir.Term) bool {
	return slices.ContainsFunc(ir.Subterms(values...), func(t *ir.Term) bool { return t.Op == ir.OpMake && t.Ctor.Kind != ir.Box })
}

func ctorOf(variable memory.Place) *ir.Ctor { return variable.Base.Ctor }

// keepUsed notes the types and functions that are in the values of t.
func (t *table) keepUsed(run *session, memory *snapshot.Memory) {
	for _, boxed := range run.knownTypes("") {
		holdsAddress, used := memory.Boxes[describe.BoxCtor(boxed)]
		if used {
			t.types = append(t.types, boxed)
		}
		if holdsAddress && ownErrorMethod(boxed) != nil {
			t.assumed[usage.ErrorsAssumed] = true
			t.frozen = t.frozen && !run.initialising.changesThroughMethod(boxed)
		}
	}
	for ctor, function := range run.closures {
		if holdsAddress, used := memory.Boxes[ctor]; used {
			t.closures[ctor] = function
			t.frozen = t.frozen && !holdsAddress // a call could change what it captures
		}
	}
}

// changesThroughMethod reports whether an error of type t changes when a method is called on one of the variables.
func (in *initialisation) changesThroughMethod(t types.Type) bool {
	methods := []*types.Func{errorMethod}
	for _, v := range in.variables {
		if declared, ok := v.Type().Underlying().(*types.Interface); ok {
			methods = slices.AppendSeq(methods, declared.Methods())
		}
	}
	return slices.ContainsFunc(methods, func(method *types.Func) bool {
		function, err := load.Method(t, method)
		return err == nil && usage.WritesThroughReceiver(function)
	})
}
