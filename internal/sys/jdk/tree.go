package jdk

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/pequod-go/pequod/internal/sys/scratch"
)

// A Tree is a folder of copies of source files, each where its package says, and all in one encoding.
type Tree struct {
	Originals map[string]string // the files that were copied, by the names of their copies, such as com/acme/A.java
	Notices   []string          // on the files whose encoding was guessed

	root, encoding string
}

// NewTree starts a tree in root. If encoding is empty or UTF-8, that of each file is told from its content.
func NewTree(root, encoding string) *Tree {
	if strings.EqualFold(strings.ReplaceAll(encoding, "-", ""), "UTF8") {
		encoding = ""
	}
	return &Tree{Originals: map[string]string{}, root: root, encoding: encoding}
}

// Add copies in what a file holds, unless the tree has one for that class already, and returns the name of the copy.
func (t *Tree) Add(file string, data []byte) (name string, err error) {
	text, isGuess := decodeSource(data)
	if name = filepath.Base(file); packageOf(text) != "" {
		name = path.Join(packageOf(text), name)
	}
	if t.Originals[name] != "" {
		return name, nil
	}
	if t.Originals[name] = file; t.encoding == "" {
		if data = []byte(text); isGuess {
			t.Notices = append(t.Notices, NoticeOf(file))
		}
	}
	duplicate := filepath.Join(t.root, filepath.FromSlash(name))
	if err := os.MkdirAll(filepath.Dir(duplicate), 0o700); err != nil {
		return "", err
	}
	return name, os.WriteFile(duplicate, data, 0o600)
}

// NoticeOf is what to tell the user of a source file whose encoding was guessed.
func NoticeOf(file string) string {
	return file + " is not UTF-8, and was read as Windows-1252; if it is in another encoding, name that with -encoding"
}

// CompileTree compiles the named files of a tree, and the others that they use, into the folder out.
func (j *JDK) CompileTree(ctx context.Context, t *Tree, names, classPath []string, out string) error {
	folder, err := scratch.New()
	if err != nil {
		return err
	}
	defer folder.Close()
	var sources, renames []string
	for _, name := range names {
		sources = append(sources, filepath.Join(t.root, filepath.FromSlash(name)))
	}
	for name, original := range t.Originals {
		renames = append(renames, filepath.Join(t.root, filepath.FromSlash(name)), original)
	}
	return j.javac(ctx, folder, compilation{sources, []string{t.root}, classPath, out, cmp.Or(t.encoding, "UTF-8"), renames})
}

// A compilation is one run of javac.
type compilation struct {
	sources, roots, classPath []string
	out, encoding             string
	renames                   []string // pairs of a copy's path and the path that messages should give for it
}

func (j *JDK) javac(ctx context.Context, folder *scratch.Folder, c compilation) error {
	javac, err := j.Tool("javac")
	if err != nil {
		return err
	}
	list := func(paths []string) string { return strings.Join(paths, string(os.PathListSeparator)) }
	args := append([]string{
		"-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", // javac starts sooner with these
		"-J-Duser.language=en", "-g", "-proc:none", "-nowarn", "-Xmaxerrs", "10", "-encoding", c.encoding, "-d", c.out,
		"-sourcepath", list(c.roots), "-classpath", list(append([]string{c.out}, c.classPath...)),
	}, c.sources...)
	if _, err := folder.Run(ctx, "", javac, args...); err != nil {
		return cmp.Or(ctx.Err(), fmt.Errorf("javac failed: %s", strings.NewReplacer(c.renames...).Replace(strings.TrimPrefix(err.Error(), "javac: "))))
	}
	return nil
}
