package linker

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"iter"
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/model"
	"github.com/pequod-go/pequod/frontend/jvm/internal/synth"
)

// A node is a method of the class path, with all that its code mentions.
// The graph of nodes is coarser than translation: it also has what outside code may call back.
type node struct {
	method  *cf.Method
	uses    []*cf.Method       // the class-path methods that its behaviour may depend on
	classes []*hierarchy.Class // the class-path classes that it may initialise
	statics []*cf.Field        // the class path's static fields that it mentions
	facts   []string           // what else its behaviour depends on
	harm    string             // the first thing that it mentions that is not known to be harmless

	order, low  int // of Tarjan's algorithm; order is 0 until the node is visited
	fingerprint string
}

func digest(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return hex.EncodeToString(sum[:12])
}

func (l *Linker) node(m *cf.Method) *node {
	if known := l.nodes[m]; known != nil {
		return known
	}
	n := &node{method: m, facts: []string{m.Hash()}}
	l.nodes[m] = n
	owner := l.Owner(m.Class)
	if owner.Builtin && m.Class != synth.Host {
		l.mentionMember(n, owner, m.Name)
		return n
	}
	for _, t := range m.Params {
		l.mentionClass(n, t.ClassName())
	}
	code, err := m.Code()
	if err != nil && !m.Flags.Has(cf.Abstract) {
		n.harm = m.String()
	}
	if err == nil {
		l.mentionCode(n, code)
	}
	facts := n.facts
	if l.mentionClass(n, m.Class.Name); m.IsStatic() && m.Flags.Has(cf.Private) && m.Flags.Has(cf.Synthetic) {
		n.facts = facts // a lambda does the same in whichever class it is written
	}
	return n
}

func (l *Linker) mentionCode(n *node, code *cf.Code) {
	for _, in := range code.Instructions {
		switch {
		case in.Constant != nil:
			l.mentionConstant(n, in.Constant, in.Op == cf.InvokeVirtual || in.Op == cf.InvokeInterface)
		case in.Op == cf.New:
			l.mentionInstance(n, in.Type.ClassName())
		case in.Type.IsReference():
			l.mentionClass(n, in.Type.ClassName())
		}
	}
	for _, h := range code.Handlers {
		l.mentionClass(n, h.Class)
	}
}

func (l *Linker) mentionConstant(n *node, c *cf.Constant, virtual bool) {
	switch {
	case c.Bootstrap != nil:
		if bootstrap := c.Bootstrap.Method; !strings.HasPrefix(bootstrap.Member.Class, "java/lang/") {
			l.mentionConstant(n, bootstrap, false)
		}
		for _, arg := range c.Bootstrap.Args {
			if arg.Bootstrap == nil {
				l.mentionConstant(n, arg, false)
			}
		}
	case c.Tag == cf.TagClass:
		l.mentionClass(n, c.Text)
	case c.Member.Class == "":
	case !strings.HasPrefix(c.Member.Descriptor, "("):
		l.mentionField(n, c.Member)
	default:
		if c.Handle == cf.HandleNew {
			l.mentionInstance(n, c.Member.Class)
		}
		l.mentionMethod(n, c.Member, virtual || c.Handle == cf.HandleInvokeVirtual || c.Handle == cf.HandleInvokeInterface)
	}
}

// mentionClass notes a class's place in the hierarchy, its fields, and which of its subtypes there can be.
func (l *Linker) mentionClass(n *node, name string) *hierarchy.Class {
	class, err := l.Class(cf.Type(strings.TrimLeft(string(cf.ObjectType(name)), "[")).ClassName())
	if err != nil || class.Builtin {
		return class
	}
	for _, a := range class.Ancestors {
		if !a.Builtin && !slices.Contains(n.classes, a) {
			n.classes = append(n.classes, a)
			n.facts = append(n.facts, fmt.Sprint(a.Name, a.Super, a.Interfaces, a.Permitted, a.Flags&cf.Final))
			for _, constant := range a.Constants() {
				n.facts = append(n.facts, constant.Name)
			}
		}
	}
	return class
}

// mentionInstance notes the methods that anyone who is handed an instance may call without naming its class.
func (l *Linker) mentionInstance(n *node, name string) {
	if class := l.mentionClass(n, name); class != nil {
		n.uses = append(n.uses, Callbacks(class)...)
	}
}

