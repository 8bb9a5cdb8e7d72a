package replay

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/pequod-go/pequod/internal/sys/scratch"
	wire "github.com/pequod-go/pequod/internal/witness/replay/godriver"
)

// startUp is how long a driver may take beyond the limit of its calls: it initialises the user's packages or classes.
const startUp = 30 * time.Second

// exchange starts a driver in folder and gives its answer to request. Both go through files,
// which the command gets as its last arguments, because the code under test may print.
func exchange(ctx context.Context, folder *scratch.Folder, request wire.Node, limit time.Duration, command ...string) (wire.Node, error) {
	ctx, cancel := context.WithTimeout(ctx, limit+startUp)
	defer cancel()
	in, err := folder.Write("request", request.Append(nil))
	if err != nil {
		return wire.Node{}, err
	}
	out, err := folder.Write("answer", nil)
	if err != nil {
		return wire.Node{}, err
	}
	if _, err := folder.Run(ctx, folder.Path, command[0], append(command[1:], in, out)...); err != nil {
		return wire.Node{}, err
	}
	encoded, err := os.ReadFile(out)
	if err != nil || len(encoded) == 0 {
		return wire.Node{}, fmt.Errorf("%s ended without an answer", command[0])
	}
	answer, _ := wire.Parse(encoded)
	return answer, nil
}
