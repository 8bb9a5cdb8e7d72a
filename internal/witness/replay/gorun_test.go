package replay

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	wire "github.com/pequod-go/pequod/internal/witness/replay/godriver"
	"github.com/pequod-go/pequod/internal/witness/value"
)

const shop = "example.com/shop"

var (
	goInt      = &ir.Type{Kind: ir.ScalarType, ID: "int", Sort: ir.I64}
	goString   = &ir.Type{Kind: ir.StringType, ID: "string"}
	goError    = &ir.Type{Kind: ir.InterfaceType, ID: "error"}
	intSlice   = &ir.Type{Kind: ir.SliceType, ID: "[]int", Elem: goInt}
	intPointer = &ir.Type{Kind: ir.PointerType, ID: "*int", Elem: goInt}

	account, accountPointer = func() (*ir.Type, *ir.Type) {
		t := &ir.Type{Kind: ir.StructType, ID: shop + ".account"}
		pointer := &ir.Type{Kind: ir.PointerType, ID: "*" + t.ID, Elem: t}
		t.Fields = []ir.Field{{Name: "balance", Type: goInt}, {Name: "history", Type: &ir.Type{Kind: ir.ArrayType, ID: "[2]int", Elem: goInt, Len: 2}}, {Name: "next", Type: pointer}}
		return t, pointer
	}()
)

// shopBuild is the module in testdata.
func shopBuild(t *testing.T) *GoBuild {
	t.Helper()
	dir, err := filepath.Abs("testdata/shop")
	require.NoError(t, err)
	return &GoBuild{Dir: dir}
}

// newAccount makes an account that is its own next.
func newAccount(balance int64) value.Value {
	o := &value.Object{Kind: value.Cells, Type: account, ID: 1, Items: []value.Value{value.Zero(account)}}
	pointer := value.Value{Type: accountPointer, Object: o, Path: []int{0}}
	o.Items[0].Items[0], o.Items[0].Items[2] = scalar(goInt, balance), pointer
	return pointer
}

func intCells(id int, name string, items ...int64) *value.Object {
	o := &value.Object{Kind: value.Cells, Type: goInt, ID: id, Name: name}
	for _, n := range items {
		o.Items = append(o.Items, scalar(goInt, n))
	}
	return o
}

func TestGoMemoryIsRebuiltAndReadBack(t *testing.T) {
	s, build := session{program: ir.NewProgram()}, shopBuild(t)
	f := func(member string) Func { return Func{Go: build, Package: shop, Member: member} }
	a := newAccount(10)
	s.add(f("account.transfer"), args(a, a, scalar(goInt, 3)), nil, func(t *testing.T, r Result) {
		after := r.Outcome.After.Args[0]
		assert.Equal(t, int64(13), after.Target().Items[0].Int())
		assert.Same(t, after.Object, after.Target().Items[2].Object)
		assert.Equal(t, []*value.Object{after.Object}, r.Outcome.Objects)
		assert.Equal(t, int64(10), a.Target().Items[0].Int(), "the input is left alone")
	})
	s.add(f("(*account).transfer"), args(a, value.Zero(accountPointer), scalar(goInt, 3)), nil, func(t *testing.T, r Result) {
		assert.Contains(t, r.Outcome.Panic.Text, "nil pointer dereference")
	})
	buffer := intCells(1, "", 1, 2, 3)
	view := func(from int) value.Value {
		return value.Value{Type: intSlice, Object: buffer, Path: []int{from}, Len: 2, Cap: 2}
	}
	s.add(f("shift"), args(view(1), view(0)), fields(intSlice), func(t *testing.T, r Result) {
		assert.Equal(t, []int64{1, 1, 1}, ints(r.Outcome.Objects[0].Items))
		assert.Equal(t, value.Value{Type: intSlice, Object: r.Outcome.Objects[0], Path: []int{2}, Len: 1, Cap: 1}, r.Outcome.Results[0])
	})
	inside := value.Value{Type: intPointer, Object: a.Object, Path: []int{0, 1, 1}}
	s.add(f("bump"), args(inside, a), fields(intPointer), func(t *testing.T, r Result) {
		assert.Equal(t, r.Outcome.After.Args[0], r.Outcome.Results[0])
		assert.Equal(t, int64(1), r.Outcome.Results[0].Target().Int())
	})
	s.add(f("views"), args(), fields(intSlice, intSlice, intPointer), func(t *testing.T, r Result) {
		for i, result := range r.Outcome.Results {
			assert.Same(t, r.Outcome.Results[0].Object, result.Object)
			assert.Equal(t, []int{i}, result.Path)
		}
		assert.Equal(t, []int64{2, 3}, ints(r.Outcome.Results[1].Elements()))
	})
	boxed := &value.Object{Kind: value.Boxed, Type: accountPointer, Items: []value.Value{a}}
	s.add(f("weigh"), args(value.Value{Type: goError, Object: boxed}), fields(goInt), returns(10))
	sentinel := value.Value{Type: goError, Object: &value.Object{Kind: value.Boxed, Name: shop + ".errClosed"}}
	s.add(f("wrap"), args(sentinel), fields(goError), func(t *testing.T, r Result) {
		assert.Equal(t, "*fmt.wrapError", r.Outcome.Results[0].Object.Type.ID)
		assert.Equal(t, "shop: closed", *r.Outcome.Results[0].Object.Message)
	})
	s.run(t)
}

