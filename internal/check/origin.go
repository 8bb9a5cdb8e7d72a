package check

import (
	"cmp"
	"context"
	"go/token"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/witness/replay"
	"github.com/pequod-go/pequod/internal/witness/trial"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// withOrigin gives refuted with a word on whether code outside the package can give its input. If the input
// has private state, it looks for another, made by the package's exported constructors, on which the sides differ too.
func (f *finding) withOrigin(ctx context.Context, refuted report.Result) *report.Result {
	if !f.isOfTheWhole() || f.harness.Sides[1].Function.Go == nil {
		return nil
	}
	const mostNamed = 4
	counterexample, private := *refuted.Counterexample, f.Input.PrivateParts(f.Names)
	name := f.harness.Sides[1].Function.Go.Name()
	name, _, _ = strings.Cut(name[strings.LastIndex(name, ".")+1:], "[")
	switch {
	case !token.IsExported(name):
		return nil // its callers tell
	case len(private) == 0:
		counterexample.Origin = "Code outside the package can pass this input just as it is written."
	default:
		counterexample.Origin = "This input has private state (" + strings.Join(private[:min(len(private), mostNamed)], ", ") +
			"). No exported constructor was found to make such an input, which does not show that outside code cannot."
		if ev, calls := f.constructed(ctx); ev != nil {
			counterexample = *f.confirmedByHunt(ctx, ev)
			counterexample.Origin = "Code outside the package can build this input, with " + calls + "."
		}
	}
	refuted.Counterexample = &counterexample
	return &refuted
}

// A product is what one call of a constructor returns.
type product struct {
	call  string
	value value.Value
}

// constructed looks for a difference on an input whose private state all comes from constructors, and gives their calls.
func (f *finding) constructed(ctx context.Context) (_ *trial.Evidence, calls string) {
	h := f.newHunt(ctx)
	if h == nil || !h.hasInitialGlobals() {
		return nil, ""
	}
	products := make([][]product, len(f.Input.Args))
	for i, arg := range f.Input.Args {
		products[i] = h.products(ctx, arg.Type)
	}
	var inputs []value.Input
	var texts []string
	for i := range 2 * huntBatch {
		in := f.Input
		if i%2 == 1 {
			in = trial.Value(h.trial.Generate(h.random, i/2%(core.SmallSize+2)))
		}
		if in, text, ok := h.substitute(in, products); ok && h.trial.Admits(ctx, in) {
			inputs, texts = append(inputs, in), append(texts, text)
		}
	}
	results, best := h.options.Builds.Survey(ctx, h.harness.Program, h.calls(inputs, sampleLimit)), -1
	size := func(i int) int { return len(texts[i]) + len(inputs[i].Key()) }
	for i, in := range inputs {
		if (best < 0 || size(i) < size(best)) && h.difference(ctx, in, results[2*i], results[2*i+1]) != nil {
			best = i
		}
	}
	if best < 0 {
		return nil, ""
	}
	return h.steady(ctx, inputs[best]), texts[best]
}

// substitute puts a product in place of each argument that has any. It fails if private state is left.
func (h *hunt) substitute(in value.Input, products [][]product) (_ value.Input, calls string, ok bool) {
	in = h.realistic(in)
	rest, names := in, h.trial.Unrun(in).Names
	rest.Args = slices.Clone(in.Args)
	var texts []string
	for i, choices := range products {
		if len(choices) > 0 {
			chosen := choices[h.random.IntN(len(choices))]
			// A copy, lest two arguments share what two calls would make apart.
			in.Args[i], rest.Args[i] = value.Input{Args: []value.Value{chosen.value}}.Tamed().Args[0], value.Zero(chosen.value.Type)
			texts = append(texts, names[i]+" = "+chosen.call)
		}
	}
	return in.Tamed(), strings.Join(texts, " and "), texts != nil && len(rest.PrivateParts(names)) == 0
}

// products runs the exported functions of the newer side's package that take plain values and return just a t.
func (h *hunt) products(ctx context.Context, t *ir.Type) (products []product) {
	const mostConstructors, draws = 6, 24
	side := h.harness.Sides[1].Function
	program, random := ir.NewProgram(), rand.New(rand.NewPCG(9, 10))
	var calls []replay.Call
	var texts []string
	for _, constructor := range constructors(ctx, side, t, mostConstructors) {
		program.Add(&ir.Proc{Name: constructor.Name, Signature: constructor.Signature, Outside: &ir.Outside{}})
		located, err := h.options.Builds.Locate(ctx, constructor, constructor.Name)
		for i := 0; i < draws && err == nil; i++ {
			in := value.NewSpace(ir.NewProgram(), constructor.Signature.Params).Generate(random, i%(core.SmallSize+2))
			if args, exact := value.NewPrinter(in, nil).Literals(); exact {
				calls = append(calls, replay.Call{Func: located, Input: in, Limit: sampleLimit, InitialGlobals: true, Effort: replay.OwnBuild})
				texts = append(texts, constructor.Call(args))
			}
		}
	}
	for i, result := range h.options.Builds.Survey(ctx, program, calls) {
		if made := result.Outcome.Results; len(made) == 1 {
			products = append(products, product{texts[i], made[0]})
		}
	}
	return products
}

func constructors(ctx context.Context, beside *names.Function, t *ir.Type, most int) (found []*names.Function) {
	pkg := beside.Go.Package()
	if cmp.Or(t.Elem, t).Package != pkg.Path() || cmp.Or(t.Elem, t).Kind != ir.StructType {
		return nil
	}
	isPlain := func(param ir.Field) bool {
		kind := cmp.Or(param.Type.Elem, param.Type).Kind
		return param.Type.Kind != ir.MapType && (kind == ir.ScalarType || kind == ir.StringType)
	}
	for _, name := range pkg.FuncNames() {
		if !token.IsExported(name) || strings.Contains(name, ".") || len(found) == most {
			continue
		}
		function, err := pkg.Func(ctx, name)
		if err != nil || function == nil || function.Generic() || function.Signature().Variadic() || strings.HasSuffix(function.Pos().File, "_test.go") {
			continue
		}
		f := names.FromGo(beside.Workspace(), function, name)
		if s := f.Signature; len(s.Results) == 1 && s.Results[0].Type.ID == t.ID && !slices.ContainsFunc(s.Params, func(p ir.Field) bool { return !isPlain(p) }) {
			found = append(found, f)
		}
	}
	return found
}
