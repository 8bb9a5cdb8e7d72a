package translate

import (
	"crypto/sha256"
	"fmt"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// noteCleanUp marks the start of a handler that may throw again what it caught, as finally and try-with-resources do.
// Two run-time faults agree, whatever came before them, only if they pass through the same such code.
func (b *methodBuilder) noteCleanUp() {
	last := -1
	for _, use := range b.method.Uses(frames.Caught(b.at)) {
		if b.method.Steps[use.At].Op == cf.Throw {
			last = max(last, use.At)
		}
	}
	if last < 0 || b.FirstEdition || b.Owner(b.method.Class).Builtin || b.onlyExitsMonitor(last) {
		return
	}
	code, operands := b.describeSteps(b.at, last)
	b.store(func(m *memory.Memory) { m.CleanUp(code, operands...) })
}

func (b *methodBuilder) onlyExitsMonitor(last int) bool {
	return last > b.at && !slices.ContainsFunc(b.method.Steps[b.at:last], func(step frames.Step) bool {
		return step.Op != cf.Load && step.Op != cf.Store && step.Op != cf.MonitorExit
	})
}

// describeSteps hashes the instructions from first to last, wherever they stand and whichever variables they use.
// It also returns the values that they take from the code before them.
func (b *methodBuilder) describeSteps(first, last int) (code string, operands []*ir.Term) {
	hash := sha256.New()
	isOutside := func(at int) bool { return at < first || at > last }
	var locals []int
	for at := first; at <= last; at++ {
		step := &b.method.Steps[at]
		if step.Op == cf.Switch || step.Jumps() && isOutside(step.Target) {
			last = -1
			break
		}
		fmt.Fprintln(hash, step.Op, step.Test, step.Type, step.To, step.N, step.Depth)
		switch {
		case step.Jumps():
			fmt.Fprintln(hash, step.Target-first)
		case step.Constant != nil:
			fmt.Fprintln(hash, step.Constant, b.calleeFingerprint(step))
		case step.Op == cf.Load || step.Op == cf.Store || step.Op == cf.Increment:
			locals = appendNew(locals, step.Local)
			fmt.Fprintln(hash, slices.Index(locals, step.Local))
			if step.Op != cf.Store && slices.ContainsFunc(step.Variable.Defs, func(def frames.Def) bool { return isOutside(int(def)) }) {
				operands = append(operands, b.read(step))
			}
		}
	}
	if last < first { // the code has no simple bounds, so it is like no other
		fmt.Fprintln(hash, b.procName(uniqueName(b.method.Method), false), first)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:12]), operands
}

// calleeFingerprint identifies the code on the class path that an instruction may call.
func (b *methodBuilder) calleeFingerprint(step *frames.Step) (fingerprint string) {
	if step.Op == cf.InvokeDynamic {
		return b.Fingerprint(b.method.Method)
	}
	if m, err := b.Method(step.Constant.Member); err == nil {
		for _, each := range append(b.Overrides(b.Owner(m.Class), m), m) {
			fingerprint += b.Fingerprint(each)
		}
	}
	return fingerprint
}