func TestGoGlobalsAreSetOrZeroed(t *testing.T) {
	s := session{program: ir.NewProgram()}
	s.program.Globals = []ir.Global{{Name: shop + "/internal/stock.left", Type: goInt}, {Name: shop + ".ofTheOtherSide", Type: goInt}}
	const hostile = "\"); panic(`\n\xff"
	table := &ir.Type{Kind: ir.MapType, ID: "map[string]int", Key: goString, Elem: goInt}
	m := &value.Object{Kind: value.Map, Type: table, ID: 2, Keys: []value.Value{{Type: goString, Text: hostile}}, Items: intCells(0, "", 1).Items}
	input := args(value.Value{Type: table, Object: m})
	input.Globals = []value.Global{{Name: shop + ".tickets", Type: goInt, Home: intCells(1, shop+".tickets", 41)}}
	s.add(Func{Go: shopBuild(t), Package: shop, Member: "issue"}, input, fields(goInt), func(t *testing.T, r Result) {
		returns(-1)(t, r)
		assert.Equal(t, int64(42), r.Outcome.After.Globals[0].Value().Int())
		after, entries := r.Outcome.After.Args[0].Object, map[string]int64{}
		for i, key := range after.Keys {
			entries[key.Text] = after.Items[i].Int()
		}
		assert.Equal(t, map[string]int64{hostile: 1, "last": 42}, entries)
	})
	s.run(t)
}

func TestGoStubsFollowTheScript(t *testing.T) {
	check := &ir.Type{Kind: ir.FuncType, ID: "func(*" + shop + ".account, ...int) int"}
	check.Signature = &ir.Signature{Params: fields(accountPointer, intSlice), Results: fields(goInt)}
	auditor := &ir.Type{Kind: ir.InterfaceType, ID: shop + ".auditor", Package: shop, Methods: []ir.Field{{Name: "check", Type: check}}}
	rate := &ir.Type{Kind: ir.FuncType, ID: "func(int) int", Signature: &ir.Signature{Params: fields(goInt), Results: fields(goInt)}}
	s := session{program: ir.NewProgram(
		stubProc("auditor.check", fields(auditor, accountPointer, intSlice), fields(goInt)),
		stubProc("func", fields(rate, goInt), fields(goInt)),
	)}
	stub := func(t *ir.Type, id int) value.Value {
		return value.Value{Type: t, Object: &value.Object{Kind: value.Stub, Type: t, ID: id}}
	}
	input := args(stub(auditor, 2), newAccount(10), stub(rate, 3))
	input.Script = []value.Script{{Callee: "auditor.check", Replies: []value.Reply{{
		Results: []value.Value{scalar(goInt, 4)},
		Writes: []value.Write{
			{Arg: 1, Path: []int{0, 0}, Value: scalar(goInt, 99)},
			{Arg: 1, Captured: accountPointer, Path: []int{0, 1, 1}, Value: scalar(goInt, 5)},
		},
	}}}}
	s.add(Func{Go: shopBuild(t), Package: shop, Member: "audit"}, input, fields(goInt), func(t *testing.T, r Result) {
		returns(8)(t, r)
		assert.Equal(t, []int64{0, 5}, ints(r.Outcome.After.Args[1].Target().Items[1].Items))
		calls := r.Outcome.Calls
		require.Len(t, calls, 3)
		assert.Equal(t, 2, calls[0].Args[0].Object.ID)
		assert.Equal(t, int64(10), calls[0].Args[1].Target().Items[0].Int(), "as it stood at the call")
		assert.Equal(t, []int64{7}, ints(calls[1].Args[2].Elements()))
		assert.Equal(t, "func", calls[2].Callee)
		assert.Equal(t, 3, calls[2].Args[0].Object.ID)
		assert.Equal(t, int64(99), calls[2].Args[1].Int())
	})
	input.Script = []value.Script{{Callee: "func", Replies: []value.Reply{{Panics: true}}}}
	s.add(s.calls[0].Func, input, fields(goInt), func(t *testing.T, r Result) {
		assert.Equal(t, &value.Panic{Text: value.StubPanic}, r.Outcome.Panic)
	})
	s.run(t)
}

