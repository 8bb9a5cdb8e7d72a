package main

import (
	"archive/zip"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/command/cli"
	"github.com/pequod-go/pequod/internal/sys/gitrev/gittest"
)

type output struct {
	code           int
	stdout, stderr string
}

func pequod(t *testing.T, args ...string) output {
	var stdout, stderr strings.Builder
	code := cli.Run(t.Context(), "pequod", run, args, &stdout, &stderr)
	return output{code, stdout.String(), stderr.String()}
}

// column reads JSON lines, and gives one of their fields by function.
func (o output) column(t *testing.T, field string) map[string]any {
	column := map[string]any{}
	for line := range strings.Lines(o.stdout) {
		var row map[string]any
		require.NoError(t, json.Unmarshal([]byte(line), &row), line)
		column[row["function"].(string)] = row[field]
	}
	return column
}

const source = `package m

func Double(x int32) int32 { return x * 2 }

func Half(x int32) int32 { return x / 2 }

func Same(x int32) int32 { return x }
`

// edited is a repository in which Double has been rewritten well, and Half badly.
func edited(t *testing.T) *gittest.Repo {
	t.Setenv("PEQUOD_CACHE", "off")
	t.Setenv("PEQUOD_TIMEOUT", "2m")
	t.Setenv("GITHUB_ACTIONS", "")
	repo := gittest.New(t, map[string]string{"go.mod": "module m\n\ngo 1.26\n", "m.go": source})
	repo.Write(map[string]string{"m.go": strings.NewReplacer("x * 2", "x + x", "x / 2", "x >> 1").Replace(source)})
	t.Chdir(repo.Dir)
	return repo
}

func TestDiffReportsAndTouchesNothing(t *testing.T) {
	repo := edited(t)
	t.Setenv("GITHUB_WORKSPACE", filepath.Dir(repo.Dir))
	page := filepath.Join(t.TempDir(), "page.html")
	before := repo.Git("status", "--porcelain", "--ignored") + repo.Git("diff") + repo.Git("stash", "list")

	got := pequod(t, "diff", "HEAD", "-github", "-html", page)

	assert.Equal(t, someRefuted, got.code, got.stderr)
	for _, want := range []string{
		"proved   m.Double  m.go:3\n", "refuted  m.Half  m.go:5  (only when ", "x = -1", "1 proved, 1 refuted, 0 unknown",
		"::error file=" + filepath.Base(repo.Dir) + "/m.go,line=5,title=Pequod refuted%3A m.Half::",
	} {
		assert.Contains(t, got.stdout, want)
	}
	assert.Equal(t, before, repo.Git("status", "--porcelain", "--ignored")+repo.Git("diff")+repo.Git("stash", "list"))
	html, err := os.ReadFile(page)
	require.NoError(t, err)
	assert.Contains(t, string(html), "x / 2")
	assert.Contains(t, string(html), "x &gt;&gt; 1")
}

func TestDiffExitCodes(t *testing.T) {
	repo := edited(t)
	got := pequod(t, "diff", "-json", "-skip", "Half$", "HEAD", "./...")
	assert.Equal(t, allProved, got.code, got.stderr)
	assert.Equal(t, map[string]any{"m.Double": "proved"}, got.column(t, "verdict"))

	assert.Contains(t, pequod(t, "diff", "-only", "Double", "-only", "Same", "HEAD").stdout, "1 proved, 0 refuted, 0 unknown, 1 skipped")

	repo.Commit(nil)
	assert.Contains(t, pequod(t, "diff", "HEAD").stdout, "no function changed")

	repo.Write(map[string]string{"init.go": "package m\n\nfunc init() { println() }\n"})
	assert.Equal(t, someUnknown, pequod(t, "diff", "HEAD").code)
	assert.Equal(t, allProved, pequod(t, "diff", "-allow-unknown", "HEAD").code)
}

func TestEquiv(t *testing.T) {
	edited(t)
	got := pequod(t, "equiv", "-json", "-pre", "x >= 0", "Half@HEAD", "Half")
	assert.Equal(t, allProved, got.code, got.stderr)
	assert.Equal(t, map[string]any{"Half@HEAD": "proved"}, got.column(t, "verdict"))
	assert.Equal(t, someRefuted, pequod(t, "equiv", "Double", "Same").code)
}

