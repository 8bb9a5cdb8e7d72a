package names

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/frontend/ssa"
)

// A Choice is the functions of a law, with the generic ones given the same type arguments.
type Choice struct {
	TypeArguments string // "[int]", or empty if none is generic
	Functions     []*Function
	// Complete says that what holds of this and the other choices holds of all type arguments, given Assumptions.
	Complete    bool
	Assumptions []string
}

// Instantiate chooses type arguments for functions. It gives none if no choice suits them all.
// Alone says that no code but theirs looks at the values, so that one type can often stand for all.
func Instantiate(ctx context.Context, functions []*Function, alone bool) ([]Choice, error) {
	var generic []*ssa.Func
	for _, f := range functions {
		if f.IsGeneric() {
			generic = append(generic, f.Go)
		}
	}
	if generic == nil {
		return []Choice{{Functions: functions}}, nil
	}
	all, err := ssa.Instantiate(ctx, alone && len(generic) == len(functions), generic...)
	var choices []Choice
	for _, instances := range all.Choices {
		choice := Choice{Functions: slices.Clone(functions), Complete: all.Complete, Assumptions: all.Assumptions}
		for i, f := range functions {
			if f.IsGeneric() {
				choice.Functions[i], instances = FromGo(f.workspace, instances[0], f.Name), instances[1:]
				choice.TypeArguments = choice.Functions[i].TypeArguments()
			}
		}
		choices = append(choices, choice)
	}
	return choices, err
}
