package core

import "context"

// Decide answers a question before ctx is done. The error is for a missing solver.
func Decide(ctx context.Context, q Question) (Answer, error) {
	return Answer{Reason: "the search is not in place yet"}, ctx.Err()
}
