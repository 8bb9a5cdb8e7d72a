package translate

import (
	"context"
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
)

// These bound a program. The functions farthest from the roots are left unmodelled.
const (
	mostFunctions       = 600
	mostForInitialisers = 40
)

// A session translates some functions, and all that they reach, into one program.
type session struct {
	options
	ctx     context.Context
	program *ir.Program
	wanted  options // what the code turned out to need; if that is more than options, the session starts again

	jobs     map[string]*job
	queue    []*job
	extras   []string           // procedures to keep though no root calls them
	dynamic  map[string]dynamic // the procedures that depend on all that the program boxes
	types    map[string][]boxedType
	closures map[*ir.Ctor]sidedFunction
	globals  map[string]ir.Global
	tables   map[*table]bool
	assumed  map[string]bool
	splits   map[string]splitUse
	mapKeys  map[string]*ir.Ctor // by the ID of the key's type

	libraryUse

	abstraction  *Abstraction    // nil if everything is to be translated
	boxesChanged bool            // a type whose methods have changed goes into an interface
	inExpression bool            // of the job that is being translated
	initialising *initialisation // set when the program is one that computes constants
}

// options are the costlier kinds of translation, which few programs need.
type options struct {
	exactPanics bool // a run-time panic carries its operands, for code that looks at what it recovers
	sides       bool // each version has procedures of its own, because a method that both may dispatch to has changed
	formatters  bool // an error of unknown type may be one of the program's that has a Format method
	recoverers  bool // a function that recovers is called through a value, and so may be deferred through one
	exits       bool // what is thrown may be an exit
	redirects   bool // the code changes where a quiet package writes, or another of its settings
	hidesApart  bool // hidden code is not the same in both versions, as it may be handed a changed method

	sortsBySteps bool // some sort has a comparison of its own, and the others are to keep step with it
	sharesDigits bool // the code copies a big.Int, which their contracts do not allow for

	opened      string // lists the families of library functions that are translated from source
	byBehaviour string // lists the closures that stand for what calling them does
	redefined   string // lists the boxed types in whose versions reflection finds different things
	wholeSplits string // lists the kinds of split that are not to be streamed
}

// A job is a function that is to become a procedure.
type job struct {
	name         string
	function     *ssa.Function
	known        []*ssa.Function // for each parameter, the code of the closure that it is specialised to, or nil
	side         string          // the version whose code calls it
	isExpression bool            // it was first needed by neither side but by Pre, which must not be left out
}

type sidedFunction struct {
	function *ssa.Function
	side     string
}

func newSession(ctx context.Context, o options) *session {
	return &session{
		options: o, wanted: o, ctx: ctx, program: ir.NewProgram(),
		jobs: map[string]*job{}, dynamic: map[string]dynamic{}, types: map[string][]boxedType{},
		closures: map[*ir.Ctor]sidedFunction{}, globals: map[string]ir.Global{}, tables: map[*table]bool{}, assumed: map[string]bool{},
		splits: map[string]splitUse{}, mapKeys: map[string]*ir.Ctor{},
	}
}

// A Root is a function to translate, and the version of the module that it was found in.
type Root struct {
	Function *ssa.Function
	Version  string
}

// Program translates roots and all that they reach. It returns their procedures too. The abstraction may be nil.
func Program(ctx context.Context, roots []Root, abstraction *Abstraction) ([]*ir.Proc, *ir.Program, error) {
	for o := (options{}); ; {
		s := newSession(ctx, o)
		s.abstraction = abstraction
		names := make([]string, len(roots))
		for i, root := range roots {
			s.inExpression = i >= 2
			names[i] = s.request(root.Function, nil, root.Version)
		}
		if err := s.run(); err != nil {
			return nil, nil, err
		}
		s.separateHiddenCalls()
		s.noteUnmatchedClosures(names)
		s.reviewLibraryUse(roots, names)
		if o = s.wanted; o == s.options {
			program, procs := s.finish(names), make([]*ir.Proc, len(roots))
			if abstraction != nil && abstraction.numbering.next(program, names) {
				continue
			}
			for i, name := range names {
				procs[i] = program.Procs[name]
			}
			return procs, program, nil
		}
	}
}

// request returns the name of the procedure for function, which will be translated in due course.
func (s *session) request(function *ssa.Function, known []*ssa.Function, side string) string {
	name := describe.ProcName(function)
	for i, closure := range known {
		if closure != nil {
			name += fmt.Sprintf("{%d:%s}", i, describe.ProcName(closure))
		}
	}
	name = s.sided(name, side)
	// Only snippets, which are outside any package's name space, can share a name.
	for s.jobs[name] != nil && isSnippet(function, s.jobs[name].function) && describe.PackageOf(function) != describe.PackageOf(s.jobs[name].function) {
		name += "'"
	}
	if s.jobs[name] == nil {
		s.jobs[name] = &job{name: name, function: function, known: known, side: side, isExpression: s.inExpression}
		s.queue = append(s.queue, s.jobs[name])
	}
	return name
}

func isSnippet(functions ...*ssa.Function) bool {
	return slices.ContainsFunc(functions, func(function *ssa.Function) bool {
		p := describe.PackageOf(function)
		return p != nil && p.IsSnippet()
	})
}

func (s *session) sided(name, side string) string {
	if s.sides && side != "" && !strings.HasSuffix(name, "@"+side) {
		return name + "@" + side
	}
	return name
}

