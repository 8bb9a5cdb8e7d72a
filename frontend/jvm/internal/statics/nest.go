package statics

import (
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
)

// A nest is all the code that can see a class's private members, indexed by the members that it mentions.
type nest struct {
	complete bool
	sites    map[member][]site
}

// A member leaves out its class, since a reference may name any subclass.
type member struct{ name, descriptor string }

type site struct {
	method *cf.Method
	at     int
	op     cf.Op
	ref    *cf.Constant
}

// A level is the arrays that lie so many arrays deep under a field.
type level struct {
	field *cf.Field
	depth int
}

func (s *Statics) nestOf(file *cf.Class) *nest {
	class := s.Owner(file)
	if known := s.nests[class]; known != nil {
		return known
	}
	classes, err := s.Nest(class)
	n := &nest{complete: err == nil, sites: map[member][]site{}}
	s.nests[class] = n
	for _, c := range classes {
		s.nests[c] = n
		for _, m := range c.Methods {
			n.index(c, m)
		}
	}
	return n
}

func (n *nest) index(class *hierarchy.Class, m *cf.Method) {
	code, err := m.Code()
	if err != nil {
		n.complete = n.complete && (m.Flags.Has(cf.Abstract) || class.Builtin) // a native method can write any field
		return
	}
	for at, in := range code.Instructions {
		if in.Constant == nil {
			continue
		}
		constants := []*cf.Constant{in.Constant}
		if in.Constant.Bootstrap != nil {
			constants = in.Constant.Bootstrap.Args
		}
		for _, c := range constants {
			if key := (member{c.Member.Name, c.Member.Descriptor}); c.Member.Class != "" {
				n.sites[key] = append(n.sites[key], site{m, at, in.Op, c})
			}
		}
	}
}

// sitesOf lists the mentions of a member. They are not all its uses if one is a method handle.
func (n *nest) sitesOf(key member, isAnother func(cf.Member) bool) (sites []site, all bool) {
	sites = slices.DeleteFunc(slices.Clone(n.sites[key]), func(at site) bool { return isAnother(at.ref.Member) })
	return sites, n.complete && !slices.ContainsFunc(sites, func(at site) bool { return at.ref.Tag == cf.TagMethodHandle })
}

// fieldSites lists the accesses of a field, if they are all known.
func (s *Statics) fieldSites(f *cf.Field) ([]site, bool) {
	// Besides private fields, only their nests use the compiler's switch tables and the JDK's package-private tables.
	hidden := f.Flags.Has(cf.Private) || f.Flags.Has(cf.Static) && f.Flags.Has(cf.Final) && !f.Flags.Has(cf.Public|cf.Protected) &&
		(f.Flags.Has(cf.Synthetic) || s.Owner(f.Class).Builtin)
	if !hidden || f.Flags.Has(cf.Volatile) || model.IsOpaque(s.Owner(f.Class)) {
		return nil, false
	}
	return s.nestOf(f.Class).sitesOf(member{f.Name, string(f.Type)}, func(ref cf.Member) bool {
		other, err := s.Field(ref)
		return err == nil && other != f
	})
}

// callSites lists the calls of a method, if they are all known.
func (s *Statics) callSites(m *cf.Method) ([]site, bool) {
	accessor := m.IsStatic() && m.Flags.Has(cf.Synthetic) && !m.Flags.Has(cf.Public)
	if !m.Flags.Has(cf.Private) && !accessor {
		return nil, false
	}
	sites, all := s.nestOf(m.Class).sitesOf(member{m.Name, m.Descriptor}, func(ref cf.Member) bool {
		other, err := s.Method(ref)
		return err == nil && other != m
	})
	return sites, all && (len(sites) > 0 || m.Flags.Has(cf.Private)) // an accessor has a caller somewhere
}

// initialises reports whether m is class's static initialiser, or a private method that only the initialiser leads to.
func (s *Statics) initialises(m *cf.Method, class *cf.Class) bool {
	queue, found := []*cf.Method{m}, false
	for i := 0; i < len(queue); i++ {
		if queue[i].Name == "<clinit>" && queue[i].Class == class {
			found = true
			continue
		}
		sites, known := s.callSites(queue[i])
		if !known || queue[i].Class != class {
			return false
		}
		for _, caller := range sites {
			if !slices.Contains(queue, caller.method) {
				queue = append(queue, caller.method)
			}
		}
	}
	return found
}

