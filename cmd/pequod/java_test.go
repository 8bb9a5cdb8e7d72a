package main

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pequod-go/pequod/internal/sys/gitrev/gittest"
)

func javaProject(t *testing.T, files map[string]string) *gittest.Repo {
	t.Setenv("PEQUOD_CACHE", "off")
	t.Setenv("PEQUOD_TIMEOUT", "2m")
	t.Setenv("GITHUB_ACTIONS", "")
	repo := gittest.New(t, files)
	t.Chdir(repo.Dir)
	return repo
}

func TestTheMavenExample(t *testing.T) {
	repo := javaProject(t, readTree(t, "../../examples/maven"))
	repo.Git("apply", "refactoring.patch")
	status := repo.Git("status", "--porcelain", "--ignored")

	got := pequod(t, "diff", "-json", "HEAD")

	assert.Equal(t, someRefuted, got.code, got.stderr)
	assert.Equal(t, map[string]any{"com.example.shop.Basket.total(int[])": "proved", "com.example.shop.Basket.halfPrice(int)": "refuted"}, got.column(t, "verdict"))
	assert.Equal(t, "src/main/java/com/example/shop/Basket.java", got.column(t, "file")["com.example.shop.Basket.total(int[])"])
	assert.Equal(t, status, repo.Git("status", "--porcelain", "--ignored"))
}

func TestAMissingDependencyNamesTheCommandThatFetchesIt(t *testing.T) {
	repo := javaProject(t, map[string]string{"pom.xml": "<project/>", "src/main/java/A.java": "class A {}"})
	repo.Write(map[string]string{"src/main/java/A.java": "import org.acme.B; class A extends B {}"})

	got := pequod(t, "diff", "HEAD")

	assert.Equal(t, 2, got.code)
	assert.Contains(t, got.stderr, repo.Path("src/main/java/A.java")+":1")
	assert.Contains(t, got.stderr, "dependency:copy-dependencies")
}

func TestSourceInAnotherEncoding(t *testing.T) {
	javaProject(t, map[string]string{
		"old/A.java": "class A { static int f() { return \"\xd6\xd0\".length(); } }",
		"new/A.java": "class A { static int f() { return 1; } }",
	})

	guessed := pequod(t, "diff", "old", "new")
	assert.Equal(t, someRefuted, guessed.code, guessed.stderr)
	assert.Contains(t, guessed.stderr, "A.java is not UTF-8")

	told := pequod(t, "diff", "-encoding", "GBK", "old", "new")
	assert.Equal(t, allProved, told.code, told.stdout+told.stderr)
	assert.Empty(t, told.stderr)
}
