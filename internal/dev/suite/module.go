package suite

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const pequodModule = "github.com/pequod-go/pequod"

// Root finds the checkout of Pequod that holds the working directory.
func Root(ctx context.Context) (string, error) {
	out, err := exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}", pequodModule).Output()
	if err != nil {
		return "", fmt.Errorf("cannot find the Pequod checkout; run this inside it: %w", err)
	}
	return strings.TrimSpace(string(out)), nil
}

// NewModule makes dir the module example.com/cases, which uses this checkout of Pequod.
// It inherits the checkout's requirements, so building it downloads nothing new.
func NewModule(ctx context.Context, dir string) error {
	root, err := Root(ctx)
	if err != nil {
		return err
	}
	if err := copyInto(dir, filepath.Join(root, "go.mod"), filepath.Join(root, "go.sum")); err != nil {
		return err
	}
	return Command(ctx, dir, "go", "mod", "edit", "-module=example.com/cases",
		"-require="+pequodModule+"@v0.0.0", "-replace="+pequodModule+"="+root)
}

// Command runs a tool in dir. Its error holds what the tool printed.
func Command(ctx context.Context, dir, name string, args ...string) error {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s %s: %w\n%s", name, args[0], err, out)
	}
	return nil
}

func copyInto(dir string, paths ...string) error {
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, filepath.Base(path)), text, 0o600); err != nil {
			return err
		}
	}
	return nil
}

// WriteFiles writes files below dir, by their relative paths, and makes the folders that they need.
func WriteFiles(dir string, files map[string]string) error {
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
			return err
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			return err
		}
	}
	return nil
}