// run translates until nothing is missing. Dispatch is generated anew whenever there is more to dispatch over.
func (s *session) run() error {
	for settled := -1; ; {
		if err := s.drain(); err != nil {
			return err
		}
		if settled == s.size() {
			return nil
		}
		settled = s.size()
		s.inExpression = false
		s.requestErrorMethods()
		for _, name := range slices.Sorted(maps.Keys(s.dynamic)) {
			if err := s.generate(name, s.dynamic[name]); err != nil {
				return err
			}
		}
	}
}

// requestErrorMethods adds the Error methods of the module's own error types, called or not, since errors compare by their text.
func (s *session) requestErrorMethods() {
	if s.initialising != nil {
		return
	}
	for _, id := range slices.Sorted(maps.Keys(s.types)) {
		for i, t := range s.types[id] {
			if method := ownErrorMethod(t.Type); method != nil && (i == 0 || !s.abstraction.takesAsUnchanged(load.DeclOf(method))) {
				if function, err := load.Method(t.Type, method); err == nil {
					s.extras = append(s.extras, s.request(function, nil, ""))
				}
			}
		}
	}
}

// ownErrorMethod returns the Error method of t, unless it has none or the standard library's.
func ownErrorMethod(t types.Type) *types.Func {
	method := describe.MethodOf(t, errorMethod)
	if method == nil || load.Owner(method.Pkg()) == nil || load.Owner(method.Pkg()).Standard {
		return nil
	}
	return method
}

func (s *session) size() int {
	size := len(s.jobs) + len(s.dynamic) + len(s.closures)
	for _, versions := range s.types {
		size += len(versions)
	}
	return size
}

func (s *session) drain() error {
	limit := mostFunctions
	if s.initialising != nil {
		limit = mostForInitialisers
	}
	for len(s.queue) > 0 {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		j := s.queue[0]
		s.queue, s.inExpression = s.queue[1:], j.isExpression
		if len(s.jobs)-len(s.queue) > limit {
			s.program.Add(s.unmodelled(j, unsupported{reason: fmt.Sprintf("is beyond the first %d functions that are reached", limit)})...)
		} else {
			s.program.Add(s.translate(j)...)
		}
	}
	return s.ctx.Err()
}

// finish returns the program, less what abandoned attempts left in it.
func (s *session) finish(roots []string) *ir.Program {
	program := ir.NewProgram(s.program.Reachable(slices.Concat(roots, s.extras)...)...)
	for _, name := range slices.Sorted(maps.Keys(s.globals)) {
		program.Globals = append(program.Globals, s.globals[name])
	}
	for _, t := range s.knownTypes("") {
		program.Types = append(program.Types, describe.Type(t))
	}
	fixed := map[ir.Fixed]bool{}
	for _, t := range slices.SortedFunc(maps.Keys(s.tables), func(a, b *table) int { return strings.Compare(a.name, b.name) }) {
		for _, entry := range t.fixed { // two versions of a table may be the same
			if !fixed[entry] {
				fixed[entry], program.Fixed = true, append(program.Fixed, entry)
			}
		}
	}
	program.Assumptions = slices.Sorted(maps.Keys(s.assumed))
	return program
}

// A boxedType is a type that the program puts into interfaces, or looks for in them.
type boxedType struct {
	types.Type
	version string // its versioned ID
	side    string
}

const changedMethodsAssumed = "outside code treats the two versions of %s alike, though its fields or methods have changed"

func (s *session) noteType(t types.Type, side string) {
	s.noteBoxed(t)
	id, version := describe.Type(t).ID, describe.VersionedTypeID(t)
	if slices.ContainsFunc(s.types[id], func(known boxedType) bool { return known.version == version }) {
		return
	}
	s.wanted.formatters = s.wanted.formatters || methodNamed(t, "Format") != nil && describe.Implements(t, describe.ErrorType)
	if s.types[id] = append(s.types[id], boxedType{t, version, side}); len(s.types[id]) > 1 {
		s.wanted.sides = s.wanted.sides || slices.ContainsFunc(s.types[id], func(v boxedType) bool { return describe.MethodSet(v.Type).Len() > 0 })
		s.noteRedefinition(s.types[id][0].Type, t)
		s.assumed[fmt.Sprintf(changedMethodsAssumed, describe.Type(t).Name)] = true
	}
}

// knownTypes lists the boxed types in order, each in the version that side has if there are several.
func (s *session) knownTypes(side string) []types.Type {
	var known []types.Type
	for _, id := range slices.Sorted(maps.Keys(s.types)) {
		known = append(known, s.versionsOf(id, side)...)
	}
	return known
}

// versionsOf returns side's version of the boxed type with that ID, and any others whose boxes can be told from its.
func (s *session) versionsOf(id, side string) []types.Type {
	var distinct []types.Type
	versions := s.types[id]
	own := max(0, slices.IndexFunc(versions, func(t boxedType) bool { return t.side == side }))
	for i, t := range versions {
		if i == own || describe.BoxCtor(t.Type) != describe.BoxCtor(versions[own].Type) {
			distinct = append(distinct, t.Type)
		}
	}
	return distinct
}

// model returns a function of the models of the package with that path, which must have been loaded.
func model(p *load.Package, name string) *ssa.Function {
	function, err := p.Lookup(name).Build()
	if err != nil {
		panic(unsupported{reason: fmt.Sprintf("needs the model of %s.%s, which does not fit this version of Go: %v", p.Name, name, err)})
	}
	return function
}

// stub returns a standard function without its code, for an outside call.
func stub(p *load.Package, name string) *ssa.Function {
	object, err := p.Lookup(name).Object(name)
	if err == nil {
		var function *ssa.Function
		if function, err = load.Stub(object.(*types.Func)); err == nil {
			return function
		}
	}
	panic(unsupported{reason: fmt.Sprintf("needs %s.%s: %v", p.Name, name, err)})
}
