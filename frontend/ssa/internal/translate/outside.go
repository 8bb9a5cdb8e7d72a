package translate

import (
	"fmt"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/library"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// outsideTrees are the standard packages, with those below them, whose functions are outside calls: they deal
// with the machine, with other goroutines or with reflection, or are too large to be worth looking into.
var outsideTrees = strings.Fields(`context crypto database embed encoding/asn1 encoding/gob encoding/json encoding/xml expvar
	flag fmt html/template internal/abi internal/godebug internal/poll internal/reflectlite internal/sync internal/syscall
	log math/rand mime net os plugin reflect regexp runtime sync syscall testing text/template unique weak`)

// insideAnyway are the exceptions.
var insideAnyway = strings.Fields(`crypto/subtle crypto/internal/fips140/subtle crypto/internal/constanttime net/netip net/url regexp/syntax
	fmt.wrapError.Error fmt.wrapError.Unwrap fmt.wrapErrors.Error fmt.wrapErrors.Unwrap`)

// outsideFunctions are the outside calls in other standard packages.
var outsideFunctions = strings.Fields(`time.Now time.Sleep time.After time.AfterFunc time.Tick time.NewTimer
	time.NewTicker time.LoadLocation time.Timer.Stop time.Timer.Reset time.Ticker.Stop time.Ticker.Reset time.Time.Format time.Parse
	iter.Pull iter.Pull2 errors.As sort.Slice sort.SliceStable sort.SliceIsSorted`)

// quietPackages have functions that, given only numbers and strings, touch none of the program's memory.
var quietPackages = strings.Fields(`fmt log log/slog math/rand math/rand/v2 os regexp time`)

const quietAssumed = "a function of package %s that is given only numbers and strings leaves the program's variables alone"

// redirectors hand a quiet package some of the program's memory to use from then on.
var redirectors = strings.Fields(`log.SetOutput log/slog.SetDefault`)

// noteAssignment looks out for one to a setting of a quiet package, such as os.Stdout.
func (f *frame) noteAssignment(to ssa.Value) {
	if global, ok := to.(*ssa.Global); ok && slices.Contains(quietPackages, global.Pkg.Pkg.Path()) && describe.PackageOf(f.function) != load.Owner(global.Pkg.Pkg) {
		f.wanted.redirects = true
	}
}

// harmlessFunctions cannot reach files, processes or the network, nor block, if they are given only numbers and strings.
var harmlessFunctions = strings.Fields(`fmt.Sprintf fmt.Sprint fmt.Sprintln fmt.Errorf regexp.MatchString regexp.QuoteMeta`)

// isOutside reports whether a call of function leaves the analysed code. Within a package, no call does.
func (f *frame) isOutside(function *ssa.Function) bool {
	d := describe.Decl(function)
	if d == nil || function.Parent() != nil || !d.Package.Standard || d.IsModel() {
		return false
	}
	path, name := d.Package.ImportPath, describe.Qualified(function)
	switch effect := entryOf(function).Effect; {
	case effect == library.Source:
		return false
	case effect == library.Acts || !load.FirstEdition && path == "sync/atomic" && d.ReceiverName() == "" && token.IsExported(d.Name()):
		return true
	case f.job.isWrittenIn(d.Package) || !load.FirstEdition && f.isInSourceOf(d.Package):
		return false
	case slices.Contains(insideAnyway, path) || slices.Contains(insideAnyway, name):
		return false
	}
	return inAny(outsideTrees, path) || slices.Contains(outsideFunctions, name)
}

func (j *job) isWrittenIn(p *load.Package) bool {
	if j.function == nil {
		return false
	}
	d := describe.Decl(j.function)
	return d != nil && d.Package == p && !d.IsModel()
}

// callOutside calls a function that isOutside. A variadic call passes its elements, and so needs no memory for them.
func (f *frame) callOutside(function *ssa.Function, args []value) value {
	d, qualified := describe.Decl(function), describe.Qualified(function)
	name, signature := "outside "+describe.ProcName(function), describe.Signature(describe.DisplayName(function), function.Signature)
	if d.Package.ImportPath == "sync" && d.ReceiverName() != "" {
		f.noteSynchroniser(args[0])
	}
	if isLock(d) { // it panics only on nil: misuse is fatal instead
		f.check(ir.Not(f.isNil(args[0])), nilDereference)
		lock := f.declareOutside(name, describe.Position(f.pos), signature, ir.Outside{Harmless: true})
		result, _ := f.callCatching(lock.Name, function.Signature.Results(), f.leaves(args...))
		return result
	}
	params := describe.Params(function.Signature)
	argTypes := make([]types.Type, len(args))
	for i := range args {
		argTypes[i] = params[i].Type()
	}
	if n := len(args) - 1; function.Signature.Variadic() && (args[n].elements != nil || f.isNil(args[n]) == ir.True) {
		elem, elements := describe.Elem(argTypes[n]), args[n].elements
		name, signature.Params = fmt.Sprintf("%s/%d", name, len(elements)), signature.Params[:n]
		args, argTypes = append(slices.Clone(args[:n]), elements...), append(argTypes[:n], slices.Repeat([]types.Type{elem}, len(elements))...)
		signature.Params = append(signature.Params, slices.Repeat([]ir.Field{{Type: describe.Type(elem)}}, len(elements))...)
	}
	outside := ir.Outside{Memory: true}
	f.wanted.redirects = f.wanted.redirects || slices.Contains(redirectors, qualified)
	if slices.Contains(quietPackages, d.Package.ImportPath) && !f.redirects && f.allPlain(argTypes, args) {
		name, outside = name+" of plain values", ir.Outside{Harmless: slices.Contains(harmlessFunctions, qualified)}
		if !outside.Harmless {
			f.assumed[fmt.Sprintf(quietAssumed, d.Package.Name)] = true
		}
	}
	if f.job.side != "" && inAny(reflectingTrees, d.Package.ImportPath) && f.mayShowChange(argTypes, args) {
		name += memory.Mark(f.job.side)
	}
	if !isEvent(d, function.Signature) {
		outside.Unsupported = signature.Name + notLookedInto
	}
	proc, results := f.declareOutside(name, describe.Position(f.pos), signature, outside), function.Signature.Results()
	var result value
	switch entry := entryOf(function); {
	case entry.Effect == library.Reads || qualified == "fmt.Sprintf" && f.callsNoMethods(args[1:]):
		result = f.reading(proc, entry, results, args)
	case !load.FirstEdition && !outside.Memory && neverPanics.MatchString(qualified):
		var thrown *ir.Term
		result, thrown = f.callCatching(proc.Name, results, f.leaves(args...))
		f.passOnHalt(thrown)
	default:
		result = f.callProc(proc.Name, results, f.leaves(args...))
	}
	f.admitResults(signature, result)
	f.stopAfter(qualified)
	return result
}

// neverPanics matches the functions of quietPackages that return, or end the program, on any numbers and strings.
var neverPanics = regexp.MustCompile(`^((fmt|log)\.(Sprint|Print|Error|Fatal)(f|ln)?|log/slog\.(Debug|Info|Warn|Error)|time\.(Now|Sleep|After|NewTimer|Parse|LoadLocation)|` +
	`os\.(Exit|Open|OpenFile|Create|ReadFile|ReadDir|Stat|Lstat|Remove|RemoveAll|Rename|Mkdir|MkdirAll|Chmod|Setenv|Unsetenv|Getwd|Hostname))$`)

const notLookedInto = " is library code that Pequod does not look into"

// reading calls an outside procedure that changes nothing, so the state that it gives back is dropped.
func (f *frame) reading(proc *ir.Proc, entry library.Entry, results *types.Tuple, args []value) value {
	operands := f.leaves(args...)
	before := f.hold(nil, []*ir.Term{f.state})[0]
	result, thrown := f.callCatching(proc.Name, results, operands)
	if f.block.Assign(f.state, before); entry.MayPanic {
		f.throwIf(ir.Ne(thrown, ir.Nil), thrown)
	}
	return result
}

// actingTrees are the outside packages whose business is to act on the world.
var actingTrees = strings.Fields(`database log net os sync syscall testing`)

// isEvent reports whether making an outside call is behaviour in itself. Of any other, such as fmt.Sprintf or
// os.IsNotExist, it shows nothing that one side makes it and the other does not.
func isEvent(d *load.Decl, signature *types.Signature) bool {
	path, name, results := d.Package.ImportPath, d.Name(), signature.Results()
	switch {
	case path == "fmt":
		return strings.HasPrefix(name, "Print") || strings.HasPrefix(name, "Fprint")
	case path == "sync/atomic" || !inAny(actingTrees, path):
		return path == "time" && name == "Sleep"
	case results.Len() == 0:
		return true
	}
	return results.At(results.Len()-1).Type() == describe.ErrorType && !slices.ContainsFunc([]string{"Parse", "Split", "New"},
		func(computes string) bool { return strings.HasPrefix(name, computes) })
}

func inAny(trees []string, path string) bool {
	return slices.ContainsFunc(trees, func(tree string) bool { return path == tree || strings.HasPrefix(path, tree+"/") })
}

func isLock(d *load.Decl) bool {
	return d.Package.ImportPath == "sync" && (d.ReceiverName() == "Mutex" || d.ReceiverName() == "RWMutex") &&
		strings.HasSuffix(strings.ToLower(d.Name()), "lock")
}

// allPlain reports whether args refer to no memory and bring no methods.
func (f *frame) allPlain(argTypes []types.Type, args []value) bool {
	for i, t := range argTypes {
		box := f.knownBox(args[i])
		if box != nil {
			t = box.typ
		}
		if describe.Contains(t, func(t types.Type) bool {
			return describe.IsReference(t) || box != nil && describe.MethodSet(t).Len() > 0
		}) {
			return false
		}
	}
	return true
}

// declareOutside adds a procedure without a body to the program.
func (s *session) declareOutside(name string, pos ir.Pos, signature *ir.Signature, outside ir.Outside) *ir.Proc {
	name += memory.CallMark(signature)
	proc := &ir.Proc{Name: name, Pos: pos, Signature: signature, Outside: &outside}
	for i, param := range signature.Params {
		proc.Params = append(proc.Params, memory.Vars(fmt.Sprint("arg", i), param.Type)...)
	}
	for _, result := range signature.Results {
		proc.Results = append(proc.Results, memory.Zero(result.Type)...)
	}
	state := ir.Var("state", ir.State)
	proc.Params, proc.Results = append(proc.Params, state), append(proc.Results, ir.Nil, state)
	// Two versions of a type can differ in their leaves.
	known := s.program.Procs[name]
	for known != nil && !slices.Equal(sortsOf(slices.Concat(known.Params, known.Results)), sortsOf(slices.Concat(proc.Params, proc.Results))) {
		proc.Name += "'"
		known = s.program.Procs[proc.Name]
	}
	if known != nil {
		return known
	}
	s.program.Add(proc)
	return proc
}

// outside calls a procedure without a body.
func (f *frame) outside(name string, signature *ir.Signature, outside ir.Outside, results *types.Tuple, args []value) value {
	proc := f.declareOutside(name, describe.Position(f.pos), signature, outside)
	return f.admitResults(signature, f.callProc(proc.Name, results, f.leaves(args...)))
}

func (f *frame) admitResults(signature *ir.Signature, result value) value {
	parts := result.parts
	if len(signature.Results) == 1 {
		parts = []value{result}
	}
	for i, part := range parts {
		f.admit(signature.Results[i].Type, part.terms)
	}
	return result
}

// event makes an outside call for an operation of the language.
func (f *frame) event(operation string, outside ir.Outside, params []types.Type, args []value, results []types.Type) value {
	signature := signatureOf(params, tupleOfTypes(results))
	name := operation + " " + strings.TrimPrefix(describe.TypeID(signature), "func")
	return f.outside(name, describe.Signature(operation, signature), outside, signature.Results(), args)
}
