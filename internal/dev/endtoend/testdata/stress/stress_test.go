package stress

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/pequod-go/pequod/pequodtest"
)

func TestParallel(t *testing.T) {
	for i := range 200 {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			pequodtest.Equiv(t, "sumUp", "sumRange", pequodtest.Spec{Pre: fmt.Sprint("step != ", i)})
		})
	}
}

// The number is a prime, which a solver cannot show.
func TestHardToDecide(t *testing.T) {
	law := pequodtest.Forall("x, y uint32", "uint64(x)*uint64(y) != 9223372036854775783")
	pequodtest.Holds(t, law, pequodtest.Spec{})
}

func TestSlowToReplay(t *testing.T) { pequodtest.Equiv(t, "half", "shifted", pequodtest.Spec{}) }

// Unlike an assertion, Check does not know when go test will kill it.
func TestPastTheDeadline(t *testing.T) {
	_, _ = pequodtest.Check(t.Context(), pequodtest.Equivalent("half", "shifted"), pequodtest.Spec{})
}

func keepEnds([]int32) {}

func TestJavaToCompile(t *testing.T) { pequodtest.Equiv(t, "Ends.swap", "keepEnds", pequodtest.Spec{}) }

// Once the work tree is loaded, the go command is one that stalls.
func TestSlowToLoad(t *testing.T) {
	pequodtest.Equiv(t, "half", "half", pequodtest.Spec{})
	bin, _ := filepath.Abs("bin")
	if err := errors.Join(os.MkdirAll(bin, 0o700), os.WriteFile(filepath.Join(bin, "go"), []byte("#!/bin/sh\nexec sleep 3600\n"), 0o700)); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", bin+string(filepath.ListSeparator)+os.Getenv("PATH"))
	pequodtest.Equiv(t, "half@HEAD", "half", pequodtest.Spec{})
}
