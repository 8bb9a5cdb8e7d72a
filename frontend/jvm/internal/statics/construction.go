package statics

import (
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
)

// Writers lists the methods that assign an instance field of the class path, if they are all known.
func (s *Statics) Writers(f *cf.Field) (writers []*cf.Method, known bool) {
	if f.Flags.Has(cf.Final) {
		for _, m := range f.Class.Methods {
			method, err := s.Analyse(m)
			if m.HasCode() && err != nil {
				return nil, false
			}
			if err == nil && len(s.StoresOf(method, f)) > 0 {
				writers = append(writers, m)
			}
		}
		return writers, true
	}
	sites, known := s.fieldSites(f)
	for _, at := range sites {
		if at.op == cf.PutField && !slices.Contains(writers, at.method) {
			writers = append(writers, at.method)
		}
	}
	return writers, known
}

// StoresOf lists the instructions of m that assign f.
func (s *Statics) StoresOf(m *frames.Method, f *cf.Field) (stores []int) {
	for at := range m.Steps {
		if step := &m.Steps[at]; step.Reached && step.Op == cf.PutField {
			if field, err := s.Field(step.Constant.Member); err == nil && field == f {
				stores = append(stores, at)
			}
		}
	}
	return stores
}

// IsSetFirst reports whether each constructor assigns an instance field before any other code can have the object.
func (s *Statics) IsSetFirst(f *cf.Field) bool {
	return !slices.ContainsFunc(f.Class.Methods, func(m *cf.Method) bool { return m.Name == "<init>" && !s.setsFirst(m, f, 0) })
}

// setsFirst follows each path through a constructor until it assigns f. With no field, it asks that the object is never handed on.
func (s *Statics) setsFirst(constructor *cf.Method, f *cf.Field, depth int) bool {
	m, err := s.Analyse(constructor)
	if err != nil || depth > deepestCall {
		return false
	}
	uses := m.Uses(frames.Param(0))
	var stores []int
	if f != nil {
		stores = s.StoresOf(m, f)
	}
	for queue, seen := []int{0}, map[int]bool{}; len(queue) > 0; queue = queue[1:] {
		at, step := queue[0], &m.Steps[queue[0]]
		if seen[at] || slices.Contains(stores, at) && m.IsReceiver(step.Operands()[0]) {
			continue
		}
		seen[at] = true
		onReceiver := slices.Contains(uses, frames.Use{At: at})
		switch handsOn := slices.ContainsFunc(uses, func(use frames.Use) bool { return use.At == at && use.Operand != 0 }); {
		case handsOn, step.Op == cf.Return && f != nil:
			return false
		case onReceiver && step.Op == cf.InvokeSpecial && step.Constant.Member.Name == "<init>":
			call := s.Link(m, step)
			if call.Err == nil && f != nil && call.Method.Class == f.Class {
				continue // it is a constructor of the class too, and is asked about in its turn
			}
			if call.Err != nil || !s.setsFirst(call.Method, nil, depth+1) {
				return false
			}
		case onReceiver && step.Op != cf.GetField && step.Op != cf.PutField:
			return false
		}
		queue = append(queue, m.Successors(at)...)
	}
	return true
}
