package delta

import (
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
)

const startUpChanged = "what it does at start-up changed, and was not proved to come to the same"

// judgeStartUp doubts a change in what runs before main. Functions are compared on any value
// of a variable that can be assigned, so no verdict on them would show a new initial value.
func (c *comparison) judgeStartUp(p *pair) {
	p.Edited = false
	switch d := p.latest(); {
	case !p.InBoth() && !c.isInBothBuilds(d.Package):
		// It comes or goes with its package, which shows in those that import it.
	case d.IsInit():
		if !c.sameCode(p.old, p.new) {
			p.Doubt = startUpChanged
		}
	case d.Name() == "_" || !p.InBoth():
		if !c.sameCode(acting(p.old), acting(p.new)) {
			p.Doubt = "its initialiser may have effects, and what it does at start-up is not compared"
		}
	case !c.sameCode(p.old, p.new):
		c.judgeVariable(p)
	}
}

func (c *comparison) judgeVariable(p *pair) {
	hasValue := c.old.outlines[p.old[0]].HasValue || c.new.outlines[p.new[0]].HasValue
	switch {
	case p.old[0].Surroundings() != p.new[0].Surroundings():
		p.Doubt = "the files that give it its value changed"
	case !hasValue && p.Internal: // its type changed, which is in the digests of its users
	case !hasValue:
		p.Doubt = "the type of the exported variable changed"
	case c.isTable(p):
		p.Edited = true
	case len(acting(p.decls())) > 0:
		p.Doubt = startUpChanged
	default:
		p.Doubt = "its initial value was not proved to be the same, and functions are compared on any value of a variable that is exported or can be changed"
	}
}

func (c *comparison) isInBothBuilds(p *load.Package) bool {
	has := func(v *version) bool {
		return slices.ContainsFunc(v.Known(), func(other *load.Package) bool { return c.pathOf(other) == c.pathOf(p) })
	}
	return has(c.old) && has(c.new)
}

func (c *comparison) isTable(p *pair) bool {
	return !slices.ContainsFunc(p.decls(), func(d *load.Decl) bool {
		return c.versionOf(d).outlines[d].HasValue && (!IsTable(d) || acts(d))
	})
}

// IsTable reports whether d declares unexported variables that nothing changes after initialisation.
func IsTable(d *load.Decl) bool {
	if !d.IsVariable() || d.Name() == "_" {
		return false
	}
	_, err := d.Object(d.Name())
	return err == nil && !slices.ContainsFunc(d.Variables(), func(v *types.Var) bool { return v.Exported() || !usage.OfGlobal(v).Frozen })
}

func acting(decls []*load.Decl) []*load.Decl {
	return slices.DeleteFunc(slices.Clone(decls), func(d *load.Decl) bool { return !acts(d) })
}

// inertPackages only compute, given what they are passed, and inertFunctions likewise.
var (
	inertPackages = strings.Fields(`bufio bytes cmp container/list encoding/base32 encoding/base64 encoding/hex errors hash/crc32 maps math
		math/big math/bits net/netip net/url path reflect regexp slices sort strconv strings sync sync/atomic text/template html/template
		time unicode unicode/utf16 unicode/utf8 unique`)
	inertFunctions = strings.Fields(`context.Background context.TODO fmt.Errorf fmt.Sprint fmt.Sprintf fmt.Sprintln io.NopCloser log.New
		net.IPv4 net.ParseCIDR net.ParseIP net/http.CanonicalHeaderKey os.Getenv os.LookupEnv path/filepath.Join runtime.NumCPU`)
	activeFunctions = strings.Fields(`time.AfterFunc time.Sleep`)
)

// acts reports whether the initialiser of the variables d may do more than compute their values.
func acts(d *load.Decl) bool {
	if !hasCall(d) && !slices.Contains(d.Tokens(d.Syntax()), token.ARROW.String()) {
		return false
	}
	initialiser, err := d.Code()
	if initialiser == nil {
		return err != nil
	}
	active := false
	closure([]*ssa.Function{initialiser}, func(stub *ssa.Function) (callees []*ssa.Function) {
		f, err := load.Body(stub)
		if active = active || err != nil; active {
			return nil
		}
		for _, block := range f.Blocks {
			for _, instruction := range block.Instrs {
				next, harmless := step(instruction, d)
				callees, active = append(callees, next...), active || !harmless
			}
		}
		return callees
	})
	return active
}

