package linker

import (
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
)

// Canonical returns a method's code with the idioms in which compilers for Java 8 and for later releases differ spelled
// one way: concatenation, and the use of another nested class's private members. Equal results mean equal behaviour.
// The result is only for comparing: it has instructions that no JVM has.
func (l *Linker) Canonical(m *cf.Method) (*cf.Code, error) {
	code, err := m.Code()
	if err != nil {
		return nil, err
	}
	method, err := l.Analyse(m)
	if err != nil {
		return code, nil //nolint:nilerr // it can still be compared as it stands
	}
	c := &canonicaliser{l, method, map[int][]cf.Instruction{}}
	for at := range method.Steps {
		if step := &method.Steps[at]; step.Reached && step.Constant != nil && step.Op >= cf.InvokeVirtual && step.Op <= cf.InvokeDynamic {
			c.respellCall(at)
		}
	}
	return c.result(), nil
}

type canonicaliser struct {
	*Linker
	method   *frames.Method
	replaced map[int][]cf.Instruction
}

func (c *canonicaliser) result() *cf.Code {
	code, moved := &cf.Code{}, make([]int, len(c.method.Steps)+1)
	for at, in := range c.method.Body.Instructions {
		replacement, isReplaced := c.replaced[at]
		if !isReplaced {
			replacement = []cf.Instruction{in}
		}
		code.Instructions = append(code.Instructions, replacement...)
		moved[at+1] = len(code.Instructions)
	}
	for i := range code.Instructions {
		in := &code.Instructions[i]
		if in.Jumps() {
			in.Target = moved[in.Target]
		}
		in.Cases = slices.Clone(in.Cases)
		for j := range in.Cases {
			in.Cases[j].Target = moved[in.Cases[j].Target]
		}
	}
	for _, h := range c.method.Body.Handlers {
		code.Handlers = append(code.Handlers, cf.Handler{Start: moved[h.Start], End: moved[h.End], Target: moved[h.Target], Class: h.Class})
	}
	return code
}

func (c *canonicaliser) respellCall(at int) {
	step := &c.method.Steps[at]
	switch ref := step.Constant.Member; {
	case step.Op == cf.InvokeDynamic:
		c.respellDynamicConcat(at)
	case ref.String() == "java.lang.StringBuilder.toString()":
		c.respellBuilder(at)
	case ref.String() == "java.lang.Object.getClass()", ref.String() == "java.util.Objects.requireNonNull(java.lang.Object)":
		if c.isPopped(at) {
			c.replaced[at] = []cf.Instruction{madeUpCall("check for null")}
		}
	default:
		if callee, err := c.Method(ref); err == nil && IsGenerated(callee) && !c.Owner(callee.Class).Builtin {
			c.respellAccessor(at, callee)
		} else if in := c.plainCall(*step.Instruction); in.Op != step.Op {
			c.replaced[at] = []cf.Instruction{in}
		}
	}
}

func (c *canonicaliser) isPopped(at int) bool {
	next := &c.method.Steps[at+1]
	return next.Op == cf.Pop && next.Pops == 1 && !next.Leader
}

func madeUpCall(text string) cf.Instruction {
	return cf.Instruction{Op: cf.InvokeDynamic, Constant: &cf.Constant{Tag: cf.TagString, Text: text}}
}

// plainCall spells each call of a private method as invokespecial.
func (c *canonicaliser) plainCall(in cf.Instruction) cf.Instruction {
	if in.Op == cf.InvokeVirtual || in.Op == cf.InvokeInterface {
		if callee, err := c.Method(in.Constant.Member); err == nil && callee.Flags.Has(cf.Private) {
			return cf.Instruction{Op: cf.InvokeSpecial, Constant: in.Constant}
		}
	}
	return in
}

// respellAccessor replaces the call of a method that only passes its inputs on to one use of a private member.
func (c *canonicaliser) respellAccessor(at int, accessor *cf.Method) {
	isConstructor := accessor.Name == "<init>"
	m, err := c.Analyse(accessor)
	if err != nil || !isConstructor && (!accessor.IsStatic() || !strings.HasPrefix(accessor.Name, "access$")) || len(m.Body.Handlers) > 0 {
		return
	}
	loads := 0
	for m.Steps[loads].Op == cf.Load && slices.Equal(m.Steps[loads].Variable.Defs, []frames.Def{frames.Param(loads)}) {
		loads++
	}
	rest, unused := m.Steps[loads:], len(accessor.Inputs())-loads
	keepsValue := rest[0].Op == cf.Dup // a setter returns what it is given
	if keepsValue {
		rest = rest[1:]
	}
	if len(rest) != 2 || rest[1].Op != cf.Return || rest[0].Constant == nil || rest[0].Pops != loads || !c.isPrivateIn(accessor.Class, rest[0].Constant.Member) {
		return
	}
	use, before := *rest[0].Instruction, &c.method.Steps[max(at-1, 0)]
	switch {
	case isConstructor && unused == 1 && !keepsValue && before.Op == cf.PushNull && !c.method.Steps[at].Leader:
		c.replaced[at-1], c.replaced[at] = nil, []cf.Instruction{use}
	case isConstructor || unused > 0:
	case !keepsValue:
		c.replaced[at] = []cf.Instruction{use}
	case (use.Op == cf.PutField || use.Op == cf.PutStatic) && c.isPopped(at):
		c.replaced[at], c.replaced[at+1] = []cf.Instruction{use}, nil
	}
}

func (c *canonicaliser) isPrivateIn(class *cf.Class, ref cf.Member) bool {
	f, m := class.Field(ref.Name, cf.Type(ref.Descriptor)), class.Method(ref.Name, ref.Descriptor)
	return ref.Class == class.Name && (f != nil && f.Flags.Has(cf.Private) || m != nil && m.Flags.Has(cf.Private))
}
