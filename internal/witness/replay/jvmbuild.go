package replay

import (
	"archive/zip"
	"bytes"
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"sync"

	"github.com/pequod-go/pequod/internal/sys/cache"
	"github.com/pequod-go/pequod/internal/sys/env"
	"github.com/pequod-go/pequod/internal/sys/scratch"
)

//go:embed jvmdriver/*.java
var jvmDriver embed.FS

// exportUnsafe lets the driver set fields without constructors.
const exportUnsafe = "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED"

// compiled holds the driver's jar for each JDK that this process has used.
var compiled struct {
	sync.Mutex
	jars map[string][]byte
}

// jvmCommand puts the driver into folder, and gives the command that starts it.
func jvmCommand(ctx context.Context, folder *scratch.Folder) ([]string, error) {
	javac, err := findJavac()
	if err != nil {
		return nil, err
	}
	jar, err := driverJar(ctx, folder, javac)
	if err != nil {
		return nil, err
	}
	jarPath, err := folder.Write("driver.jar", jar)
	java := filepath.Join(filepath.Dir(javac), "java"+filepath.Ext(javac))
	return slices.Concat([]string{java}, jvmFlags, []string{exportUnsafe, "-cp", jarPath, "pequod.Replay"}), err
}

func findJavac() (string, error) {
	name := "javac"
	if home := env.JavaHome.Get(); home != "" {
		name = filepath.Join(home, "bin", name)
	}
	javac, err := exec.LookPath(name)
	if err != nil {
		return "", errors.New("no JDK was found; put javac on the PATH, or set JAVA_HOME")
	}
	return filepath.EvalSymlinks(javac)
}

// driverJar compiles the driver, unless this process or the cache has it already.
func driverJar(ctx context.Context, folder *scratch.Folder, javac string) ([]byte, error) {
	compiled.Lock()
	defer compiled.Unlock()
	if jar := compiled.jars[javac]; jar != nil {
		return jar, nil
	}
	store, key := cache.Open(), cache.KeyOf("JVM replay driver", cache.Stamp(javac))
	jar, cached := store.Get(key)
	if !cached {
		var err error
		if jar, err = compileDriver(ctx, folder, javac); err != nil {
			return nil, fmt.Errorf("replay needs a JDK of version 17 or later: %w", err)
		}
		store.Put(key, jar)
	}
	if compiled.jars == nil {
		compiled.jars = map[string][]byte{}
	}
	compiled.jars[javac] = jar
	return jar, nil
}

func compileDriver(ctx context.Context, folder *scratch.Folder, javac string) ([]byte, error) {
	// Inline concatenation spares the driver the start-up of invokedynamic.
	args := []string{exportUnsafe, "-XDstringConcat=inline", "-proc:none", "-cp", "classes", "-d", "classes"}
	for _, flag := range jvmFlags {
		args = append(args, "-J"+flag)
	}
	sources, _ := fs.Glob(jvmDriver, "jvmdriver/*.java") // the pattern is valid
	for _, name := range sources {
		source, _ := jvmDriver.ReadFile(name)
		if _, err := folder.Write(path.Base(name), source); err != nil {
			return nil, err
		}
		args = append(args, path.Base(name))
	}
	if _, err := folder.Run(ctx, folder.Path, javac, args...); err != nil {
		return nil, err
	}
	var jar bytes.Buffer
	archive := zip.NewWriter(&jar)
	err := errors.Join(archive.AddFS(os.DirFS(filepath.Join(folder.Path, "classes"))), archive.Close())
	return jar.Bytes(), err
}
