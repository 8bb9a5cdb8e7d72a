package shop

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"example.com/cases/expect"
	"github.com/pequod-go/pequod/pequodtest"
)

func TestTags(t *testing.T) {
	expect.Proved(t, "discount", likeDiscount)
	expect.Replayed(t, "discount", unlikeDiscount)
}

func zweiMehr(n int8) int8 { return n + 2 }

// größe is in a file with a byte-order mark and CRLF line ends.
func TestUnicode(t *testing.T) {
	expect.Proved(t, "größe", "zweiMehr")
	expect.Replayed(t, "größe", "half")
}

func hostile(s string) bool { return s == "\"`)(\n|;\\u{0}$(x)%s\xff" }

func never(string) bool { return false }

func TestStringsStayText(t *testing.T) { expect.Replayed(t, "hostile", "never") }

func save(path string, n int8) error { return os.WriteFile(path, []byte{byte(n / 2)}, 0o600) }

func saveShifted(path string, n int8) error { return os.WriteFile(path, []byte{byte(n >> 1)}, 0o600) }

func TestCodeThatWritesFilesIsNeverRun(t *testing.T) {
	path := filepath.Join(t.TempDir(), "left")
	result, err := pequodtest.Check(t.Context(), pequodtest.Equivalent("save", "saveShifted"), pequodtest.Spec{Pre: "path == " + strconv.Quote(path)})
	if err != nil || result.Verdict != pequodtest.Refuted {
		t.Errorf("not refuted: %v\n%v", err, result)
	}
	if _, err := os.Stat(path); err == nil {
		t.Error("the file was written")
	}
}
