package names

import (
	"context"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa"
)

// Applies says that a function stands for calling another, and then what that returns.
type Applies struct {
	Function *Function
	// Calls follow each other, but that the last Repeats are all made on one value. Their parameters follow the Function's.
	Calls   []ssa.Application
	Repeats int
}

// Applied is the function that calls f and then what it returns, or nil if that cannot be called.
func (f *Function) Applied(ctx context.Context, repeats int) (*Function, error) {
	if f.Go == nil {
		return nil, nil
	}
	function, calls, err := f.Go.Applied(ctx, repeats)
	if function == nil || err != nil {
		return nil, err
	}
	applied := FromGo(f.workspace, function, "")
	var own []string
	for _, param := range applied.Signature.Params[:len(f.Signature.Params)] {
		own = append(own, param.Name)
	}
	applied.Name, applied.Applies = f.Call(own), &Applies{f, calls, repeats}
	for i, call := range calls {
		if i > len(calls)-repeats {
			applied.Name += ", then "
		}
		applied.Name += strings.TrimSuffix("."+call.Method, ".") + "(" + strings.Join(call.Params, ", ") + ")"
	}
	return applied, nil
}