// Callbacks lists the methods of a class that code which does not name it may call on an instance.
func Callbacks(class *hierarchy.Class) []*cf.Method {
	return overriding(class, func(*hierarchy.Class) bool { return true })
}

// OverridesOfPlatform lists the methods of a class that the JDK, or a class that is missing, may call on an instance.
func OverridesOfPlatform(class *hierarchy.Class) []*cf.Method {
	return overriding(class, func(c *hierarchy.Class) bool { return c.Builtin })
}

// overriding lists the methods of a class that one of some of its supertypes declares too.
func overriding(class *hierarchy.Class, counts func(*hierarchy.Class) bool) (methods []*cf.Method) {
	for _, a := range class.Ancestors {
		if a.Builtin {
			continue
		}
		for _, m := range a.Methods {
			declares := func(c *hierarchy.Class) bool { return c != a && counts(c) && c.Method(m.Name, m.Descriptor) != nil }
			if m.Name != "<init>" && !m.Flags.Has(cf.Static|cf.Private) && (class.Missing != nil || slices.ContainsFunc(class.Ancestors, declares)) {
				methods = append(methods, m)
			}
		}
	}
	return methods
}

func (l *Linker) mentionMember(n *node, owner *hierarchy.Class, name string) {
	if n.harm == "" && owner.Builtin && !model.MayReplay(owner, name) {
		n.harm = cf.DottedName(owner.Name) + "." + name
	}
}

func (l *Linker) mentionField(n *node, ref cf.Member) {
	f, err := l.Field(ref)
	if err != nil {
		n.harm = ref.String()
		return
	}
	owner := l.Owner(f.Class)
	l.mentionClass(n, ref.Class)
	l.mentionMember(n, owner, f.Name)
	n.facts = append(n.facts, fmt.Sprint(f, f.Flags&(cf.Private|cf.Final), f.Constant))
	if initialiser := Initialiser(owner); f.Flags.Has(cf.Static) && !owner.Builtin && initialiser != nil {
		n.uses, n.statics = append(n.uses, initialiser), append(n.statics, f)
	}
}

func (l *Linker) mentionMethod(n *node, ref cf.Member, virtual bool) {
	m, err := l.Method(ref)
	if err != nil {
		n.harm = ref.String()
		return
	}
	class, owner := l.mentionClass(n, ref.Class), l.Owner(m.Class)
	if l.mentionMember(n, owner, m.Name); !owner.Builtin {
		n.uses = append(n.uses, m)
	}
	if virtual && class != nil {
		n.uses = append(n.uses, l.Overrides(class, m)...)
	}
}

// Overrides lists the other methods that a call of m may run on the subtypes of a class of the class path.
func (l *Linker) Overrides(class *hierarchy.Class, m *cf.Method) (overrides []*cf.Method) {
	if class.Builtin || len(class.Ancestors) == 0 || m.Flags.Has(cf.Private|cf.Final|cf.Static) {
		return nil
	}
	for _, subtype := range l.Descendants(class) {
		if override := l.Select(subtype, m); override != nil && override != m {
			overrides = append(overrides, override)
		}
	}
	return overrides
}

// Initialiser returns a class's static initialiser, or nil.
func Initialiser(class *hierarchy.Class) *cf.Method { return class.Method("<clinit>", "()V") }

// Fingerprint is a hash of a method's code and of all the code on the class path that it may reach.
func (l *Linker) Fingerprint(m *cf.Method) string {
	n := l.node(m)
	if n.fingerprint == "" {
		(&componentFinder{Linker: l}).visit(n)
	}
	return n.fingerprint
}

// A componentFinder hashes each strongly connected component of the graph, callees first.
type componentFinder struct {
	*Linker
	stack   []*node
	visited int
}

func (f *componentFinder) visit(n *node) {
	f.visited++
	n.order, n.low = f.visited, f.visited
	base := len(f.stack)
	f.stack = append(f.stack, n)
	for _, used := range n.uses {
		next := f.node(used)
		if next.order == 0 {
			f.visit(next)
		}
		if next.fingerprint == "" {
			n.low = min(n.low, next.low)
		}
	}
	if n.low == n.order {
		f.hash(f.stack[base:])
		f.stack = f.stack[:base]
	}
}

