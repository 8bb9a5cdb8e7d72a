package spec_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/claim/spec"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/sys/scratch"
	"github.com/pequod-go/pequod/internal/witness/value"
)

var classes string

func TestMain(m *testing.M) {
	folder, err := scratch.New()
	if err == nil {
		classes, err = folder.Path, jvm.Compile(context.Background(), []string{"testdata/fixture/Shop.java"}, nil, folder.Path)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	m.Run()
	folder.Close()
}

func newScope(t testing.TB) *names.Scope {
	t.Helper()
	scope, err := names.NewScope("testdata/fixture", []string{classes})
	require.NoError(t, err)
	return scope
}

// outcomes gives the set of "true", "false" and "panic" that a claim comes to on some generated inputs.
func outcomes(t *testing.T, params, claim string) string {
	t.Helper()
	e, declared, err := spec.Claim(t.Context(), newScope(t), params, claim)
	require.NoError(t, err)
	code, err := names.Translate(t.Context(), append(e.Calls, e.Function))
	require.NoError(t, err)
	code.Program.Add(e.Helpers...)
	main := code.Proc(e.Function).Name
	linked, err := link.Link(code.Program, main, link.Options{})
	require.NoError(t, err)

	var fields []ir.Field
	for _, p := range declared {
		fields = append(fields, ir.Field{Name: p.Name, Type: p.Type})
	}
	space, machine, random := value.NewSpace(linked, fields), interp.New(linked), rand.New(rand.NewPCG(1, 1))
	var seen [3]string
	for range 100 {
		in := space.Encode(space.Generate(random, 3))
		results, err := machine.Run(t.Context(), main, in.Args(linked.Procs[main]), interp.Options{World: in})
		switch require.NoError(t, err); {
		case !results[1].IsZero():
			seen[2] = "panic"
		case results[0].Bool():
			seen[0] = "true"
		default:
			seen[1] = "false"
		}
	}
	return strings.Join(strings.Fields(strings.Join(seen[:], " ")), " ")
}

func TestClaimsMeanWhatTheySay(t *testing.T) {
	for _, c := range []struct{ params, claim, want string }{
		{"", "limit == 10 // a comment", "true"},
		{"x int32", "twice(x) == x+x &&\n\ttwice(1) == 2", "true"},
		{"x int32", "twice(x) == x", "true false"},
		{"x int", "curried(x)(1) == x+1", "true"},
		{"x int", "x/x == 1", "true panic"},
		{"c *counter", "counter.next(c) < c.next()", "true panic"},
		{"s string", `text.HasPrefix(s+"", s) && strings.HasSuffix(s, s) && shout("a") == "A"`, "true"},
		{"x uint", "math/bits.Len(x) == bits.Len(x) && x/uint(1+bits.Len(0)) == x && 8/bits.Len(1) == 8", "true"},
		{"x int", "x/bits.Len(1) == x", "true"},
		{"xs []int", "slices.Contains(append(xs, 4), 4)", "true"},
		{"d time.Duration", "d+time.Second-d == 1e9", "true"},
		{"", `len("f@HEAD(") == 7`, "true"},

		{"x int32, y int64", "Shop.kind(x) == 1 && Shop.kind(y) == 2 && Shop.kind(1) == 1 && Shop.kind(1.5) == 3", "true"},
		{"", "Shop.kind(1.0) == 3 && Shop.kind(-2*1e3) == 3 && Shop.kind('a') == 1 && Shop.kind(1<<40) == 2", "true"},
		{"", `Shop.kind([]int32{}) == 4 && Shop.kind("s") == 5 && Shop.kind(Shop.of(1)) == 6`, "true"},
		{"", "Shop.kind(long)(1) == 2 && Shop.kind(int[])(nil) == 4", "true"},
		{"y int64", "java.lang.Math.abs(Math.abs(y)) == max(y, -y)", "true"},
		{"xs []int32", "xs == nil && Shop.first(xs) == -1 || Shop.first(xs) == xs[0]", "true panic"},
		{"", "Shop.first([]int32{1, 2}[1:]) == 2 && Shop.first([]int32(nil)) == -1", "true"},
		{"x int32", "Shop.of(x).stock == x && slices.Equal(Shop.of(x).prices, []int32{x, 7}) && Shop.of(x).next == nil", "true"},
		{"", "Shop.of(1).next.stock == 0", "panic"},
		{"", "Shop.of(1).next.twiceStock() == 0", "panic"},
		{"", "Shop.of(1) == Shop.of(1)", "false"},
		{"s Shop", "s == nil || s.twiceStock() == 2*s.stock && Shop.twiceStock(s) == twice(s.stock)", "true"},
		{"s Shop", "s == nil || s.twiceStock() >= 0 || s.size == Size.SMALL", "true false"},
		{"s Shop", "s == nil || s.twiceStock() == 0 || Shop.of(0).size == Shop.Size.LARGE", "true"},
		{"", "len(Shop.grid()) == 2 && len(Shop.grid()[0]) == 3 && Shop.grid()[0][2] == 3 && Shop.grid()[1] == nil", "true"},
		{"", "Shop.grid()[2] == nil", "panic"},
		{"", `Shop.name(true) == "shöp" && Shop.name(true) == Shop.name(true) && Shop.name(false) != "" && Shop.name(false) == nil`, "true"},
		{"", `len(Shop.name(true)) == 4 && Shop.name(true)[2] == 'ö' && strings.HasSuffix(Shop.name(true), "öp")`, "true"},
		{"", `Shop.name(true) == shout("x")`, "false"},
		{"x int32", "Shop.boxed(x) == x && Shop.boxed(1000) == Shop.boxed(1000) && Shop.unboxed(x)+1 == 1+Shop.boxed(x)", "true"},
	} {
		t.Run(c.claim, func(t *testing.T) { assert.Equal(t, c.want, outcomes(t, c.params, c.claim)) })
	}
}

func TestErrorsPointAtTheColumn(t *testing.T) {
	for _, c := range []struct{ params, claim, want string }{
		{"x int", "x > 0 &&", "claim, column 9: expected operand"},
		{"lo, hi int", "lo <= hj", "claim, column 7: undefined: hj (it can speak of lo, hi); did you mean hi?\n    lo <= hj\n          ^"},
		{"x int", `"é" != "" && x == "s"`, "column 19"},
		{"x int", "x > 0 &&\n\ttwice(x) > 0", "claim, line 2, column 8: cannot use x (variable of type int) as int32 value in argument to twice"},
		{"x int", "x + 1", "column 1: x + 1 (value of type int) is not a bool"},
		{"x int", "true }; func f() bool { return true", "column 6"},
		{"x int", "Shop.of(1).stock > 0 && Shop.of(x) != nil", "column 33: cannot use x (variable of type int) as int32 value in argument to Shop.of"},
		{"x uint8", "Shop.kind(x) == 1", "the overloads are Shop.kind(int), Shop.kind(long), Shop.kind(double)"},
		{"", "Shop.of(1).stok > 0", "column 12: Shop has no field stok; did you mean stock?"},
		{"", "Shop.of(1).prices.length > 0", "the length of an array is len(a)"},
		{"", "len(Shop.of(1)) > 0", "a Shop has no length"},
		{"", "Shop.of(1) > 0", "Shop.of(1) > 0"},
		{"", "1 < Shop.frist(nil)", "column 5: there is no function Shop.frist; did you mean Shop.first"},
		{"", "bits.Lenn(1) == 1", "column 6: undefined: bits.Lenn"},
		{"a []int32", "Shop.first(a) == func(a int32) int32 { return a }(int32(len(a)))", "column 23: a hides the input"},
		{"x", "true", "Forall's parameters, column 1: each parameter needs a name and a type"},
		{"x, x int", "true", "column 4: each parameter needs a name of its own"},
		{"x int, c []countr", "true", "column 12: undefined: countr"},
		{"x int) (y int", "true", "expected a list such as"},
		{"", strings.Repeat("!", 600) + "true", "nested more than 500 deep"},
		{"", "true" + strings.Repeat(" ", 70_000), "longer than 65536 bytes"},
	} {
		_, _, err := spec.Claim(t.Context(), newScope(t), c.params, c.claim)
		if assert.ErrorContains(t, err, c.want) {
			assert.NotContains(t, err.Error(), "pequod", "a generated name shows")
		}
	}
}

func TestJVMCodeAloneDoesNotRunTheGoCommand(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(dir+"/broken.go", []byte("not Go"), 0o600))
	scope, err := names.NewScope(dir, []string{classes})
	require.NoError(t, err)
	t.Setenv("PATH", "")
	_, _, err = spec.Claim(t.Context(), scope, "x int32, xs []int32", "Shop.kind(x) <= Shop.first(xs) || len(xs) > 0")
	assert.NoError(t, err)
}

func FuzzClaim(f *testing.F) {
	f.Add("x int32, s Shop", "s.twiceStock() == Shop.kind(int)(x) || s.prices[x] > math/bits.Len(3)")
	f.Add("xs []int32", `func() bool { for _, xs := range xs { _ = xs }; return Shop.name(true) != "é" }()`)
	f.Add("c *counter", "(counter.next)(c) == (Shop.boxed((1)))")
	f.Fuzz(func(t *testing.T, params, claim string) {
		if strings.Contains(claim, "@") {
			return // each revision would start git
		}
		e, _, err := spec.Claim(t.Context(), newScope(t), params, claim)
		if err == nil {
			_, err = names.Translate(t.Context(), append(e.Calls, e.Function))
			assert.NoError(t, err)
		}
	})
}