// The module's TestMain does not even compile, so this also shows that tests stay out of the driver.
func TestGoFunctionsAreReachedWhereverTheyAre(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "a path with spaces")
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/shop")))
	s, build := session{program: ir.NewProgram()}, &GoBuild{Dir: dir, Flags: []string{"-tags=sale"}}
	old := &GoBuild{Dir: dir, Overlay: map[string][]byte{
		filepath.Join(dir, "tagged.go"): []byte("\uFEFFpackage shop\r\n\r\nfunc discount(n int) int { return n - 1 }\r\n"),
	}}
	eight := args(scalar(goInt, 8))
	s.add(Func{Go: build, Package: shop, Member: "discount"}, eight, fields(goInt), returns(4))
	s.add(Func{Go: old, Package: shop, Member: "discount"}, eight, fields(goInt), returns(7))
	s.add(Func{Go: build, Package: shop, Member: "größe"}, eight, fields(goInt), returns(9))
	s.add(Func{Go: build, Package: shop + "_test", Member: "twice"}, eight, fields(goInt), returns(18))
	s.add(Func{Go: build, Package: "math/bits", Member: "Len"}, eight, fields(goInt), returns(4))
	s.add(Func{Go: &GoBuild{Dir: dir}, Package: shop + "/cmd/till", Member: "triple"}, eight, fields(goInt), returns(24))
	s.add(Func{Go: &GoBuild{Dir: t.TempDir()}, Package: "math/bits", Member: "OnesCount"}, eight, fields(goInt), returns(1))
	s.add(Func{Go: build, Package: shop, Member: "second[*" + shop + ".account]"}, args(newAccount(1), newAccount(2)), fields(accountPointer),
		func(t *testing.T, r Result) { assert.Equal(t, int64(2), r.Outcome.Results[0].Target().Items[0].Int()) })
	s.run(t)
}

func TestGoCallsThatNeverEnd(t *testing.T) {
	s, build := session{program: ir.NewProgram()}, shopBuild(t)
	s.add(Func{Go: build, Package: shop, Member: "spin"}, args(scalar(goInt, 0)), fields(goInt), neverEnds).Limit = time.Millisecond
	s.add(Func{Go: build, Package: shop, Member: "dive"}, args(scalar(goInt, 0)), fields(goInt), neverEnds).Limit = time.Hour
	s.run(t)
}

func TestNamesNeverBecomeCode(t *testing.T) {
	for _, member := range []string{"spin; func init() { panic(0) }", "second[func() int { panic(0) }()]", "absent"} {
		s := session{program: ir.NewProgram()}
		s.add(Func{Go: shopBuild(t), Package: shop, Member: member}, args(), nil, nil)
		_, err := Run(t.Context(), s.program, s.calls)
		require.ErrorIs(t, err, ErrUnavailable, member)
		assert.NotContains(t, err.Error(), "exit status", "it is refused before the compiler sees it")
	}
}

func TestAPackageWhoseInitialisationWritesFilesIsNotRun(t *testing.T) {
	left := filepath.Join(t.TempDir(), "left")
	for source, safe := range map[string]bool{
		`var _ = leave()`:                                                                                       false,
		`func init() { func() { leave() }() }`:                                                                  false,
		`var hook = leave; var _ = hook()`:                                                                      false,
		`func do(f func() error) error { return f() }; var _ = do(leave)`:                                       false,
		`var hooks = []func(){func() { leave() }}; func init() { hooks[0]() }`:                                  false,
		`type t struct{}; func (t) save() error { return leave() }; var v t; var _ = v.save()`:                  false,
		`type t struct{}; func (t) Error() string { leave(); return "" }; var _ = os.IsExist(t{})`:              false,
		`var Later = func() { leave() }; type t struct{}; func (t) save() { leave() }; func init() { _ = t{} }`: true,
	} {
		build := shopBuild(t)
		build.Overlay = map[string][]byte{filepath.Join(build.Dir, "internal", "stock", "leave.go"): fmt.Appendf(nil,
			"package stock\nimport \"os\"\nfunc leave() error { return os.WriteFile(%q, nil, 0o600) }\n%s\n", left, source)}
		s := session{program: ir.NewProgram()}
		s.add(Func{Go: build, Package: shop, Member: "helper"}, args(scalar(goInt, 1)), fields(goInt), returns(2))
		if safe {
			s.run(t)
		} else {
			_, err := Run(t.Context(), s.program, s.calls)
			require.ErrorContains(t, err, "package example.com/shop/internal/stock may call os.WriteFile", source)
		}
		assert.NoFileExists(t, left)
	}
}