func TestSupport(t *testing.T) {
	edited(t).Write(map[string]string{"os.go": "package m\n\nimport \"os\"\n\nfunc Quit() { os.Exit(1) }\n"})
	want := map[string]any{"m.Double": "full", "m.Half": "full", "m.Same": "full", "m.Quit": "partial"}
	assert.Equal(t, want, pequod(t, "support", "-json", "./...").column(t, "support"))
	assert.Contains(t, pequod(t, "support", ".").stdout, "4 functions: 3 full (75.0%), 1 partial (25.0%), 0 none (0.0%)")
}

func TestWhatCannotRunSaysWhy(t *testing.T) {
	edited(t)
	for line, want := range map[string]string{
		"":                           "name a command",
		"prove":                      `no command "prove"`,
		"equiv Half":                 "name two functions",
		"equiv Half Doubel":          "Double",
		"equiv -timeout 5 Half Same": "such as 45s",
		"diff":                       "name a git revision",
		"diff nowhere":               "unknown revision",
		"diff -shard 0/2 HEAD":       "1 <= I <= N",
		"diff -skip ( HEAD":          "missing closing )",
		"diff -html m.go HEAD":       "is not a page",
		"diff HEAD ./absent":         "absent",
		"diff old.jar":               "exactly two jars",
		"diff old.jar new.jar":       "old.jar",
		"support":                    "name Go packages",
	} {
		got := pequod(t, strings.Fields(line)...)
		assert.Equal(t, cli.CouldNotRun, got.code, line)
		assert.Contains(t, got.stderr, want, line)
		assert.Empty(t, got.stdout, line)
	}
	t.Setenv("PEQUOD_Z3", filepath.Join(t.TempDir(), "z3"))
	got := pequod(t, "diff", "HEAD")
	assert.Equal(t, cli.CouldNotRun, got.code)
	assert.Contains(t, got.stderr, "PEQUOD_Z3")
}

func TestHelp(t *testing.T) {
	got := pequod(t, "help", "diff")
	assert.Zero(t, got.code)
	assert.Contains(t, got.stdout, "-shard I/N")
}

func jarOf(t *testing.T, source string) string {
	dir := t.TempDir()
	file, classes, jar := filepath.Join(dir, "A.java"), filepath.Join(dir, "classes"), filepath.Join(dir, "a.jar")
	require.NoError(t, os.WriteFile(file, []byte(source), 0o666))
	require.NoError(t, jvm.Compile(t.Context(), []string{file}, nil, classes))
	out, err := os.Create(jar)
	require.NoError(t, err)
	archive := zip.NewWriter(out)
	require.NoError(t, archive.AddFS(os.DirFS(classes)))
	require.NoError(t, archive.Close())
	require.NoError(t, out.Close())
	return jar
}

func TestDiffOfJars(t *testing.T) {
	t.Setenv("PEQUOD_CACHE", "off")
	const class = `public class A {
		private static final int[] TABLE = {1, 2, 3, 4};
		public static int twice(int x) { return x * 2; }
		public static int lookUp(int i) { return TABLE[i & 3]; }
		public static int same(int x) { return x; }
		public static int gone() { return 0; }
	}`
	newer := strings.NewReplacer("x * 2", "x << 1", "3, 4}", "3, 5}", "gone", "come").Replace(class)

	got := pequod(t, "diff", "-json", "-timeout", "2m", jarOf(t, class), jarOf(t, newer))

	assert.Equal(t, someRefuted, got.code, got.stderr)
	want := map[string]any{"A.twice(int)": "proved", "A.lookUp(int)": "refuted", "A.gone()": "removed", "A.come()": "added"}
	assert.Equal(t, want, got.column(t, "verdict"))
}

func TestAnotherArchitectureIsRefused(t *testing.T) {
	t.Setenv("GOARCH", "mips")
	var output strings.Builder
	assert.Equal(t, cli.CouldNotRun, cli.Run(t.Context(), "pequod", run, []string{"equiv", "a", "b"}, &output, &output))
	assert.Contains(t, output.String(), "unset GOARCH")
}
