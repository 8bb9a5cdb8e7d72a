//go:build go1.22

package godriver

import "reflect"

// callLimit is how many calls on stubs are recorded before the run counts as endless.
const callLimit = 100_000

// A script holds the replies of one callee. A reply's Kids are its results and its writes; any Text is what it panics with.
// A write's Num is an argument, and its Kids are the value and then the path.
type script struct {
	replies []Node
	next    int
}

// reply gives the next reply, or the last again, or none.
func (s *script) reply() Node {
	if len(s.replies) == 0 {
		return ListOf(ListOf(), ListOf())
	}
	n := s.replies[min(s.next, len(s.replies)-1)]
	s.next++
	return n
}

// stub gives a function of type t, or a pointer that implements the interface t.
func (w *world) stub(index int, t reflect.Type) reflect.Value {
	if s, built := w.shared[index]; built {
		return s
	}
	if t.Kind() == reflect.Func {
		w.shared[index] = addressable(reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
			results := make([]reflect.Value, t.NumOut())
			for i := range results {
				results[i] = reflect.New(t.Out(i)).Elem()
			}
			w.serve(index, "", args, results)
			return results
		}))
	} else {
		implement := w.links.Stubs[w.objects[index].Kids[0].Num]
		w.shared[index] = addressable(reflect.ValueOf(implement(func(method string, args, results []any) {
			w.serve(index, method, targets(args), targets(results))
		})))
	}
	return w.shared[index]
}

func targets(pointers []any) []reflect.Value {
	values := make([]reflect.Value, len(pointers))
	for i, p := range pointers {
		values[i] = reflect.ValueOf(p).Elem()
	}
	return values
}

// serve records a call on a stub, and replies as the script says.
func (w *world) serve(stub int, method string, args, results []reflect.Value) {
	if w.looking {
		panic("an Error method calls a stub") // so the error has no text
	}
	if panics := w.record(stub, method, args, results); panics != "" {
		panic(panics)
	}
}

func (w *world) record(stub int, method string, args, results []reflect.Value) (panics string) {
	defer func() {
		if fault := recover(); fault != nil {
			fail(describe(fault))
		}
	}()
	if len(w.calls) == callLimit {
		answer(Node{Tag: Endless})
	}
	callee := w.scriptOf(stub, method)
	args = append([]reflect.Value{w.shared[stub]}, args...)
	w.calls = append(w.calls, Node{Tag: List, Num: uint64(callee), Kids: []Node{w.snapshot(args, false)}})
	reply := w.scripts[callee].reply()
	for _, write := range reply.Kids[1].Kids {
		through := args
		if write.Tag == Captured {
			through = w.args
		}
		w.write(content(through[write.Num]), write.Kids[1:], write.Kids[0])
	}
	for i, result := range reply.Kids[0].Kids {
		w.set(results[i], result)
	}
	return reply.Text
}

func (w *world) scriptOf(stub int, method string) int {
	for _, m := range w.objects[stub].Kids[1:] {
		if m.Text == method {
			return m.Int()
		}
	}
	fail("the compiled code makes a call on a stub that the model does not have: " + method)
	return 0
}

func (w *world) write(through reflect.Value, path []Node, n Node) {
	if through.Kind() != reflect.Pointer && through.Kind() != reflect.Slice || through.IsNil() {
		return
	}
	b := target(through)
	if through.Kind() == reflect.Slice {
		_, width := flat(through.Type().Elem())
		b.count = through.Len() * width
	}
	if path[0].Int() < b.count {
		w.set(b.follow(path), n)
	}
}
