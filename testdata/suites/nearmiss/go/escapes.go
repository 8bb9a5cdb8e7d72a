package cases

import (
	"log"
	"os"
	"strings"
)

type chain struct {
	n     int
	items []int
}

type watcher interface {
	Look(x any)
	Tick(n int)
}

func listOf(n int) []int { return append([]int(nil), n) }

// the watcher can reach the list through the chain: 1 against 2
func heldTemporaryA(w watcher) { w.Look(&chain{items: listOf(1)}) }
func heldTemporaryB(w watcher) { w.Look(&chain{items: listOf(2)}) }

// the list outlives the call: 1 against 2
func liveTemporaryA(w watcher) int { s := listOf(1); w.Tick(0); return s[0] }
func liveTemporaryB(w watcher) int { s := listOf(2); w.Tick(0); return s[0] }

// p = nil: an exit against a panic
func exitOrPanicA(p *int) int {
	if p == nil {
		log.Fatal("no number")
	}
	return *p
}
func exitOrPanicB(p *int) int { return *p }

// n = 0: the exit codes differ, and neither division is reached
func exitCodeA(n int) int { return divideOrExit(n, 1) }
func exitCodeB(n int) int { return divideOrExit(n, 2) }

func divideOrExit(n, code int) int {
	if n == 0 {
		os.Exit(code)
	}
	return 100 / n
}

// an exit runs no deferred call
func deferredAtExitA(w watcher) { defer w.Tick(1); os.Exit(1) }
func deferredAtExitB(w watcher) { w.Tick(1); os.Exit(1) }

type codedError struct{ code int }

func (e *codedError) Error() string { return "coded" }

type wordyError struct{ calls int }

func (e *wordyError) Error() string {
	e.calls++
	return strings.Repeat("!", e.calls&3)
}

var (
	errCoded error = &codedError{1}
	errWordy error = &wordyError{}

	// ErrInjected is for other packages to set.
	ErrInjected error

	steps   = []int{1}
	current *[]int
)

func init() { current = &steps }

// These are the ways in which the variables above can change.
func Recode()      { errCoded.(*codedError).code++ }
func ForgetSteps() { *current = nil }

// after Recode: 2 against 1
func changedSentinelA() int { return errCoded.(*codedError).code }
func changedSentinelB() int { return 1 }

// each call of Error changes the text
func changingTextA() string { _ = errWordy.Error(); return errWordy.Error() }
func changingTextB() string { return errWordy.Error() }

// another package sets it
func injectedErrorA() bool { return ErrInjected == nil }
func injectedErrorB() bool { return true }

// after ForgetSteps: 0 against 1
func keptByInitA() int { return len(steps) }
func keptByInitB() int { return 1 }

// n = MaxInt: the length overflows, which is a panic
func endlessNothingA(n int) int { s := make([]struct{}, n); return len(append(s, s...)) }
func endlessNothingB(n int) int { return 2 * len(make([]struct{}, n)) }

type link = chain

// the fields have different names, and so the types differ
func embeddedAliasA() bool { _, ok := any(struct{ link }{}).(struct{ chain }); return ok }
func embeddedAliasB() bool { return true }
