package jvm_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/jvm"
)

// scratch is a folder that lasts for all the tests, so that they can share compiled classes.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "pequod-jvm-test-"); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

var compiled sync.Map // folder to func() error

// classesOf compiles a folder of testdata, once.
func classesOf(t *testing.T, folder string) string {
	t.Helper()
	out := filepath.Join(scratch, folder)
	once, _ := compiled.LoadOrStore(folder, sync.OnceValue(func() error {
		sources, _ := filepath.Glob(filepath.Join("testdata", folder, "*.java"))
		return jvm.Compile(context.Background(), sources, nil, out)
	}))
	compile, _ := once.(func() error)
	require.NoError(t, compile())
	return out
}

func languageClasses(t *testing.T) string {
	t.Helper()
	return classesOf(t, "language")
}

func open(t *testing.T, classPath ...string) *jvm.Library {
	t.Helper()
	library, err := jvm.Open(classPath)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, library.Close()) })
	return library
}

func resolve(t *testing.T, library *jvm.Library, name string) *jvm.Method {
	t.Helper()
	m, err := library.Resolve(name)
	require.NoError(t, err)
	return m
}
