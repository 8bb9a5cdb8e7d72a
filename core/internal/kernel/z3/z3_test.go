package z3

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	checkSat = "(check-sat)"
	// hard takes a SAT solver far longer than any test.
	hard = `(declare-const x (_ BitVec 64)) (declare-const y (_ BitVec 64))
		(assert (not (= x (bvadd (bvurem x y) (bvmul y (bvudiv x y))))))`
)

func equalTo(n int) Request {
	return Request{
		Script: fmt.Sprintf("(declare-const x Int) (assert (= x (- %d)))", n),
		Check:  checkSat, Inspect: "(get-value (x))", Steps: 10_000,
	}
}

func TestAnswers(t *testing.T) {
	assert.Equal(t, Unsat, Ask(t.Context(), Request{Script: "(assert false)", Check: checkSat}).Status)
	reply := Ask(t.Context(), equalTo(7))
	require.Equal(t, Sat, reply.Status)
	value, ok := reply.Output.List[0].List[1].Integer()
	require.True(t, ok)
	assert.EqualValues(t, -7, value.Int64())
}

func TestErrorInMidStreamIsUnknown(t *testing.T) {
	for _, rest := range []string{"(assert true)", "(assert false)"} {
		reply := Ask(t.Context(), Request{Script: "(assert undeclared)" + rest, Check: checkSat})
		assert.Equal(t, Unknown, reply.Status)
		assert.ErrorContains(t, reply.Fault, "undeclared")
	}
	assert.Equal(t, Sat, Ask(t.Context(), equalTo(1)).Status)
}

func TestStepsDoNotDependOnEarlierRequests(t *testing.T) {
	narrow := strings.ReplaceAll(hard, "64", "24") // so that its steps run out long before its time
	request := Request{Script: narrow, Check: "(check-sat-using qfbv)", Inspect: "(get-model)", Steps: 50_000}
	first := Ask(t.Context(), request)
	require.NoError(t, first.Fault)
	assert.Equal(t, Unknown, first.Status)
	assert.False(t, first.Candidate)
	Ask(t.Context(), equalTo(3))
	assert.Equal(t, first, Ask(t.Context(), request))
}

func TestParallelRequestsShareThePool(t *testing.T) {
	var wg sync.WaitGroup
	for n := 1; n <= 50; n++ {
		wg.Go(func() {
			assert.Equal(t, fmt.Sprintf("((x (- %d)))", n), Ask(t.Context(), equalTo(n)).Output.String())
		})
	}
	wg.Wait()
	assert.LessOrEqual(t, len(solvers.idle), cap(solvers.slots))
}

func TestEndedContextIsUnknown(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, Ask(ctx, equalTo(1)).Fault, context.Canceled)
}

func TestGreet(t *testing.T) {
	require.NoError(t, Greet(t.Context()))

	t.Setenv(PathVariable, "no-such-solver")
	err := Greet(t.Context())
	assert.ErrorContains(t, err, "no-such-solver")
	assert.ErrorContains(t, err, "install it with")
}
