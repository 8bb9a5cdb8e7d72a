package layers

import (
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/pequod-go/pequod/"

// mayImport gives, for each layer, the others that it may import. A package is in the layer with the longest prefix of its path.
var mayImport = map[string]string{
	"internal/sys": "",
	"internal/ir":  "",

	"frontend/internal": "internal/ir",
	"frontend/ssa":      "internal/ir internal/sys frontend/internal",
	"frontend/jvm":      "internal/ir internal/sys frontend/internal",

	"core/internal/question":    "internal/ir",
	"core/internal/trace":       "internal/sys",
	"core/internal/certificate": "internal/ir core/internal/kernel core/internal/search",
	"core/internal/kernel":      "internal/ir internal/sys core/internal/question",
	"core/internal/schedule":    "internal/ir internal/sys core/internal/question core/internal/kernel core/internal/search core/internal/refute",
	"core/internal/search":      "internal/ir internal/sys core/internal/question core/internal/kernel core/internal/trace",
	"core/internal/refute":      "internal/ir internal/sys core/internal/question core/internal/kernel core/internal/trace",
	"core":                      "internal/ir internal/sys core/internal/question core/internal/kernel core/internal/search core/internal/refute core/internal/schedule core/internal/certificate",

	"internal/source":  "internal/ir internal/sys frontend/ssa frontend/jvm",
	"internal/claim":   "internal/ir internal/sys frontend/ssa internal/source",
	"internal/witness": "internal/ir internal/sys frontend/ssa frontend/jvm core internal/source internal/claim",
	"internal/report":  "internal/sys",
	"internal/check":   "internal/ir internal/sys frontend/ssa core internal/source internal/claim internal/witness internal/report",
	"internal/command": "internal/ir internal/sys frontend/ssa frontend/jvm internal/source internal/claim internal/check internal/report",

	"pequodtest": "internal/claim internal/check internal/report",
	"cmd":        "core internal/sys internal/source internal/claim internal/check internal/report internal/command",
	"examples":   "",
}

func layerOf(path string) (layer string) {
	for prefix := range maps.Keys(mayImport) {
		if (path == prefix || strings.HasPrefix(path, prefix+"/")) && len(prefix) > len(layer) {
			layer = prefix
		}
	}
	return layer
}

func TestImportsFollowThePipeline(t *testing.T) {
	out, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	require.NoError(t, err)
	edges := 0
	for line := range strings.Lines(string(out)) {
		paths := strings.Fields(line)
		from := strings.TrimPrefix(paths[0], module)
		if strings.HasPrefix(from, "internal/dev/") {
			continue
		}
		layer := layerOf(from)
		require.NotEmpty(t, layer, "%s is in no layer: add it to mayImport", from)
		for _, path := range paths[1:] {
			if to, isOwn := strings.CutPrefix(path, module); isOwn && layerOf(to) != layer {
				edges++
				assert.True(t, slices.Contains(strings.Fields(mayImport[layer]), layerOf(to)), "%s imports %s", from, to)
			}
		}
	}
	assert.NotZero(t, edges)
}
