package alike

import (
	"fmt"
	"log"
	"log/slog"
	"os"
)

type stack struct {
	items  []int
	pushes int
	busy   bool
}

func deliberateA(s *stack, n int) {
	s.pushes++
	if n < 0 {
		panic("negative")
	}
}

func deliberateB(s *stack, n int) {
	if n < 0 {
		panic("negative")
	}
	s.pushes++
}

func panicValueA(n int) { panic(fmt.Errorf("bad: %d", n)) }
func panicValueB(n int) { panic(fmt.Errorf("worse: %d", n)) }

func samePanicValueA(s []int) { _ = append([]int{}, s...); panicValueA(len(s)) }
func samePanicValueB(s []int) { panic(fmt.Errorf("%s: %d", "bad", len(s))) }

func faultA(s *stack, i int) int { s.pushes++; return s.items[i] }
func faultB(s *stack, i int) int { x := s.items[i]; s.pushes++; return x }

func checkedLoopA(s *stack, at []int) (sum int) {
	if len(at) > 100 {
		panic("too many")
	}
	for _, i := range at {
		s.pushes++
		sum += s.items[i]
	}
	return sum
}

func checkedLoopB(s *stack, at []int) (sum int) {
	if len(at) > 100 {
		panic("more than 100")
	}
	for _, i := range at {
		sum += s.items[i]
		s.pushes++
	}
	return sum
}

func sameCleanUpA(s *stack, i int) int {
	defer func() { s.busy = false }()
	return faultA(s, i)
}

func sameCleanUpB(s *stack, i int) int {
	defer func() { s.busy = false }()
	return faultB(s, i)
}

func droppedDeferA(s *stack, i int) int {
	s.busy = true
	defer func() { s.busy = false }()
	return s.items[i]
}

func droppedDeferB(s *stack, i int) int {
	s.busy = true
	x := s.items[i]
	s.busy = false
	return x
}

func earlyCommitA(s *stack, i int) int {
	done := false
	defer func() { s.busy = done }()
	x := s.items[i]
	done = true
	return x
}

func earlyCommitB(s *stack, i int) int {
	done := false
	defer func() { s.busy = done }()
	done = true
	return s.items[i]
}

func callbackA(s *stack, run func()) { defer func() { s.busy = false }(); run() }
func callbackB(s *stack, run func()) { run(); s.busy = false }

func guardA(s []int, i int) int { return s[i] }

func guardB(s []int, i int) int {
	if i < 0 || i >= len(s) {
		return 0
	}
	return s[i]
}

func newPanicA(s []int, i int) int { return guardB(s, i) }
func newPanicB(s []int, i int) int { return guardA(s, i) }

func exitA(n int) int {
	if n < 0 {
		os.Exit(1)
	}
	return n
}

func exitB(n int) int { return n }

func safely(run func(int), n int) {
	defer func() { _ = recover() }()
	run(n)
}

func workerA(run func(int)) {
	for i := 0; ; i++ {
		safely(run, i)
	}
}

func workerB(run func(int)) {
	for i := 0; ; i += 2 {
		safely(run, i)
	}
}

func sameWorkerA(run func(int)) { workerA(run) }

func sameWorkerB(run func(int)) {
	n := 0
	for {
		safely(run, n)
		n++
	}
}

func spinA(start func(int)) {
	safely(start, 1)
	for {
	}
}

func spinB(start func(int)) {
	safely(start, 2)
	for {
	}
}

func tickA(s *stack) {
	for s.busy {
		log.Print("tick")
	}
}

func tickB(s *stack) {
	for s.busy {
		log.Print("tock")
	}
}

func loggedA(s *stack, n int) int { s.pushes += n; return s.pushes }

func loggedB(s *stack, n int) int {
	log.Printf("adding %d", n)
	s.pushes += n
	slog.Info("added", "total", s.pushes)
	return s.pushes
}

func loggedValueA(s *stack, n int) int { return n }
func loggedValueB(s *stack, n int) int { log.Printf("adding %d to %v", n, s); return n }

func fatalA(n int) int { return n }

func fatalB(n int) int {
	if n < 0 {
		log.Fatal("negative")
	}
	return n
}