// isStable reports whether a field keeps the value that its class's initialiser, or its object's constructor, gave it.
func (s *Statics) isStable(f *cf.Field) bool {
	if f.Flags.Has(cf.Final) {
		return true
	}
	if _, ok := s.stable[f]; !ok {
		sites, known := s.fieldSites(f)
		s.stable[f] = known && !slices.ContainsFunc(sites, func(at site) bool {
			return at.op == cf.PutStatic && !s.initialises(at.method, f.Class) || at.op == cf.PutField && !s.constructs(at)
		})
	}
	return s.stable[f]
}

// constructs reports whether a putfield is a constructor's, on the object that it is making.
func (s *Statics) constructs(at site) bool {
	m, err := s.Analyse(at.method)
	return err == nil && m.Name == "<init>" && (!m.Steps[at.at].Reached || m.IsReceiver(m.Steps[at.at].Operands()[0]))
}

// readers lists the reads of a field outside initialisation, if they are all known.
func (s *Statics) readers(f *cf.Field) ([]site, bool) {
	sites, known := s.fieldSites(f)
	return slices.DeleteFunc(sites, func(at site) bool {
		return at.op == cf.PutStatic || at.op == cf.PutField || at.op == cf.GetStatic && s.initialises(at.method, f.Class)
	}), known
}

// isFrozen reports whether the arrays at a depth under a field are only read, and never handed on, outside initialisation.
func (s *Statics) isFrozen(f *cf.Field, depth int) bool {
	key := level{f, depth}
	if _, ok := s.frozen[key]; !ok {
		readers, known := s.readers(f)
		s.frozen[key] = known && (&watcher{s, map[flow]bool{}}).onlyReadAt(readers, depth)
	}
	return s.frozen[key]
}

// A flow is a value under which, at a depth, lie the arrays being watched.
type flow struct {
	method *cf.Method
	def    frames.Def
	depth  int
}

// A watcher follows arrays through calls and returns.
type watcher struct {
	*Statics
	seen map[flow]bool
}

func (w *watcher) onlyReadAt(sites []site, depth int) bool {
	return !slices.ContainsFunc(sites, func(at site) bool { return !w.onlyRead(flow{at.method, frames.Def(at.at), depth}) })
}

func (w *watcher) onlyRead(f flow) bool {
	if w.seen[f] {
		return true
	}
	w.seen[f] = true
	m, err := w.Analyse(f.method)
	return err == nil && !slices.ContainsFunc(m.Uses(f.def), func(use frames.Use) bool { return !w.reads(m, use, f.depth) })
}

func (w *watcher) reads(m *frames.Method, use frames.Use, depth int) bool {
	step := &m.Steps[use.At]
	switch step.Op {
	case cf.ArrayLength, cf.If, cf.IfZero, cf.InstanceOf, cf.MonitorEnter, cf.MonitorExit:
		return true
	case cf.CheckCast:
		return w.onlyRead(flow{m.Method, frames.Def(use.At), depth})
	case cf.LoadElement:
		return depth == 0 || w.onlyRead(flow{m.Method, frames.Def(use.At), depth - 1})
	case cf.Return:
		callers, known := w.callSites(m.Method)
		return known && w.onlyReadAt(callers, depth)
	case cf.InvokeStatic, cf.InvokeSpecial, cf.InvokeVirtual:
		call := w.Link(m, step)
		return call.Err == nil && !call.Virtual && w.calleeReads(call.Method, use.Operand-(step.Pops-len(call.Method.Inputs())), depth)
	default:
		return false
	}
}

func (w *watcher) calleeReads(callee *cf.Method, input, depth int) bool {
	switch callee = w.Implementation(callee); model.Intrinsic(callee) {
	case "Object.getClass":
		return true
	case "Object.clone", "Native.move", "Native.view":
		return input == 0 && depth == 0
	}
	return w.IsFollowed(callee) && w.onlyRead(flow{callee, frames.Param(input), depth})
}
