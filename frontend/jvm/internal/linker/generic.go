package linker

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// The JVM forgets type arguments, so the compiler casts what comes out of a List<String>. This file follows the
// declared types far enough to tell such a cast from one that the programmer wrote, and to draw inputs that pass it.

// GenericOf returns the declared type of a stack entry, as far as that follows from a parameter's, a field's or a method's.
func (l *Linker) GenericOf(m *frames.Method, v frames.Value) cf.Generic {
	origin, sole := m.Origin(v)
	if !sole {
		return cf.Generic{}
	}
	if origin < 0 {
		params, _ := m.Generics()
		for i, param := range params {
			if origin == frames.Param(i+len(m.Inputs())-len(params)) {
				return param
			}
		}
		return cf.Generic{}
	}
	switch step := &m.Steps[origin]; step.Op {
	case cf.CheckCast:
		if g := l.GenericOf(m, step.Operands()[0]); g.Type == step.Type {
			return g
		}
	case cf.GetField, cf.GetStatic:
		if f, err := l.Field(step.Constant.Member); err == nil {
			return f.Generic()
		}
	case cf.InvokeVirtual, cf.InvokeInterface, cf.InvokeSpecial, cf.InvokeStatic:
		callee, err := l.Method(step.Constant.Member)
		switch {
		case err != nil:
		case !callee.IsStatic() && l.Owner(callee.Class).Builtin:
			return l.heldBy(l.GenericOf(m, step.Operands()[0]), callee)
		default:
			_, result := callee.Generics()
			return result
		}
	default:
	}
	return cf.Generic{}
}

const iterable cf.Type = "Ljava/lang/Iterable;"

var containers = []cf.Type{iterable, "Ljava/util/Iterator;", "Ljava/util/Map;", "Ljava/util/Map$Entry;", "Ljava/util/Optional;"}

// heldBy returns the type of what a method of one of the JDK's containers gives. Their type arguments are an element, or a key and a value.
func (l *Linker) heldBy(container cf.Generic, m *cf.Method) cf.Generic {
	args := container.Args
	if len(args) == 0 || !strings.HasPrefix(string(container.Type), "Ljava/") ||
		!slices.ContainsFunc(containers, func(t cf.Type) bool { return l.IsSubtype(container.Type, t) }) {
		return cf.Generic{}
	}
	key, value := args[0], args[len(args)-1]
	switch {
	case m.Name == "iterator", m.Name == "listIterator", m.Name == "subList", m.Name == "keySet":
		return cf.Generic{Type: m.Result, Args: []cf.Generic{key}}
	case m.Name == "values":
		return cf.Generic{Type: m.Result, Args: []cf.Generic{value}}
	case m.Name == "entrySet":
		return cf.Generic{Type: m.Result, Args: []cf.Generic{{Type: "Ljava/util/Map$Entry;", Args: args}}}
	case m.Result != cf.Object || m.Name == "clone":
		return cf.Generic{}
	case strings.HasSuffix(m.Name, "Key"):
		return key
	}
	return value
}

// WithElements returns t, the type of a variable declared as g, with samples whose elements have the declared types.
func (l *Linker) WithElements(t *ir.Type, g cf.Generic) *ir.Type {
	if len(g.Args) == 0 || len(l.SamplesOf(g.Type)) == 0 {
		return t
	}
	key := fmt.Sprint(g)
	if l.instances[key] != nil {
		return l.instances[key]
	}
	typed := l.copyOf(l.Type(g.Type))
	l.instances[key], typed.Subtypes = typed, nil
	element, elements := l.copyOf(l.Type(cf.Object)), l.copyOf(l.Type(cf.Objects))
	elements.Elem, element.Java, element.Subtypes = element, ir.JavaAbstract, nil
	for _, sample := range l.SamplesOf(g.Type) {
		copied := l.copyOf(l.Type(sample))
		copied.Fields = []ir.Field{l.Describe(l.Models.Elements())}
		copied.Fields[0].Type = elements
		typed.Subtypes = append(typed.Subtypes, copied)
	}
	for _, arg := range g.Args {
		class := cmp.Or(arg.Type, cf.Object)
		l.pending = append(l.pending, func() {
			element.Subtypes = append(element.Subtypes, memory.Classes(l.WithElements(l.Type(class), arg))...)
		})
	}
	l.finishTypes()
	return typed
}

func (l *Linker) copyOf(t *ir.Type) *ir.Type {
	copied := *t
	l.described[&copied] = l.described[t]
	return &copied
}

// finishTypes does what had to wait until no class is half described.
func (l *Linker) finishTypes() {
	for l.describing == 0 && len(l.pending) > 0 {
		next := l.pending[0]
		l.pending = l.pending[1:]
		next()
	}
}
