package jdk

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pequod-go/pequod/internal/sys/scratch"
)

// Compile compiles Java source files into the folder out, with debug information.
// Classes that they use are found on classPath, or as sources in the same source tree.
func (j *JDK) Compile(ctx context.Context, sources, classPath []string, out string) error {
	folder, err := scratch.New()
	if err != nil {
		return err
	}
	defer folder.Close()
	var copies, roots, renames []string
	for i, source := range sources {
		duplicate := filepath.Join(folder.Path, strconv.Itoa(i), filepath.Base(source))
		root, err := j.copySource(source, duplicate)
		if err != nil {
			return err
		}
		copies, roots, renames = append(copies, duplicate), append(roots, root), append(renames, duplicate, source)
	}
	return j.javac(ctx, folder, compilation{copies, roots, classPath, out, cmp.Or(j.Encoding, "UTF-8"), renames})
}

var packageClause = regexp.MustCompile(`(?m)^\s*package\s+([\pL\pN_$.]+)\s*;`)

// packageOf gives the package of a source file as a path, such as com/acme.
func packageOf(text string) string {
	if match := packageClause.FindStringSubmatch(text); match != nil {
		return strings.ReplaceAll(match[1], ".", "/")
	}
	return ""
}

// IsEncodingGuessed reports whether a source file is in no encoding that its content shows.
func IsEncodingGuessed(file string) bool {
	data, _ := os.ReadFile(file) // compiling it says why it cannot be read
	_, isGuess := decodeSource(data)
	return isGuess
}

// copySource copies a source file, as UTF-8 unless its encoding is given, and returns the root of its source tree.
func (j *JDK) copySource(source, duplicate string) (root string, err error) {
	data, err := os.ReadFile(source)
	if err != nil {
		return "", err
	}
	text, _ := decodeSource(data)
	if j.Encoding == "" {
		data = []byte(text)
	}
	if err := os.MkdirAll(filepath.Dir(duplicate), 0o700); err != nil {
		return "", err
	}
	if root, err = filepath.Abs(filepath.Dir(source)); err != nil {
		return "", err
	}
	return strings.TrimSuffix(root, filepath.FromSlash("/"+packageOf(text))), os.WriteFile(duplicate, data, 0o600)
}

// decodeSource reads UTF-8 or UTF-16, with or without a byte-order mark, and guesses that anything else is Windows-1252.
func decodeSource(data []byte) (text string, isGuess bool) {
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}) || len(data) > 1 && data[1] == 0:
		text = decodeUTF16(data, binary.LittleEndian)
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}) || len(data) > 1 && data[0] == 0:
		text = decodeUTF16(data, binary.BigEndian)
	case utf8.Valid(data):
		text = string(data)
	default:
		text, isGuess = decodeWindows1252(data), true
	}
	return strings.TrimPrefix(text, "\uFEFF"), isGuess
}

func decodeUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

// windows1252 holds the characters 0x80 to 0x9F, the only ones where that code page is not Latin-1.
var windows1252 = []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ")

func decodeWindows1252(data []byte) string {
	runes := make([]rune, len(data))
	for i, b := range data {
		if runes[i] = rune(b); b >= 0x80 && b < 0xA0 {
			runes[i] = windows1252[b-0x80]
		}
	}
	return string(runes)
}