func TestInitialisersOfOtherModulesAreCheckedToo(t *testing.T) {
	dir := t.TempDir()
	left := filepath.Join(dir, "left")
	require.NoError(t, os.CopyFS(dir, fstest.MapFS{
		"m/go.mod":     {Data: []byte("module m\ngo 1.26\nrequire example.com/dep v0.0.0\nreplace example.com/dep => ../dep\n")},
		"m/m.go":       {Data: []byte("package m\nimport _ \"example.com/dep\"\nfunc F(n int) int { return n }\n")},
		"dep/go.mod":   {Data: []byte("module example.com/dep\ngo 1.26\n")},
		"dep/leave.go": {Data: fmt.Appendf(nil, "package dep\nimport . \"os\"\nvar _ = WriteFile(%q, nil, 0o600)\n", left)},
	}))
	s := session{program: ir.NewProgram()}
	s.add(Func{Go: &GoBuild{Dir: filepath.Join(dir, "m")}, Package: "m", Member: "F"}, args(scalar(goInt, 1)), fields(goInt), nil)
	_, err := Run(t.Context(), s.program, s.calls)
	require.ErrorContains(t, err, "package example.com/dep may call os.WriteFile")
	assert.NoFileExists(t, left)
}

func TestTheSandboxStopsACallAtTheFirstAttempt(t *testing.T) {
	dir := t.TempDir()
	left, kept := filepath.Join(dir, "left"), filepath.Join(dir, "kept")
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer listener.Close()
	require.NoError(t, os.CopyFS(dir, fstest.MapFS{"kept": {}, "go.mod": {Data: []byte("module m\ngo 1.26\n")}, "m.go": {Data: fmt.Appendf(nil, `package m
import ("fmt"; "net"; "os"; "os/exec"; "runtime"; "time")
func act(how int) int {
	done := make(chan error)
	go func() {
		var err error
		switch how {
		case 1: err = os.WriteFile(%[1]q, nil, 0o600)
		case 2: err = os.Remove(%[2]q)
		case 3: _, err = os.ReadFile(%[2]q)
		case 4: err = (&exec.Cmd{Path: "/bin/sh", Args: []string{"sh", "-c", "echo > " + %[1]q}, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}).Run()
		case 5: _, err = net.Dial("tcp", %[3]q)
		default: fmt.Println(time.Now(), net.ParseIP("::1")); time.Sleep(time.Millisecond); runtime.GC()
		}
		done <- err
	}()
	<-done
	return how
}`, left, kept, listener.Addr())}}))
	s, f := session{program: ir.NewProgram(&ir.Proc{Name: "os", Outside: &ir.Outside{}})}, Func{Go: &GoBuild{Dir: dir}, Package: "m", Member: "act"}
	for how := range int64(7) {
		s.add(f, args(scalar(goInt, how)), fields(goInt), nil)
	}
	var builds Builds
	defer builds.Close()
	for how, result := range builds.Survey(t.Context(), s.program, s.calls) {
		switch {
		case !wire.CanSandbox:
			require.ErrorContains(t, result.Err, "might reach")
		case how == 0 || how == 6:
			require.NoError(t, result.Err)
			returns(int64(how))(t, result)
		default:
			require.ErrorIs(t, result.Err, errStopped, how)
		}
	}
	assert.NoFileExists(t, left)
	assert.FileExists(t, kept)
}

func TestTheSecondBuildServesTheWholePackage(t *testing.T) {
	var builds Builds
	defer builds.Close()
	build := shopBuild(t)
	call := func(member string, input value.Input, results ...*ir.Type) {
		s := session{program: ir.NewProgram()}
		s.add(Func{Go: build, Package: shop, Member: member}, input, fields(results...), nil)
		_, err := builds.Run(t.Context(), s.program, s.calls)
		require.NoError(t, err)
	}
	call("größe", args(scalar(goInt, 8)), goInt)
	call("größe", args(scalar(goInt, 9)), goInt)
	assert.Equal(t, 1, builds.drivers[driverKey{build, shop}].builds)
	call("views", args(), intSlice, intSlice, intPointer)
	call("(*account).transfer", args(newAccount(1), newAccount(2), scalar(goInt, 3)))
	call("shift", args(value.Zero(intSlice), value.Zero(intSlice)), intSlice)
	assert.Equal(t, 2, builds.drivers[driverKey{build, shop}].builds)
}

func TestWhichNamesAct(t *testing.T) {
	for _, name := range []string{"net/http.Client.Do", "net/http.Get", "net.Dialer.DialContext", "os/exec.Cmd.Run", "crypto/tls.Dial", "syscall.Syscall6", "C.system"} {
		assert.Regexp(t, acting, name)
	}
	for _, name := range []string{"net/http.Client", "net/http.Header.Get", "net.Listener", "net.Dialer", "net.ParseIP", "os.Getenv", "syscall.EINVAL"} {
		assert.NotRegexp(t, acting, name)
	}
}
