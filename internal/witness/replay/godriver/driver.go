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

// Main answers the requests in the file os.Args[1], one after another, in the file os.Args[2], and exits.
// It exits early after an answer that is Failed or Endless.
//
// The file holds a List, whose Num is 1 if the calls may be made only in the sandbox. A request's Num is the index of a function.
// Its Kids are the time limit in nanoseconds, the objects, the arguments, the scripts, the IDs of the types whose Error method is safe to call,
// and the variables, with their names as Text, whose objects a snapshot is to name.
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
		answer(w.call(reflect.ValueOf(links.Funcs[request.Num]), request.Kids[2].Kids))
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

func (w *world) call(f reflect.Value, arguments []Node) Node {
	if f.Type().NumIn() != len(arguments) {
		fail("the compiled function has other parameters")
	}
	w.setGlobals()
	w.args = make([]reflect.Value, len(arguments))
	for i, n := range arguments {
		w.args[i] = w.make(f.Type().In(i), n)
	}
	results, ending := invoke(f, w.args)
	ending.Kids = []Node{w.snapshot(results, true), ListOf(w.calls...), ListOf(w.types.described...)}
	return ending
}

func invoke(f reflect.Value, args []reflect.Value) (results []reflect.Value, ending Node) {
	defer func() {
		if ending.Tag != Returned {
			ending = Node{Tag: Panicked, Text: describe(recover())}
		}
	}()
	if f.Type().IsVariadic() {
		return f.CallSlice(args), Node{Tag: Returned}
	}
	return f.Call(args), Node{Tag: Returned}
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
