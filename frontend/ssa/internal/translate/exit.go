package translate

import (
	"regexp"

	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// The outside functions that never return.
var (
	endsProgram   = regexp.MustCompile(`^((os|syscall)\.Exit|log\.(Logger\.)?Fatal(f|ln)?)$`)
	endsGoroutine = regexp.MustCompile(`^(runtime\.Goexit|testing\.common\.(Fatalf?|Skipf?|FailNow|SkipNow))$`)
	alwaysPanics  = regexp.MustCompile(`^log\.(Logger\.)?Panic(f|ln)?$`)
)

// programExit is the exit that runs no deferred call.
var programExit = ir.Make(memory.ExitCtor, ir.False)

// stopAfter follows an outside call of the function of that name, and ends the run if that does.
func (f *frame) stopAfter(name string) {
	switch {
	case endsProgram.MatchString(name):
		f.wanted.exits = true
		f.throwIf(ir.True, programExit)
	case endsGoroutine.MatchString(name):
		f.wanted.exits = true
		f.throwIf(ir.True, ir.Make(memory.ExitCtor, ir.True))
	case alwaysPanics.MatchString(name):
		if f.exactPanics {
			f.refuse("calls " + name + " where the value of a panic is looked at")
		}
		f.check(ir.False, name)
	}
}

// passOnExit hands thrown straight to outer if it is an exit that nothing here can see.
func (f *frame) passOnExit(isUnseen, thrown *ir.Term, outer handler) {
	if f.exits {
		inner := f.handler
		f.handler = outer
		f.throwIf(isUnseen, thrown)
		f.handler = inner
	}
}

// noteEndlessLoop looks for a loop that may never end. The calls of a run are then compared up to any one that does not come back.
func (f *frame) noteEndlessLoop() {
	if isOwnCode(f.function) && usage.MayLoopForEver(f.function) {
		f.wanted.exits = true
		f.block.Assign(f.state, ir.Write(memory.Endless, f.state, ir.True))
	}
}

// passOnHalt follows an outside call that cannot panic. The run can still be cut off there, which is how an endless loop of such calls is compared.
func (f *frame) passOnHalt(thrown *ir.Term) {
	if f.exits {
		f.throwIf(ir.Eq(thrown, programExit), programExit)
	}
}
