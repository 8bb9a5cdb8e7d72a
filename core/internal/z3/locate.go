package z3

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"time"
)

// PathVariable names the environment variable that holds the solver's path.
const PathVariable = "PEQUOD_Z3"

// versions remembers the version of each executable that has answered.
var versions sync.Map

func configuredPath() string { return cmp.Or(os.Getenv(PathVariable), "z3") }

// Version returns the version of the configured solver, or an error that says
// how to get one that works.
func Version() (string, error) {
	path := configuredPath()
	if known, ok := versions.Load(path); ok {
		return known.(string), nil
	}
	p, err := solvers.acquire(context.Background())
	if err != nil {
		return "", err
	}
	const limit = 20 * time.Second
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	reply, err := p.within(ctx, limit, p.askVersion)
	solvers.release(p, err == nil)
	if err != nil {
		return "", fmt.Errorf("%s does not answer as the Z3 solver does (%w); %s", path, err, remedy())
	}
	version := strings.Trim(reply.Output.Atom, `"`)
	versions.Store(path, version)
	return version, nil
}

func (p *process) askVersion() (Reply, error) {
	out, err := p.exchange("(get-info :version)")
	if err != nil {
		return Reply{}, err
	}
	if len(out) != 1 || out[0].Head() != ":version" || len(out[0].List) != 2 {
		return Reply{}, unexpected(out)
	}
	return Reply{Output: out[0].List[1]}, nil
}

func locate(path string) (string, error) {
	found, err := exec.LookPath(path)
	switch {
	case err == nil:
		return found, nil
	case os.Getenv(PathVariable) != "":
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
