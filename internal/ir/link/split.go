package link

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

type linker struct {
	*usage
	program *ir.Program
	names   map[string]string // of the procedures that are called under another
}

// A splitter rewrites one procedure.
type splitter struct {
	*linker
	ir.Rewriter
	contents map[regionInState]*ir.Term
}

type regionInState struct {
	region *ir.Region
	state  *ir.Term
}

func (l *linker) split(proc *ir.Proc, isMain bool) *ir.Proc {
	s := &splitter{linker: l, contents: map[regionInState]*ir.Term{}}
	s.Replace = s.replace
	result := *proc
	if !isMain {
		result.Name = cmp.Or(l.names[proc.Name], proc.Name)
	}
	result.Params, result.ParamRegions = s.params(proc, isMain)
	result.Results, result.ResultRegions = s.expand(proc.Results, l.outputs[proc.Name], proc.Outside != nil)
	rewriteSteps(&result, &s.Rewriter)
	return &result
}

func (s *splitter) params(proc *ir.Proc, isMain bool) (params []*ir.Term, regions []*ir.Region) {
	taken := map[string]bool{}
	for _, param := range proc.Params {
		taken[param.Name] = !isState(param)
	}
	for _, param := range proc.Params {
		if !isState(param) {
			params, regions = append(params, param), append(regions, nil)
			continue
		}
		for _, region := range s.inputs[proc.Name] {
			if isMain && region.Counter {
				continue
			}
			name := region.Name
			for taken[name] {
				name += "'"
			}
			v := ir.Var(name, region.Sort)
			taken[name], s.contents[regionInState{region, param}] = true, v
			params, regions = append(params, v), append(regions, region)
		}
	}
	return params, regions
}

// expand rewrites terms, putting the contents of regions in place of each state.
func (s *splitter) expand(terms []*ir.Term, regions []*ir.Region, sortsOnly bool) (expanded []*ir.Term, standFor []*ir.Region) {
	for _, t := range terms {
		if !isState(t) {
			expanded, standFor = append(expanded, s.Term(t)), append(standFor, nil)
			continue
		}
		if sortsOnly {
			t = unsetState
		}
		for _, region := range regions {
			expanded, standFor = append(expanded, s.content(region, t)), append(standFor, region)
		}
	}
	return expanded, standFor
}

func (s *splitter) replace(t *ir.Term) *ir.Term {
	switch {
	case t.Op == ir.OpRead:
		return s.content(s.merged(t.Region), t.Args[0])
	case isState(t):
		panic(ir.IllSorted(fmt.Sprintf("the state %v is used as a value", t)))
	case t.Op == ir.OpCall:
		args, _ := s.expand(t.Args, s.inputs[t.Name], false)
		return ir.Call(cmp.Or(s.names[t.Name], t.Name), args...)
	case t.Op == ir.OpOut:
		return ir.Out(s.Term(t.Args[0]), s.position(t), t.Sort)
	}
	return nil
}

// position is the index that an Out has once the states before it are expanded.
func (s *splitter) position(out *ir.Term) int {
	name := out.Args[0].Name
	callee := s.program.Procs[name]
	if callee == nil || out.Index >= len(callee.Results) || callee.Results[out.Index].Sort != out.Sort {
		panic(ir.IllSorted(fmt.Sprintf("%s has no result %d of %v", name, out.Index, out.Sort)))
	}
	return out.Index + countStates(callee.Results[:out.Index])*(len(s.outputs[name])-1)
}

// unsetState is what a procedure that never ends returns.
var unsetState = ir.Zero(ir.State)

// content is what a region holds in a state.
func (s *splitter) content(region *ir.Region, state *ir.Term) *ir.Term {
	key := regionInState{region, state}
	if s.contents[key] == nil {
		s.contents[key] = s.trace(region, state)
	}
	return s.contents[key]
}

func (s *splitter) trace(region *ir.Region, state *ir.Term) *ir.Term {
	switch state.Op {
	case ir.OpWrite:
		if s.merged(state.Region) == region {
			return s.Term(state.Args[1])
		}
		return s.content(region, state.Args[0])
	case ir.OpIte:
		return ir.Ite(s.Term(state.Args[0]), s.content(region, state.Args[1]), s.content(region, state.Args[2]))
	case ir.OpOut:
		call := state.Args[0]
		if i := slices.Index(s.outputs[call.Name], region); i >= 0 {
			return ir.Out(s.Term(call), s.position(state)+i, region.Sort)
		}
		if i := slices.IndexFunc(call.Args, isState); i >= 0 {
			return s.content(region, call.Args[i])
		}
	case ir.OpVar:
		if !region.Counter {
			panic(ir.IllSorted(fmt.Sprintf("the state %v is not a parameter", state)))
		}
	}
	return ir.Zero(region.Sort)
}
