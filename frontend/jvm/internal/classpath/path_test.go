package classpath_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/classpath"
	"github.com/pequod-go/pequod/internal/sys/jdk"
)

func tree(t *testing.T, files ...string) string {
	t.Helper()
	root := filepath.Join(t.TempDir(), "my [project]")
	for _, file := range files {
		path := filepath.Join(root, file)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, nil, 0o600))
	}
	return root
}

func TestExpand(t *testing.T) {
	root := tree(t, "lib/a.jar", "lib/b.JAR", "lib/notes.txt", "plain/A.class",
		"maven/pom.xml", "maven/target/classes/A.class", "maven/target/dependency/d.jar", "maven/core/pom.xml", "maven/core/target/classes/B.class",
		"gradle/build.gradle.kts", "gradle/build/classes/java/main/A.class", "unbuilt/pom.xml")
	at := func(paths string) (all []string) {
		for path := range strings.FieldsSeq(paths) {
			all = append(all, filepath.Join(root, path))
		}
		return all
	}
	for entries, want := range map[string]string{
		"lib/*":                 "lib/a.jar lib/b.JAR",
		"plain lib/a.jar plain": "plain lib/a.jar",
		"maven":                 "maven/target/classes maven/target/dependency/d.jar maven/core/target/classes",
		"gradle":                "gradle/build/classes/java/main",
	} {
		got, err := classpath.Expand([]string{strings.Join(at(entries), string(os.PathListSeparator))})
		require.NoError(t, err)
		assert.Equal(t, at(want), got)
	}
	_, err := classpath.Expand(at("unbuilt"))
	require.ErrorContains(t, err, "mvn compile")
	_, err = classpath.Expand(at("absent"))
	require.ErrorContains(t, err, "does not exist")
}

func jarOf(t *testing.T, files map[string]string) string {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range files {
		w, err := archive.Create(name)
		require.NoError(t, err)
		_, err = w.Write([]byte(content))
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	path := filepath.Join(t.TempDir(), "a.jar")
	require.NoError(t, os.WriteFile(path, data.Bytes(), 0o600))
	return path
}

func read(t *testing.T, path string, release int, class string) (string, error) {
	t.Helper()
	source, err := classpath.Open(path, release)
	require.NoError(t, err)
	defer source.Close()
	data, err := source.Read(class)
	return string(data), err
}

func TestMultiReleaseJars(t *testing.T) {
	files := map[string]string{"p/A.class": "base", "META-INF/versions/11/p/A.class": "11", "META-INF/versions/21/p/A.class": "21"}
	plain := jarOf(t, files)
	files["META-INF/MANIFEST.MF"] = "Manifest-Version: 1.0\r\nMulti-Release: true\r\n"
	multi := jarOf(t, files)
	for release, want := range map[int]string{8: "base", 17: "11", 25: "21"} {
		got, err := read(t, multi, release, "p/A")
		require.NoError(t, err)
		assert.Equal(t, want, got)
		got, err = read(t, plain, release, "p/A")
		require.NoError(t, err)
		assert.Equal(t, "base", got)
	}
}

func TestBadJars(t *testing.T) {
	_, err := read(t, jarOf(t, map[string]string{"A.class": strings.Repeat("\x00", classfile.MaxSize+1)}), 17, "A")
	require.ErrorIs(t, err, classfile.ErrTooLarge)
	_, err = classpath.Open(filepath.Join(tree(t, "empty.jar"), "empty.jar"), 17)
	require.ErrorContains(t, err, "is not a readable jar")
}

func TestRuntime(t *testing.T) {
	installed, err := jdk.Find()
	require.NoError(t, err)
	runtime, err := classpath.Runtime(installed)
	require.NoError(t, err)
	defer runtime.Close()
	classes, err := runtime.Classes()
	require.NoError(t, err)
	assert.Contains(t, classes, "java/util/Map$Entry")
	for _, absent := range []string{"Tri", "java/lang/Strin", "com/acme/A"} {
		_, err := runtime.Read(absent)
		require.ErrorIs(t, err, fs.ErrNotExist)
	}
}