// step lists the functions that an instruction of an initialiser runs, and reports whether it keeps to the variables of own.
func step(instruction ssa.Instruction, own *load.Decl) (callees []*ssa.Function, harmless bool) {
	for _, operand := range instruction.Operands(nil) {
		if global, ok := (*operand).(*ssa.Global); ok && load.DeclOf(global.Object()) != own && !onlyReads(instruction, global) {
			return nil, false
		}
	}
	switch in := instruction.(type) {
	case *ssa.Go, *ssa.Send, *ssa.Select:
		return nil, false
	case *ssa.UnOp:
		return nil, in.Op != token.ARROW
	case ssa.CallInstruction:
		return stepInto(in.Common())
	}
	return nil, true
}

// onlyReads reports whether instruction takes a value from global through which nothing can be changed, or that is a library's table.
func onlyReads(instruction ssa.Instruction, global *ssa.Global) bool {
	t := pointee(global.Type())
	loaded, loads := instruction.(*ssa.UnOp)
	if !loads || !describe.Contains(t, describe.IsReference) || describe.Implements(t, describe.ErrorType) {
		return loads
	}
	return load.Owner(global.Pkg.Pkg).Standard && (describe.IsInitializer(instruction.Parent()) || callTaking(loaded) != nil)
}

func stepInto(call *ssa.CallCommon) (callees []*ssa.Function, harmless bool) {
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		return nil, !strings.HasPrefix(builtin.Name(), "print")
	}
	if call.IsInvoke() {
		return nil, describe.IsNamed(call.Value.Type(), "reflect", "Type")
	}
	callee := call.StaticCallee()
	if callee == nil {
		return nil, false
	}
	p, name := describe.PackageOf(callee), describe.Qualified(callee)
	if p == nil || !p.Standard {
		return []*ssa.Function{callee}, true
	}
	for _, argument := range call.Args {
		if !isFunction(argument.Type()) || strings.HasPrefix(name, "sync.Once") && callee.Signature.Recv() == nil {
			continue
		}
		if callees = append(callees, functionOf(argument)); functionOf(argument) == nil {
			return nil, false
		}
	}
	if name == "regexp.MustCompile" && !compiles(call.Args[0]) {
		return nil, false
	}
	return callees, slices.Contains(inertFunctions, name) || slices.Contains(inertPackages, p.ImportPath) && !slices.Contains(activeFunctions, name)
}

// compiles reports whether pattern is a constant on which regexp.MustCompile does not panic.
func compiles(pattern ssa.Value) bool {
	text, ok := pattern.(*ssa.Const)
	if !ok {
		return false
	}
	_, err := regexp.Compile(constant.StringVal(text.Value))
	return err == nil
}

// reordered names two variables of a package whose initialisers have changed places, where that may matter.
func (c *comparison) reordered(old, new *load.Package) (first, second *pair) {
	order := func(p *load.Package) (pairs []*pair) {
		for _, d := range p.Decls() {
			if own := c.pairsOf[d]; d.IsVariable() && d.Name() != "_" && own[0].InBoth() && c.versionOf(d).outlines[d].HasValue {
				pairs = append(pairs, own...)
			}
		}
		return pairs
	}
	before, after := order(old), order(new)
	if slices.Equal(before, after) {
		return nil, nil
	}
	was := map[*pair]int{}
	for i, p := range before {
		was[p] = i
	}
	isActing := map[*pair]bool{}
	for _, p := range after {
		isActing[p] = acts(p.new[0])
	}
	for i, a := range after {
		for j := 0; j < len(after) && isActing[a]; j++ {
			if b := after[j]; i < j != (was[a] < was[b]) && (len(b.Uses) > 0 || isActing[b]) {
				return a, b
			}
		}
	}
	return nil, nil
}
