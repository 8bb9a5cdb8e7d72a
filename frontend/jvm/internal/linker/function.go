package linker

import (
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
)

// A FunctionClass is a class that could have been a lambda: it implements the one method of one interface,
// its constructor only keeps its arguments in final fields, and its code does nothing with this but read those.
type FunctionClass struct {
	Interface cf.Type
	Fields    []*cf.Field
	Arguments []int // for each field, which input of the constructor it holds
}

// FunctionalMethod returns the one method that a lambda of an interface implements, or nil.
func (l *Linker) FunctionalMethod(t cf.Type) (found *cf.Method) {
	class, err := l.ClassOf(t)
	if err != nil || class.Missing != nil || !class.Flags.Has(cf.Interface) {
		return nil
	}
	for _, a := range class.Ancestors {
		for _, m := range a.Methods {
			switch {
			case !m.Flags.Has(cf.Abstract) || l.Select(class, m) != nil: // a default method, or one of Object's
			case found == nil:
				found = m
			case found.Name != m.Name || found.Descriptor != m.Descriptor:
				return nil
			}
		}
	}
	return found
}

// FunctionClassOf describes a class whose instances only its nest can tell from lambdas, or returns nil.
func (l *Linker) FunctionClassOf(t cf.Type) *FunctionClass {
	class, err := l.ClassOf(t)
	if err != nil || t.IsArray() || class.Builtin || class.Flags.Has(cf.Public) || !l.IsLeaf(t) || Initialiser(class) != nil ||
		cf.ObjectType(class.Super) != cf.Object || len(class.Interfaces) != 1 {
		return nil
	}
	f := &FunctionClass{Interface: cf.ObjectType(class.Interfaces[0]), Fields: l.InstanceFields(class)}
	functional := l.FunctionalMethod(f.Interface)
	if functional == nil || l.Select(class, functional) == nil {
		return nil
	}
	var constructors []*cf.Method
	written := 0
	for _, m := range class.Methods {
		switch {
		case m.Name == "<init>" && !IsGenerated(m):
			constructors = append(constructors, m)
		case m.Name == "<init>" || m.IsStatic():
		case m.Name != functional.Name || m.Flags.Has(cf.Synchronized) || !l.onlyReadsReceiver(m):
			return nil
		case !IsGenerated(m):
			written++
		}
	}
	if len(constructors) != 1 || written != 1 || !l.readConstructor(f, class, constructors[0]) {
		return nil
	}
	return f
}

// onlyReadsReceiver lets a bridge pass the receiver on.
func (l *Linker) onlyReadsReceiver(m *cf.Method) bool {
	method, err := l.Analyse(m)
	return err == nil && (m.Flags.Has(cf.Bridge) || !slices.ContainsFunc(method.Uses(frames.Param(0)), func(use frames.Use) bool {
		return method.Steps[use.At].Op != cf.GetField
	}))
}

func (l *Linker) readConstructor(f *FunctionClass, class *hierarchy.Class, constructor *cf.Method) bool {
	m, err := l.Analyse(constructor)
	if err != nil {
		return false
	}
	f.Arguments = make([]int, len(f.Fields))
	for i := range m.Steps {
		switch step := &m.Steps[i]; {
		case step.Op == cf.Load, step.Op == cf.Return:
		case step.Op == cf.InvokeSpecial && step.Constant.Member.Class == class.Super:
		case step.Op == cf.PutField && m.IsReceiver(step.Operands()[0]):
			field, _ := l.Field(step.Constant.Member)
			origin, _ := m.Origin(step.Operands()[1])
			at := slices.Index(f.Fields, field)
			for input := 1; input < len(constructor.Inputs()) && at >= 0 && field.Flags.Has(cf.Final); input++ {
				if origin == frames.Param(input) {
					f.Arguments[at] = input
				}
			}
		default:
			return false
		}
	}
	return !slices.Contains(f.Arguments, 0)
}
