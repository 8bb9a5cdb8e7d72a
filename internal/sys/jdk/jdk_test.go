package jdk_test

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/sys/jdk"
)

func write(t *testing.T, path string, data []byte) string {
	t.Helper()
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(t, os.WriteFile(path, data, 0o600))
	return path
}

func TestSourcesCompileAsPeopleSaveThem(t *testing.T) {
	source := func(class, text string) string {
		return "package a.b;\r\nclass " + class + " { static final String S = \"" + text + "\"; Helper h; }\r\n"
	}
	wide := func(order binary.ByteOrder, text string) []byte {
		data, err := binary.Append(nil, order, utf16.Encode([]rune("\uFEFF"+text)))
		require.NoError(t, err)
		return data
	}
	files := map[string][]byte{
		"Plain":   []byte(source("Plain", "é€")),
		"Marked":  []byte("\uFEFF" + source("Marked", "é€")),
		"Little":  wide(binary.LittleEndian, source("Little", "é€")),
		"Big":     wide(binary.BigEndian, source("Big", "é€")),
		"Windows": []byte(source("Windows", "\xE9\x80")),
	}
	folder, out := filepath.Join(t.TempDir(), "my sources", "a", "b"), filepath.Join(t.TempDir(), "my classes")
	write(t, filepath.Join(folder, "Helper.java"), []byte("package a.b; class Helper {}"))
	var sources []string
	for class, data := range files {
		sources = append(sources, write(t, filepath.Join(folder, class+".java"), data))
	}
	installed, err := jdk.Find()
	require.NoError(t, err)
	require.NoError(t, installed.Compile(t.Context(), sources, nil, out))
	for name := range files {
		data, err := os.ReadFile(filepath.Join(out, "a", "b", name+".class"))
		require.NoError(t, err)
		assert.Contains(t, string(data), "\x01\x00\x05é€", "the constant pool of %s", name)
	}
	broken := write(t, filepath.Join(folder, "Broken.java"), []byte("class Broken {\n int x = ; }"))
	require.ErrorContains(t, installed.Compile(t.Context(), []string{broken}, nil, out), broken+":2")
}

func TestNoJDK(t *testing.T) {
	t.Setenv("JAVA_HOME", t.TempDir())
	_, err := jdk.Find()
	require.ErrorContains(t, err, "JAVA_HOME is wrong")
	t.Setenv("JAVA_HOME", "")
	t.Setenv("PATH", t.TempDir())
	_, err = jdk.Find()
	require.ErrorIs(t, err, jdk.ErrMissing)
}