func (f *componentFinder) hash(component []*node) {
	own, named := make([]string, len(component)), make([]string, len(component))
	for i, n := range component {
		parts := slices.Clone(n.facts)
		for _, used := range n.uses {
			parts = append(parts, used.String(), f.node(used).fingerprint) // empty within the component
		}
		own[i] = digest(parts...)
		named[i] = n.method.String() + own[i]
	}
	shared := ""
	if len(component) > 1 {
		shared = digest(slices.Sorted(slices.Values(named))...)
	}
	for i, n := range component {
		n.fingerprint = digest(own[i], shared)
	}
}

// Harm names something that running these methods, on instances of these classes, may reach and that is
// not known to keep away from files, processes and the network. It returns "" if there is nothing.
func (l *Linker) Harm(methods []*cf.Method, instances []*hierarchy.Class) string {
	queue := slices.Clone(methods)
	for _, class := range instances {
		queue = append(append(queue, Callbacks(class)...), Initialisers(class)...)
	}
	for m := range l.Reach(queue...) {
		if harm := l.node(m).harm; harm != "" {
			return harm
		}
	}
	return ""
}

// Reach yields methods, and then each method of the class path that running them may lead to, nearest first.
func (l *Linker) Reach(methods ...*cf.Method) iter.Seq[*cf.Method] {
	return func(yield func(*cf.Method) bool) {
		queue, seen := slices.Clone(methods), map[*cf.Method]bool{}
		for i := 0; i < len(queue); i++ {
			if seen[queue[i]] {
				continue
			}
			if seen[queue[i]] = true; !yield(queue[i]) {
				return
			}
			n := l.node(queue[i])
			queue = append(append(queue, n.uses...), Initialisers(n.classes...)...)
		}
	}
}

// Initialisers lists the static initialisers on the class path that using these classes may run.
func Initialisers(classes ...*hierarchy.Class) (methods []*cf.Method) {
	for _, class := range classes {
		for _, a := range class.Ancestors {
			if m := Initialiser(a); m != nil && !a.Builtin {
				methods = append(methods, m)
			}
		}
	}
	return methods
}

// IsGenerated reports whether the compiler made a method up, under a name that may differ from one build to the next.
func IsGenerated(m *cf.Method) bool { return m.Flags.Has(cf.Synthetic | cf.Bridge) }

// local walks m and the generated methods that it leads to. It returns what they rest on, the other methods that they use, and their static fields.
func (l *Linker) local(m *cf.Method) (facts []string, uses []*cf.Method, statics []*cf.Field) {
	queue := []*cf.Method{m}
	for i := 0; i < len(queue); i++ {
		n := l.node(queue[i])
		facts, statics = append(facts, n.facts...), append(statics, n.statics...)
		for _, used := range n.uses {
			switch {
			case used.Name == "<clinit>":
			case !IsGenerated(used):
				facts, uses = append(facts, used.String()), append(uses, used)
			case !slices.Contains(queue, used):
				queue = append(queue, used)
			}
		}
	}
	return facts, uses, statics
}

// Mentions lists the classes of the class path that a method or its lambdas name, with their supertypes.
func (l *Linker) Mentions(m *cf.Method) []*hierarchy.Class {
	classes := slices.Clone(l.node(m).classes)
	for _, used := range l.node(m).uses {
		if IsGenerated(used) {
			classes = append(classes, l.node(used).classes...)
		}
	}
	return classes
}

// LocalFacts describes a method's code, its lambdas and the names of its Uses, and lists the static fields that they mention.
func (l *Linker) LocalFacts(m *cf.Method) (facts []string, statics []*cf.Field) {
	facts, _, statics = l.local(m)
	return facts, statics
}

// Uses lists the methods on the class path, other than generated ones, that m may call directly.
func (l *Linker) Uses(m *cf.Method) []*cf.Method {
	_, uses, _ := l.local(m)
	slices.SortFunc(uses, func(a, b *cf.Method) int { return strings.Compare(a.String(), b.String()) })
	return slices.Compact(uses)
}
