// Package jdk finds the installed JDK and runs its compiler.
package jdk

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"github.com/pequod-go/pequod/internal/sys/env"
)

// ErrMissing is the error for a machine with no JDK.
var ErrMissing = errors.New("no JDK found: install one (`apt-get install default-jdk-headless`, `brew install openjdk` or `winget install Microsoft.OpenJDK.21`) or set JAVA_HOME")

// A JDK is an installed Java runtime.
type JDK struct {
	Home    string
	Release int // the feature release, such as 17
	// Encoding is that of the files given to Compile, as javac names it. If it is empty, each one's is told from its content.
	Encoding string
}

// Find returns the JDK that JAVA_HOME names, or else the one on the PATH.
func Find() (*JDK, error) {
	if home := env.JavaHome.Get(); home != "" {
		j, err := At(home)
		if err != nil {
			return nil, fmt.Errorf("JAVA_HOME is wrong: %w", err)
		}
		return j, nil
	}
	for _, home := range candidateHomes() {
		if j, err := At(home); err == nil {
			return j, nil
		}
	}
	return nil, ErrMissing
}

func candidateHomes() (homes []string) {
	for _, tool := range []string{"java", "javac"} {
		if path, err := exec.LookPath(tool); err == nil {
			if path, err = filepath.EvalSymlinks(path); err == nil {
				homes = append(homes, filepath.Dir(filepath.Dir(path)))
			}
		}
	}
	if len(homes) > 0 {
		if _, err := At(homes[0]); err != nil {
			homes = append([]string{reportedHome()}, homes...)
		}
	}
	return homes
}

var homeProperty = regexp.MustCompile(`(?m)^\s*java\.home = (.*?)\r?$`)

// reportedHome asks java itself. On macOS, on Windows and under version
// managers, the java on the PATH is a launcher that lies outside the JDK.
func reportedHome() string {
	output, _ := exec.Command("java", "-XshowSettings:properties", "-version").CombinedOutput() // no match means no JDK
	if match := homeProperty.FindSubmatch(output); match != nil {
		return string(match[1])
	}
	return ""
}

var versionLine = regexp.MustCompile(`(?m)^JAVA_VERSION="(?:1\.)?(\d+)`)

// At returns the JDK installed in the folder home.
func At(home string) (*JDK, error) {
	j := &JDK{Home: home, Release: 8}
	if home == "" || j.Image() == "" && j.RuntimeJar() == "" {
		return nil, fmt.Errorf("%s holds no JDK: it has neither lib/modules nor rt.jar", home)
	}
	if j.Image() != "" {
		j.Release = 9
	}
	if text, err := os.ReadFile(filepath.Join(home, "release")); err == nil {
		if match := versionLine.FindSubmatch(text); match != nil {
			j.Release, _ = strconv.Atoi(string(match[1]))
		}
	}
	return j, nil
}

// Image returns the path of the runtime image of Java 9 and later, or "".
func (j *JDK) Image() string { return j.existing("lib/modules") }

// RuntimeJar returns the path of Java 8's class library, or "".
func (j *JDK) RuntimeJar() string { return j.existing("jre/lib/rt.jar", "lib/rt.jar") }

// Tool returns the path of one of the JDK's programs, such as javac.
func (j *JDK) Tool(name string) (string, error) {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	if path := j.existing("bin/"+name, "../bin/"+name); path != "" {
		return path, nil
	}
	return "", fmt.Errorf("the Java in %s has no %s: install a full JDK, or point JAVA_HOME at one", j.Home, strings.TrimSuffix(name, ".exe"))
}

func (j *JDK) existing(names ...string) string {
	for _, name := range names {
		path := filepath.Join(j.Home, filepath.FromSlash(name))
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			return path
		}
	}
	return ""
}
