// Pequod-gen extracts IR into testdata/pequod, where Pequod's assertions look for it.
//
// Usage:
//
//	pequod-gen [-cp PATH] [-encoding NAME] [-o DIR] [-pin LABEL] [-check] NAME...
//
// NAME is a JVM class or method, a .java file, or with -pin a Go function. It is made for go generate:
//
//	//go:generate go run github.com/pequod-go/pequod/cmd/pequod-gen Tri.java
package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/pequod-go/pequod/internal/command/cli"
	"github.com/pequod-go/pequod/internal/command/extract"
	"github.com/pequod-go/pequod/internal/source/store"
	"github.com/pequod-go/pequod/internal/sys/jdk"
)

const usage = `usage: pequod-gen [-cp PATH] [-encoding NAME] [-o DIR] [-pin LABEL] [-check] NAME...

Extracts what each NAME reaches into a file for you to commit. With it, go test needs no JDK.

  pequod-gen Tri.java                        a source file, compiled for you
  pequod-gen -cp lib.jar com.acme.A          a class
  pequod-gen -cp target/classes 'A.f(int)'   a method
  pequod-gen -pin before parse               a Go function as it is now, to be named parse@before

It exits 1 if -check finds a file out of date, and 2 if it could not run.`

const outOfDate = 1

func main() { cli.Main("pequod-gen", run) }

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (int, error) {
	flags := cli.NewFlags(usage)
	classPath := flags.ClassPath("the class `PATH`: folders, jars, or the root of a Maven or Gradle project")
	folder := flags.String("o", store.Folder, "write into `DIR`")
	encoding := flags.String("encoding", "", "the `NAME` of the encoding of .java files, such as GBK (default UTF-8)")
	pin := flags.String("pin", "", "store Go functions under `LABEL`")
	check := flags.Bool("check", false, "write nothing, and exit 1 if the files are out of date")
	names, err := flags.Parse(args)
	if err != nil {
		return 0, err
	}
	if len(names) == 0 {
		return 0, flags.Misuse("name a .java file, a JVM class or method, or with -pin a Go function")
	}
	for _, name := range names {
		if *encoding == "" && filepath.Ext(name) == ".java" && jdk.IsEncodingGuessed(name) {
			fmt.Fprintln(stderr, "pequod-gen:", jdk.NoticeOf(name))
		}
	}
	files, err := extract.Files(ctx, extract.Request{Names: names, ClassPath: *classPath, Encoding: *encoding, Folder: filepath.Clean(*folder), Pin: *pin})
	if err != nil {
		return 0, err
	}
	code := 0
	for _, file := range files {
		switch shown := filepath.Join(*folder, filepath.Base(file.Path)); {
		case file.IsCurrent():
		case *check:
			fmt.Fprintf(stderr, "%s is out of date; renew it with: %s\n", shown, file.Command)
			code = outOfDate
		default:
			if err := file.Write(); err != nil {
				return 0, err
			}
			fmt.Fprintln(stdout, "wrote", shown)
		}
	}
	return code, nil
}
