// Package alike has pairs of functions, xA and xB, that a caller can only just tell apart, or just cannot.
package alike

import (
	"errors"
	"fmt"
	"io"
)

var (
	ErrMissing = errors.New("missing")
	ErrAbsent  = errors.New("missing")
)

type codeError struct{ Code int }

func (*codeError) Error() string { return "failed" }

func sentinelA() error { return ErrMissing }
func sentinelB() error { return errors.New("missing") }

func twinSentinelA() error { return ErrMissing }
func twinSentinelB() error { return ErrAbsent }

func verbA() error { return fmt.Errorf("read: %w", ErrMissing) }
func verbB() error { return fmt.Errorf("read: %v", ErrMissing) }

func codeA() error { return &codeError{1} }
func codeB() error { return &codeError{2} }

func oneErrorA() (error, error) { return errors.New("x"), errors.New("x") }
func oneErrorB() (error, error) { err := errors.New("x"); return err, err }

func chainA(n int) error {
	return fmt.Errorf("a: %w", fmt.Errorf("b: %w", errors.New("c")))
}

func chainB(n int) error {
	err := errors.New("unused")
	if n != n+1 {
		err = fmt.Errorf("b: %w", errors.New("c"))
	}
	return fmt.Errorf("a: %w", err)
}

func wrapSentinelA(key string) ([]int, error) {
	if key == "" {
		return nil, fmt.Errorf("key: %w", ErrMissing)
	}
	return []int{1}, nil
}

func wrapSentinelB(key string) ([]int, error) {
	found := append([]int{}, 1)
	if key != "" {
		return found, nil
	}
	return nil, fmt.Errorf("%s: %w", "key", ErrMissing)
}

func rewordA(err error) error { return fmt.Errorf("Cannot read: %w", err) }
func rewordB(err error) error { return fmt.Errorf("reading: %w", err) }

func rewordAfterCallA(c io.Closer) error {
	if err := c.Close(); err != nil {
		return fmt.Errorf("Close failed: %w", err)
	}
	return nil
}

func rewordAfterCallB(c io.Closer) error {
	if err := c.Close(); err != nil {
		return fmt.Errorf("closing: %w", err)
	}
	return nil
}

func verbAfterCallA(c io.Closer) error {
	if err := c.Close(); err != nil {
		return fmt.Errorf("closing: %v", err)
	}
	return nil
}

func verbAfterCallB(c io.Closer) error { return rewordAfterCallB(c) }

type job struct{ last error }

func keptErrorA(j *job, run func()) error {
	run()
	j.last = errors.New("a")
	return j.last
}

func keptErrorB(j *job, run func()) error {
	run()
	j.last = errors.New("b")
	return errors.New("a")
}

func droppedErrorA(c io.Closer) error { return rewordAfterCallA(c) }
func droppedErrorB(c io.Closer) error { _ = c.Close(); return nil }
