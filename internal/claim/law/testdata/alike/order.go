package alike

import (
	"fmt"
	"io"
)

type machine struct {
	stack [4]int
	top   int
	last  rune
	out   io.Writer
}

func (m *machine) pop() int     { m.top--; m.last++; return m.stack[m.top+1] }
func (m *machine) peek() int    { return m.stack[m.top] }
func (m *machine) popped() bool { return m.pop() > 0 }

func addInPlaceA(m *machine) { m.stack[m.top] += m.pop() }
func addInPlaceB(m *machine) { p := &m.stack[m.top]; n := m.pop(); *p += n }

func convertA(m *machine) (string, int) { return string(m.last), m.pop() }
func convertB(m *machine) (string, int) { s := string(m.last); return s, m.pop() }

func boxedA() string {
	open := true
	shut := func() int { open = false; return 1 }
	return fmt.Sprint(open, shut())
}
func boxedB() string { return fmt.Sprint(false, 1) }

func bytesA(b []byte) (string, int) { return string(b), copy(b, "x") }
func bytesB(b []byte) (string, int) { s := string(b); return s, copy(b, "x") }

func conditionA(m *machine, ok bool) (int, bool) { return m.top, ok && m.popped() }
func conditionB(m *machine, ok bool) (int, bool) { top := m.top; return top, ok && m.popped() }

func plainA(m *machine) (int, int) { return m.top, m.pop() }
func plainB(m *machine) (int, int) { n := m.pop(); return m.top, n }

func sameOrderA(m *machine, n int) { m.stack[m.top] += m.pop() + n + n }
func sameOrderB(m *machine, n int) { m.stack[m.top] += m.pop() + 2*n }

func harmlessOrderA(m *machine) (string, int) { return string(m.last), m.peek() }
func harmlessOrderB(m *machine) (string, int) { n := m.peek(); return string(m.last), n }

func extractedA(m *machine, text func() []byte) { _, _ = m.out.Write(text()) }
func extractedB(m *machine, text func() []byte) { b := text(); _, _ = m.out.Write(b) }
