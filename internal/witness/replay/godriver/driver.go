//go:build go1.22

// Package godriver calls Go functions, by reflection, inside a binary built from the user's code.
//
// Package replay copies these files into that build. They import little, so that it links quickly,
// and their build constraint sets the language version, whatever the user's go.mod says.
package godriver

import (
	"os"
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

const (
	heapLimit    = 1 << 30
	stackLimit   = 128 << 20
	pollInterval = 20 * time.Millisecond
)

// A Hook takes a call made on a stub, with pointers to its arguments and results.
type Hook = func(method string, args, results []any)

// Links are what reflection cannot find by name. Generated code supplies them, and requests give indices into them.
type Links struct {
	Funcs     []any
	Variables []any            // pointers to them
	Types     []any            // nil pointers to them
	Stubs     []func(Hook) any // each makes a new implementation of one interface
}

// TypeOf is the entry of [Links.Types] for the type of a value.
func TypeOf(example any) any {
	return reflect.Zero(reflect.PointerTo(reflect.TypeOf(example))).Interface()
}

// Main answers the requests in the file os.Args[1], one after another, in the file os.Args[2], and exits.
// It exits early after an answer that is Failed or Endless.
//
// The file holds a List, whose Num is 1 if the calls may be made only in the sandbox. A request's Num is the index of a function.
// Its Kids are the time limit in nanoseconds, the objects, the arguments, the scripts, the IDs of the types whose Error method is safe to call,
// and the variables, with their names as Text, whose objects a snapshot is to name. Last come the calls of what the
// function returns: Nil for a function value, or the index of a method. Their List's Num is how often to make the last.
func Main(links Links) {
	encoded, err := os.ReadFile(os.Args[1])
	if err != nil {
		panic(err)
	}
	if answers.file, err = os.OpenFile(os.Args[2], os.O_WRONLY, 0); err != nil {
		panic(err)
	}
	os.Args = []string{"replay"} // the same for both sides
	requests, _ := Parse(encoded)
	err = sandbox()
	if err != nil && requests.Num != 0 {
		fail(NoSandbox)
	}
	sandboxed := err == nil
	go exitWithParent()
	go watch()
	defer func() { fail(describe(recover())) }()
	for _, request := range requests.Kids {
		deadline.Store(int64(time.Since(started)) + int64(request.Kids[0].Num))
		w := newWorld(links, request)
		w.types.allSafe = sandboxed
		answer(w.call(reflect.ValueOf(links.Funcs[request.Num]), request.Kids[2].Kids, request.Kids[6]))
	}
	os.Exit(0)
}

var answers struct {
	sync.Mutex
	file *os.File
}

func answer(n Node) {
	answers.Lock()
	defer answers.Unlock()
	if _, err := answers.file.Write(n.Append(nil)); err != nil {
		os.Exit(1)
	}
	if n.Tag == Failed || n.Tag == Endless {
		os.Exit(0)
	}
}

// fail ends the replay. It does not panic, as the code under test might recover.
func fail(why string) { answer(Node{Tag: Failed, Text: why}) }

func exitWithParent() {
	_, _ = os.Stdin.Read(make([]byte, 1))
	os.Exit(1)
}

var (
	started  = time.Now()
	deadline atomic.Int64 // of the call under way, since started
)

func watch() {
	var memory runtime.MemStats
	for inTime := true; inTime && memory.HeapAlloc < heapLimit && memory.StackInuse < stackLimit; {
		time.Sleep(pollInterval)
		runtime.ReadMemStats(&memory)
		end := deadline.Load()
		inTime = end == 0 || int64(time.Since(started)) < end
	}
	answer(Node{Tag: Endless})
}

// A link is one call in a chain, whose first argument may be the result of the call before.
type link struct {
	function reflect.Value // not valid if that result is the function
	args     []reflect.Value
}

// chain makes the arguments of a request's function, and of each call of what it returns.
func (w *world) chain(f reflect.Value, arguments []Node, then Node) (links []link) {
	take := func(t reflect.Type, from int) []reflect.Value {
		first := len(w.args)
		for i := from; i < t.NumIn() && len(w.args) < len(arguments); i++ {
			w.args = append(w.args, w.make(t.In(i), arguments[len(w.args)]))
		}
		if len(w.args)-first != t.NumIn()-from {
			fail("the compiled function has other parameters")
		}
		return w.args[first:]
	}
	t := f.Type()
	links = []link{{f, take(t, 0)}}
	for i, n := range then.Kids {
		method, from := reflect.Value{}, 0
		if t = t.Out(0); n.Tag == Bits {
			method, from = reflect.ValueOf(w.links.Funcs[n.Num]), 1
			t = method.Type()
		}
		links = append(links, link{method, take(t, from)})
		for repeat := 1; i == len(then.Kids)-1 && repeat < then.Int(); repeat++ {
			links = append(links, link{method, take(t, from)})
		}
	}
	if len(w.args) != len(arguments) {
		fail("the compiled function has other parameters")
	}
	return links
}

func (w *world) call(f reflect.Value, arguments []Node, then Node) Node {
	w.setGlobals()
	results, ending := invoke(w.chain(f, arguments, then), len(then.Kids))
	ending.Kids = []Node{w.snapshot(results, true), ListOf(w.calls...), ListOf(w.types.described...)}
	return ending
}

// invoke gives the results of the links from last on, which all call the same value.
func invoke(links []link, last int) (results []reflect.Value, ending Node) {
	defer func() {
		if ending.Tag != Returned {
			results, ending = nil, Node{Tag: Panicked, Text: describe(recover())}
		}
	}()
	var returned reflect.Value
	for i, l := range links {
		f, args := l.function, l.args
		if !f.IsValid() {
			f = returned
		} else if i > 0 {
			args = append([]reflect.Value{returned}, args...)
		}
		call := f.Call
		if f.Type().IsVariadic() {
			call = f.CallSlice
		}
		if i < last {
			returned = call(args)[0]
		} else {
			results = append(results, call(args)...)
		}
	}
	return results, Node{Tag: Returned}
}

// describe words a panic value without running any of the user's methods.
func describe(panicked any) string {
	switch p := panicked.(type) {
	case nil:
		return "nil"
	case string:
		return p
	}
	t := reflect.TypeOf(panicked)
	if err, ok := panicked.(error); ok && hasPlainMessage(t) {
		return err.Error()
	}
	return "a value of type " + t.String()
}

// hasPlainMessage reports whether t is an error of the standard library that words itself from its own fields.
func hasPlainMessage(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	switch t.PkgPath() {
	case "runtime", "reflect", "fmt":
		return true
	}
	return t.PkgPath() == "errors" && t.Name() == "errorString"
}
