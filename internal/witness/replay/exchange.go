package replay

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"time"

	"github.com/pequod-go/pequod/internal/sys/scratch"
	wire "github.com/pequod-go/pequod/internal/witness/replay/godriver"
)

// startUp is how long a driver may take beyond the limit of its calls: it initialises the user's packages or classes.
const startUp = 30 * time.Second

// exchange starts a driver in folder and gives its one answer to request.
func exchange(ctx context.Context, folder *scratch.Folder, request wire.Node, limit time.Duration, command ...string) (wire.Node, error) {
	answers, err := converse(ctx, folder, request, limit, command...)
	if err != nil || len(answers) == 0 {
		return wire.Node{}, cmp.Or(err, fmt.Errorf("%s ended without an answer", command[0]))
	}
	return answers[0], nil
}

// converse starts a driver in folder and gives the answers that it wrote, even if it then failed. Both request
// and answers go through files, which the command gets as its last arguments, because the code under test may print.
func converse(ctx context.Context, folder *scratch.Folder, request wire.Node, limit time.Duration, command ...string) ([]wire.Node, error) {
	ctx, cancel := context.WithTimeout(ctx, limit+startUp)
	defer cancel()
	in, err := folder.Write("request", request.Append(nil))
	if err != nil {
		return nil, err
	}
	out, err := folder.Write("answer", nil)
	if err != nil {
		return nil, err
	}
	_, failure := folder.Run(ctx, folder.Path, command[0], append(command[1:], in, out)...)
	encoded, err := os.ReadFile(out)
	var answers []wire.Node
	for len(encoded) > 0 {
		var answer wire.Node
		answer, encoded = wire.Parse(encoded)
		answers = append(answers, answer)
	}
	return answers, cmp.Or(failure, err)
}
