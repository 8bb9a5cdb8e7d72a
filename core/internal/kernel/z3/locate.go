package z3

import (
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"runtime"
	"sync"
	"time"

	"github.com/pequod-go/pequod/internal/sys/env"
)

// PathVariable names the environment variable that holds the solver's path.
const PathVariable = string(env.Z3)

// greeted holds the path of each executable that has answered as Z3 does.
var greeted sync.Map

func configuredPath() string { return cmp.Or(env.Z3.Get(), "z3") }

// Greet checks that the configured solver answers as Z3 does, and otherwise says how to get one that will.
func Greet(ctx context.Context) error {
	path := configuredPath()
	if _, known := greeted.Load(path); known {
		return nil
	}
	p, err := solvers.acquire(ctx)
	if err != nil {
		return err
	}
	const limit = 5 * time.Second
	_, err = p.within(ctx, limit, p.askVersion)
	solvers.release(p, err == nil)
	if err != nil {
		return fmt.Errorf("%s does not answer as the Z3 solver does (%w); %s", path, err, remedy())
	}
	greeted.Store(path, true)
	return nil
}

func (p *process) askVersion() (Reply, error) {
	out, err := p.exchange("(get-info :version)")
	if err == nil && (len(out) != 1 || out[0].Head() != ":version") {
		err = unexpected(out)
	}
	return Reply{}, err
}

func locate(path string) (string, error) {
	found, err := exec.LookPath(path)
	switch {
	case err == nil:
		return found, nil
	case env.Z3.Get() != "":
		return "", fmt.Errorf("%s is %q, where there is no Z3 solver to run; %s", PathVariable, path, remedy())
	}
	return "", fmt.Errorf("the Z3 solver is not on the PATH; %s", remedy())
}

func remedy() string {
	install := "pip install z3-solver"
	switch runtime.GOOS {
	case "linux":
		install = "sudo apt-get install z3"
	case "darwin":
		install = "brew install z3"
	}
	return fmt.Sprintf("install it with `%s`, or set %s to the path of a z3 executable", install, PathVariable)
}

// Path finds the configured solver without running it.
func Path() (string, error) { return locate(configuredPath()) }
