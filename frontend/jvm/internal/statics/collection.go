package statics

import (
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
)

// A query changes nothing in these classes and their inner parts. That is not so of LinkedHashMap, which may reorder itself.
var plainCollections = []string{
	"ArrayList", "Arrays$ArrayList", "Collections$Unmodifiable", "HashMap", "HashSet", "ImmutableCollections$", "TreeMap", "TreeSet",
}

// These methods hand out nothing of a collection but its elements.
var queries = []string{"contains", "containsKey", "containsValue", "get", "getOrDefault", "indexOf", "isEmpty", "lastIndexOf", "size"}

func isPlainCollection(t cf.Type) bool {
	name, ok := strings.CutPrefix(t.ClassName(), "java/util/")
	return ok && slices.ContainsFunc(plainCollections, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

// isOnlyQueried reports whether, outside initialisation, all that is done with a field's value is to look things up in it.
func (s *Statics) isOnlyQueried(f *cf.Field) bool {
	readers, known := s.readers(f)
	return known && !slices.ContainsFunc(readers, func(at site) bool {
		m, err := s.Analyse(at.method)
		return err != nil || slices.ContainsFunc(m.Uses(frames.Def(at.at)), func(use frames.Use) bool {
			step := &m.Steps[use.At]
			isCall := step.Op == cf.InvokeVirtual || step.Op == cf.InvokeInterface
			return !isCall || use.Operand != 0 || !slices.Contains(queries, step.Constant.Member.Name)
		})
	})
}

// exposeElements exposes what a collection holds, but not its own inner parts. It is a variable of type Object that holds an element.
func (s *Statics) exposeElements(collection *Object, seen map[*Object]bool) {
	seen[collection] = true
	for i, item := range collection.items {
		var declared cf.Type
		if collection.Type.IsArray() {
			declared = collection.Type.Elem()
		} else {
			declared = collection.fields[i].Type
		}
		isPart := declared != cf.Object && (!collection.Type.IsArray() || isPlainCollection(declared) && strings.Contains(string(declared), "$"))
		switch o := item.object; {
		case o == nil || seen[o]:
		case isPart && (o.Type.IsArray() || o.Lambda == nil && isPlainCollection(o.Type)):
			s.exposeElements(o, seen)
		default:
			s.expose(item)
		}
	}
}
