package translate

import (
	"context"
	"fmt"
	"path/filepath"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/internal/ir"
)

// A Gap is something that a function has, or reaches, and that is not modelled.
type Gap struct {
	Whole  bool // none of the function itself is modelled
	Reason string
	Pos    ir.Pos
}

// A Survey finds the gaps of many functions, and translates each function that they reach once.
// A call through an interface or a function value is not a gap, since what it calls is an input.
type Survey struct {
	session *session
	callees map[string][]string // of the procedures seen so far, which are not kept
	own     map[string]*Gap
	clear   map[string]bool // known to reach no gap
}

// NewSurvey returns a survey that has seen nothing.
func NewSurvey() *Survey {
	return &Survey{newSession(context.Background(), options{}), map[string][]string{}, map[string]*Gap{}, map[string]bool{}}
}

// Gap returns the nearest gap of function, or nil if it has none.
func (s *Survey) Gap(ctx context.Context, function *ssa.Function) (*Gap, error) {
	s.session.ctx = ctx
	root := s.session.request(function, nil, "")
	queue, seen := []string{root}, map[string]bool{root: true}
	for i := 0; i < len(queue); i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.visit(queue[i])
		if gap := s.own[queue[i]]; gap != nil {
			return &Gap{Whole: gap.Whole && i == 0, Reason: gap.Reason, Pos: gap.Pos}, nil
		}
		for _, callee := range s.callees[queue[i]] {
			if !seen[callee] && !s.clear[callee] {
				seen[callee], queue = true, append(queue, callee)
			}
		}
	}
	for _, name := range queue {
		s.clear[name] = true
	}
	return nil, nil
}

func (s *Survey) visit(name string) {
	j := s.session.jobs[name]
	if _, seen := s.callees[name]; seen || j == nil {
		return
	}
	s.callees[name], s.session.queue = []string{}, nil
	for _, proc := range s.session.translate(j) {
		for _, step := range proc.Steps {
			if step.Kind != ir.CallStep {
				continue
			}
			callee := s.session.program.Procs[step.Term.Name]
			switch {
			case callee == nil:
				s.callees[name] = append(s.callees[name], step.Term.Name)
			case callee.Outside.Unsupported != "":
				s.own[name] = &Gap{Whole: step.Note == wholly, Reason: callee.Outside.Unsupported, Pos: callee.Pos}
			case s.own[name] == nil:
				s.own[name] = &Gap{Reason: callee.Signature.Name + " is an outside call", Pos: step.Pos}
			}
		}
	}
}

func (g *Gap) String() string {
	return fmt.Sprintf("%s (%v)", g.Reason, ir.Pos{File: filepath.Base(g.Pos.File), Line: g.Pos.Line})
}
