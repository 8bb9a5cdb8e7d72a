package value

import (
	"slices"
	"strings"
	"unicode"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// constants are the literals of a program, those nearest its entry first: the user's code comes before the libraries that it calls.
type constants struct {
	ints             []int64
	floats           []float64
	texts            [][]rune   // the elements of strings, whether bytes or UTF-16 units
	lone             []int64    // the ints that only one procedure has: where two versions of it part ways
	boxes            []*ir.Term // closed interface values, such as sentinel errors
	chars, loneChars []rune
	outs             map[string]int   // for each procedure, the first of its outputs that is used
	questions        []string         // the HasMethod functions
	lengths          map[*ir.Ctor]int // that the global at an address is assumed to have
	ctors            map[*ir.Ctor]bool

	seen  map[*ir.Term]bool
	users map[int64]int // how many procedures have each int
}

func mine(program *ir.Program) constants {
	c := constants{lengths: map[*ir.Ctor]int{}, outs: map[string]int{}, ctors: map[*ir.Ctor]bool{}, seen: map[*ir.Term]bool{}, users: map[int64]int{}}
	for _, proc := range callersFirst(program) {
		c.addProc(proc)
	}
	c.lone = slices.DeleteFunc(slices.Clone(c.ints), func(n int64) bool { return c.users[n] != 1 })
	c.chars, c.loneChars, c.seen, c.users = characters(c.ints), characters(c.lone), nil, nil
	return c
}

func callersFirst(program *ir.Program) []*ir.Proc {
	called := map[string]bool{}
	for name, proc := range program.Procs {
		for _, callee := range proc.Callees() {
			called[callee] = called[callee] || callee != name
		}
	}
	order := slices.DeleteFunc(program.Names(), func(name string) bool { return called[name] })
	if len(order) == 0 {
		order = program.Names()
	}
	listed := map[string]bool{}
	var procs []*ir.Proc
	for i := 0; i < len(order); i++ {
		if proc := program.Procs[order[i]]; proc != nil && !listed[proc.Name] {
			listed[proc.Name] = true
			procs, order = append(procs, proc), append(order, proc.Callees()...)
		}
	}
	return procs
}

func (c *constants) addProc(proc *ir.Proc) {
	// Assumptions are the memory model's, and their bounds are of no use to an input.
	code := slices.Clone(proc.Results)
	var assumed []*ir.Term
	for _, step := range proc.Steps {
		if code = append(code, step.Guard); step.Kind == ir.AssumeStep {
			assumed = append(assumed, step.Term)
		} else {
			code = append(code, step.Term)
		}
	}
	for _, t := range ir.Subterms(code...) {
		if n, ok := t.Int64(); ok {
			c.users[n]++
		}
		if t.Op == ir.OpOut {
			if first, ok := c.outs[t.Args[0].Name]; !ok || t.Index < first {
				c.outs[t.Args[0].Name] = t.Index
			}
		}
		c.add(t)
	}
	for _, t := range ir.Subterms(assumed...) {
		c.addLength(t)
		if n, ok := t.Int64(); !ok || n < 1<<31-1 {
			c.add(t)
		}
	}
}

func (c *constants) add(t *ir.Term) {
	if c.seen[t] {
		return
	}
	c.seen[t], c.ctors[t.Ctor] = true, true
	switch {
	case t.Op == ir.OpApply && strings.HasPrefix(t.Name, memory.HasMethod):
		c.questions = append(c.questions, t.Name)
	case t.Op == ir.OpMake && t.Ctor.Kind == ir.Box && t.Closed():
		c.boxes = append(c.boxes, t)
	case !t.IsConst() || t.Value.IsZero():
	case t.Sort.IsInt():
		c.addInt(t.Value.Int())
	case t.Sort.IsFloat():
		c.floats = append(c.floats, t.Value.Float())
	case t.Sort.Kind == ir.SeqSort:
		c.addText(t.Value.Seq())
	case t.Sort.Kind == ir.ArraySort && t.Sort.Elem.IsScalar():
		c.addTable(t)
	}
}

// addLength notes an assumption of the form memory[global][0] == n, which no input would meet by chance.
func (c *constants) addLength(t *ir.Term) {
	if t.Op != ir.OpEq || t.Args[0].Op != ir.OpSelect || t.Args[0].Args[0].Op != ir.OpSelect {
		return
	}
	address := t.Args[0].Args[0].Args[1]
	if n, ok := t.Args[1].Int64(); ok && n > 0 && n <= mostCells && address.Op == ir.OpMake {
		c.lengths[address.Ctor] = int(n)
	}
}

func (c *constants) addInt(n int64) {
	const mostInts = 512
	if len(c.ints) < mostInts && !slices.Contains(c.ints, n) {
		c.ints = append(c.ints, n)
	}
}

// characters are the ints that text might be compared with.
func characters(ints []int64) []rune {
	var chars []rune
	for _, n := range ints {
		if n >= ' ' && n <= unicode.MaxRune || n >= '\t' && n <= '\r' {
			chars = append(chars, rune(n))
		}
	}
	return chars
}

func (c *constants) addText(elems []ir.Value) {
	const longest = 40
	text := make([]rune, min(len(elems), longest))
	for i := range text {
		text[i] = rune(elems[i].Bits)
	}
	c.texts = append(c.texts, text)
	c.addInt(int64(len(elems)))
}

func (c *constants) addTable(t *ir.Term) {
	const mostEntries = 64
	if t.Value.Count() > mostEntries {
		return
	}
	for key, elem := range t.Value.Entries() {
		if t.Sort.Elem.IsInt() {
			c.addInt(elem.Int())
		} else {
			c.addInt(key.Int())
		}
	}
}
