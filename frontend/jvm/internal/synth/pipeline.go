package synth

import (
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
)

// An Operation is one call in a stream's pipeline.
type Operation struct {
	Params []cf.Type
	// Parts are its methods in the models, by role. A source with none is a collection.
	Parts map[string]*cf.Method
}

// A loop is the method that stands for a pipeline.
type loop struct {
	*assembler
	ops       []Operation
	variables map[string]cf.Instruction // each loads one
}

// Pipeline returns the loop that runs a source, some stages and a terminal operation. It takes the parameters of them all.
func Pipeline(ops []Operation, result cf.Type) *cf.Method {
	var params []cf.Type
	for _, op := range ops {
		params = append(params, op.Params...)
	}
	l := &loop{newAssembler(params), ops, map[string]cf.Instruction{}}
	last := len(ops) - 1
	l.set("acc", l.run(last, "start"))
	l.pushInt(0)
	l.set("seen", cf.Boolean)
	head, ended := l.nextElement()
	var skipped []int
	for stage := 1; stage < last; stage++ {
		if l.run(stage, "keep") != cf.Void {
			skipped = append(skipped, l.ifFalse())
		}
		l.rebind("x", l.run(stage, "map"))
	}
	if l.run(last, "stop") != cf.Void {
		skipped = append(skipped, l.ifFalse())
		l.run(last, "stopped")
		l.ret(result)
	} else {
		l.set("acc", l.run(last, "step"))
		l.pushInt(1)
		l.set("seen", cf.Boolean)
	}
	l.land(skipped...)
	l.advance()
	l.emit(cf.Instruction{Op: cf.Goto, Target: head})
	l.land(ended)
	if l.run(last, "finish") == cf.Void && result != cf.Void {
		l.emit(l.variables["acc"])
	}
	l.ret(result)
	return l.finish("stream", result)
}

const iterator = "java/util/Iterator"

// nextElement starts the loop, and returns its head and the branch that leaves it.
func (l *loop) nextElement() (head, ended int) {
	if len(l.ops[0].Parts) > 0 {
		l.set("at", l.run(0, "start"))
		head = len(l.code.Instructions)
		l.run(0, "has")
		ended = l.ifFalse()
		l.set("x", l.run(0, "get"))
		return head, ended
	}
	l.load(0)
	l.call(cf.InvokeInterface, "java/util/Collection", "iterator", cf.ObjectType(iterator))
	elements := l.local(cf.Object)
	head = l.emit(elements)
	l.call(cf.InvokeInterface, iterator, "hasNext", cf.Boolean)
	ended = l.ifFalse()
	l.emit(elements)
	l.call(cf.InvokeInterface, iterator, "next", cf.Object)
	l.set("x", cf.Object)
	return head, ended
}

func (l *loop) advance() {
	at, indexed := l.variables["at"]
	if !indexed {
		return
	}
	l.emit(at)
	if l.pushInt(1); at.Type == cf.Long {
		l.emit(cf.Instruction{Op: cf.Convert, Type: cf.Int, To: cf.Long})
	}
	l.typed(cf.Add, at.Type)
	l.set("at", at.Type)
}

// run calls the part of an operation that has a role, if there is one, and returns the type of what that pushes.
func (l *loop) run(op int, role string) cf.Type {
	part := l.ops[op].Parts[role]
	if part == nil {
		return cf.Void
	}
	for _, name := range model.LoopVariables(part) {
		l.emit(l.variables[name])
	}
	first := 0
	for _, earlier := range l.ops[:op] {
		first += len(earlier.Params)
	}
	for i := range l.ops[op].Params {
		l.load(first + i)
	}
	l.member(cf.InvokeStatic, part.Member())
	return part.Result
}

// set stores what has been pushed, if anything has.
func (l *loop) set(name string, t cf.Type) {
	if store, exists := l.variables[name]; exists && t != cf.Void {
		store.Op = cf.Store
		l.emit(store)
	} else {
		l.rebind(name, t)
	}
}

// rebind is like set, but with a new variable, which may be of another type.
func (l *loop) rebind(name string, t cf.Type) {
	if t != cf.Void {
		l.variables[name] = l.local(t)
	}
}
