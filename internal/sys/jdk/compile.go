package jdk

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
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
	javac, err := j.Tool("javac")
	if err != nil {
		return err
	}
	folder, err := scratch.New()
	if err != nil {
		return err
	}
	defer folder.Close()
	var copies, roots, renames []string
	for i, source := range sources {
		duplicate := filepath.Join(folder.Path, strconv.Itoa(i), filepath.Base(source))
		root, err := copyAsUTF8(source, duplicate)
		if err != nil {
			return err
		}
		copies, roots, renames = append(copies, duplicate), append(roots, root), append(renames, duplicate, source)
	}
	list := func(paths []string) string { return strings.Join(paths, string(os.PathListSeparator)) }
	args := []string{
		"-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", // javac starts sooner with these
		"-g", "-proc:none", "-nowarn", "-encoding", "UTF-8", "-d", out,
		"-sourcepath", list(roots), "-classpath", list(append([]string{out}, classPath...)),
	}
	if _, err := folder.Run(ctx, "", javac, append(args, copies...)...); err != nil {
		return cmp.Or(ctx.Err(), fmt.Errorf("javac failed: %s", strings.NewReplacer(renames...).Replace(strings.TrimPrefix(err.Error(), "javac: "))))
	}
	return nil
}

var packageClause = regexp.MustCompile(`(?m)^\s*package\s+([\pL\pN_$.]+)\s*;`)

// copyAsUTF8 copies a source file in the one form that every javac reads, and returns the root of its source tree.
func copyAsUTF8(source, duplicate string) (root string, err error) {
	data, err := os.ReadFile(source)
	if err != nil {
		return "", err
	}
	text := decodeSource(data)
	if err := os.MkdirAll(filepath.Dir(duplicate), 0o700); err != nil {
		return "", err
	}
	if root, err = filepath.Abs(filepath.Dir(source)); err != nil {
		return "", err
	}
	if match := packageClause.FindStringSubmatch(text); match != nil {
		root = strings.TrimSuffix(root, filepath.FromSlash("/"+strings.ReplaceAll(match[1], ".", "/")))
	}
	return root, os.WriteFile(duplicate, []byte(text), 0o600)
}

// decodeSource reads UTF-8 or UTF-16, with or without a byte-order mark, and takes anything else for Windows-1252.
func decodeSource(data []byte) string {
	var text string
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}) || len(data) > 1 && data[1] == 0:
		text = decodeUTF16(data, binary.LittleEndian)
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}) || len(data) > 1 && data[0] == 0:
		text = decodeUTF16(data, binary.BigEndian)
	case utf8.Valid(data):
		text = string(data)
	default:
		text = decodeWindows1252(data)
	}
	return strings.TrimPrefix(text, "\uFEFF")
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
