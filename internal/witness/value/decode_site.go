package value

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// view is the cells that a pointer or slice can reach: n of type elem, from an index on.
type view struct {
	base  ir.Value
	at, n int64
	elem  *ir.Type
	// indexed says that the cells must be elements of an array: no slice refers to a field or a lone global.
	indexed bool
}

// site is an allocation that is known to lie at some addresses. Its object is decoded when something first refers to it.
type site struct {
	view
	old    *Object // the input's, if it is one of them
	object *Object
}

func (d *decoder) addSite(s *site) { d.sites[s.base.Hash()] = append(d.sites[s.base.Hash()], s) }

// locate finds the object that holds a view, and the path to it. If no site holds it, it becomes one.
func (d *decoder) locate(v view) (*Object, []int) {
	if v.base.IsZero() {
		return nil, nil
	}
	if s, path := d.enclosing(v, v.base, nil); s != nil {
		return d.objectAt(s), path
	}
	s := &site{view: v}
	d.addSite(s)
	return d.objectAt(s), []int{0}
}

// enclosing looks for the outermost site that holds v, whose base is that of the named fields of base.
func (d *decoder) enclosing(v view, base ir.Value, fields []string) (*site, []int) {
	if node := base.Node(); node != nil && node.Ctor.Kind == ir.Interior {
		if s, path := d.enclosing(v, node.Args[0], append([]string{node.Ctor.Name}, fields...)); s != nil {
			return s, path
		}
	}
	for _, s := range d.sites[base.Hash()] {
		if path := d.pathIn(s, fields, v); path != nil {
			return s, path
		}
	}
	return nil, nil
}

// pathIn is the path from a site through fields to v, or nil if v is not there.
func (d *decoder) pathIn(s *site, fields []string, v view) []int {
	t, indices, types := s.elem, make([]int, len(fields)), make([]*ir.Type, len(fields))
	for i, name := range fields {
		indices[i] = slices.IndexFunc(t.Fields, func(f ir.Field) bool { return f.Name == name })
		if t.Kind != ir.StructType || indices[i] < 0 {
			return nil
		}
		types[i] = t.Fields[indices[i]].Type
		t = flat(types[i])
	}
	if t.ID != v.elem.ID && (d.repair || memory.Shape(t) != memory.Shape(v.elem)) {
		return nil
	}
	if d.repair && v.indexed && !s.hasElements(types) {
		return nil
	}
	var path []int
	at, n := v.at, v.n
	for i, field := range slices.Backward(types) {
		w := memory.Width(field)
		if at < 0 || w == 0 || at%w+n > w || field.Kind != ir.ArrayType && n != 1 {
			return nil
		}
		if field.Kind == ir.ArrayType {
			path = append(path, int(at%w))
		}
		path, at, n = append(path, indices[i]), at/w, 1
	}
	if at < s.at || at-s.at < 0 || at-s.at > s.n-n {
		return nil
	}
	path = append(path, int(at-s.at))
	slices.Reverse(path)
	return path
}

// hasElements reports whether a path through fields of these types surely ends in an array.
func (s *site) hasElements(fields []*ir.Type) bool {
	if len(fields) > 0 {
		return fields[len(fields)-1].Kind == ir.ArrayType
	}
	return s.old == nil || s.n > 1
}

func (d *decoder) objectAt(s *site) *Object {
	if s.object != nil {
		return s.object
	}
	o := &Object{Kind: Cells, Type: s.elem}
	s.object = o
	switch {
	case s.old != nil:
		o.Kind, o.Type, o.ID, o.Name, o.Ref = s.old.Kind, s.old.Type, s.old.ID, s.old.Name, s.old.Ref
	case s.base.Node().Ctor.Kind == ir.Static && s.at == 0:
		o.Name, o.Ref = s.base.Node().Ctor.Name, s.base
	}
	d.pending = append(d.pending, func() {
		if d.afford(s.elem, int(s.n)) {
			o.Items = d.read(s.elem, s.base, s.at, int(s.n), homeOf(s.base))
		}
	})
	return o
}
