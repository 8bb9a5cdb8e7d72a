package value

import (
	"go/token"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

func (g *generator) script(callee *ir.Proc) Script {
	script := Script{Callee: callee.Name, Name: callee.Signature.Name}
	g.budget, g.aliasOdds = 40, 0
	for range 1 + g.upTo(2) {
		var reply Reply
		for _, result := range callee.Signature.Results {
			reply.Results = append(reply.Results, g.value(result.Type))
		}
		if inspectsError(script.Name) { // it must say the same each time
			script.Replies = []Reply{reply}
			break
		}
		for callee.Outside.Stub && callee.Outside.Memory && g.odds(35) {
			if write, ok := g.write(callee.Signature.Params); ok {
				reply.Writes = append(reply.Writes, write)
			} else if write, ok = g.write(g.params); ok && !g.small() {
				write.Captured = g.params[write.Arg].Type
				reply.Writes = append(reply.Writes, write)
			}
		}
		reply.Panics = callee.Outside.Stub && !g.small() && g.odds(4)
		script.Replies = append(script.Replies, reply)
	}
	if !slices.ContainsFunc(script.Replies, func(r Reply) bool { return len(r.Results)+len(r.Writes) > 0 || r.Panics }) {
		script.Replies = nil
	}
	return script
}

// write tries to draw a change that a callee with these parameters could make.
func (g *generator) write(params []ir.Field) (Write, bool) {
	if len(params) == 0 {
		return Write{}, false
	}
	write := Write{Arg: g.random.IntN(len(params)), Path: []int{0}}
	t := params[write.Arg].Type
	switch {
	case t.Kind == ir.PointerType:
		t = t.Elem
	case t.Kind == ir.SliceType, t.Kind == ir.JavaArrayType:
		t, write.Path[0] = t.Elem, g.upTo(2)
	case t.Kind == ir.JavaObjectType && len(t.Fields) > 0:
		write.Path[0] = g.random.IntN(len(t.Fields))
		if t.Fields[write.Path[0]].Final {
			return Write{}, false
		}
		t = t.Fields[write.Path[0]].Type
	default:
		return Write{}, false
	}
	for t.Kind == ir.StructType && len(t.Fields) > 0 && t.Package != "sync" {
		field := g.random.IntN(len(t.Fields))
		t, write.Path = t.Fields[field].Type, append(write.Path, field)
	}
	if t.Kind != ir.ScalarType && t.Kind != ir.StringType {
		return Write{}, false
	}
	write.Value = g.value(t)
	return write, true
}

// stub draws an implementation of the interface t. It may also have methods that the program
// tests for, such as Close on a writer or Unwrap on an error; its type is then the union.
func (g *generator) stub(t *ir.Type) *Object {
	for _, callee := range g.callees {
		if !callee.Outside.Stub || !callee.Signature.Receiver {
			continue
		}
		other := callee.Signature.Params[0].Type
		optional := func(m ir.Field) bool {
			asked := slices.ContainsFunc(g.mined.questions, func(function string) bool { return asksAbout(function, m) })
			return asked && token.IsExported(m.Name) && !t.HasMethod(m.Name)
		}
		added := slices.DeleteFunc(slices.Clone(other.Methods), func(m ir.Field) bool { return !optional(m) })
		if len(added) > 0 && g.odds(35) {
			union := *t
			union.Methods, union.ID = slices.Concat(t.Methods, added), t.ID+"+"+other.ID
			for _, m := range added {
				union.Name += " with " + m.Name
			}
			t = &union
		}
	}
	return g.add(&Object{Kind: Stub, Type: t})
}
