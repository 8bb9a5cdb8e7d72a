package diff

import (
	"bytes"
	"encoding/xml"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A project is one version of a tree of Java source: Maven's, Gradle's or a plain one.
type project struct {
	root  string   // the folder in which its dependencies and generated sources are looked for
	label string   // how a message names the version; empty for the work tree
	files []string // from the root, with slashes
	read  func(name string) ([]byte, error)
}

var buildFiles = []string{"pom.xml", "build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts"}

func hasFile(dir string, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err == nil
	})
}

// holdsFile reports whether there is a file with that extension anywhere under dir.
func holdsFile(dir, extension string) (found bool) {
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, _ error) error {
		if found = path.Ext(name) == extension; found {
			return fs.SkipAll
		}
		return nil
	})
	return found
}

func isProject(dir string) bool {
	return hasFile(dir, buildFiles...) || !holdsFile(dir, ".class") && holdsFile(dir, ".java")
}

// IsJava reports whether a path is a jar, a folder of classes or a Java project.
func IsJava(place string) bool {
	return strings.EqualFold(filepath.Ext(place), ".jar") || !hasFile(place, "go.mod") && (isProject(place) || holdsFile(place, ".class"))
}

// InJavaProject reports whether the code in dir is Java rather than Go.
func InJavaProject(dir string) bool {
	for above := dir; ; above = filepath.Dir(above) {
		switch {
		case hasFile(above, "go.mod", "go.work"):
			return false
		case hasFile(above, buildFiles...):
			return true
		case above == filepath.Dir(above):
			return holdsFile(dir, ".java")
		}
	}
}

func projectIn(root string) (*project, error) {
	files := os.DirFS(root)
	p := &project{root: root, label: root, read: func(name string) ([]byte, error) { return fs.ReadFile(files, name) }}
	return p, fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case !entry.IsDir():
			p.files = append(p.files, name)
		case name != "." && strings.HasPrefix(entry.Name(), "."),
			(entry.Name() == "target" || entry.Name() == "build") && hasFile(filepath.Join(root, path.Dir(name)), buildFiles...):
			return fs.SkipDir
		}
		return nil
	})
}

var (
	mainSources = regexp.MustCompile(`^(.*/)?src/main/java/`)
	mainInputs  = regexp.MustCompile(`^(.*/)?src/main/`)
	testSources = regexp.MustCompile(`^(.*/)?src/(\w*[tT]est\w*|it|jmh)/|^tests?/|Tests?\.java$`)
	buildInputs = regexp.MustCompile(`(^|/)(pom\.xml|gradle\.properties|[^/]*\.(gradle|gradle\.kts|versions\.toml|jar))$`)
	otherCode   = regexp.MustCompile(`\.(kt|scala|groovy|clj|properties)$`)
)

// rootOf gives the source tree that holds a file of the build, or reports that it is none.
// A project that does not keep to Maven's layout is one tree.
func (p *project) rootOf(name string, isStandard bool) (root string, isSource bool) {
	if path.Ext(name) != ".java" || path.Base(name) == "module-info.java" {
		return "", false
	}
	if isStandard {
		root = mainSources.FindString(name)
		return root, root != "" && !testSources.MatchString(root)
	}
	return "", !testSources.MatchString(name)
}

func (p *project) isStandard() bool { return slices.ContainsFunc(p.files, mainSources.MatchString) }

// sourceRoots lists the source trees that hold any of files.
func (p *project) sourceRoots(files []string) (roots []string) {
	isStandard := p.isStandard()
	for _, name := range files {
		if root, isSource := p.rootOf(name, isStandard); isSource && !slices.Contains(roots, root) {
			roots = append(roots, root)
		}
	}
	return roots
}

// outputs lists what matches patterns in the folder of the project and in those of its modules.
func (p *project) outputs(patterns ...string) (found []string) {
	modules := []string{"."}
	for _, name := range p.files {
		if slices.Contains(buildFiles, path.Base(name)) && !slices.Contains(modules, path.Dir(name)) {
			modules = append(modules, path.Dir(name))
		}
	}
	for _, module := range modules {
		folder := filepath.Join(p.root, filepath.FromSlash(module))
		for _, pattern := range patterns {
			names, _ := fs.Glob(os.DirFS(folder), pattern) // the patterns are constants
			for _, name := range names {
				found = append(found, filepath.Join(folder, filepath.FromSlash(name)))
			}
		}
	}
	return found
}

// dependencies lists the jars that the build tool has gathered, or that a plain project keeps.
func (p *project) dependencies() []string {
	return p.outputs("target/dependency/*.jar", "build/dependency/*.jar", "build/install/*/lib/*.jar", "lib/*.jar", "libs/*.jar")
}

// generated lists the trees of source that the build tool has generated, or generates others from.
func (p *project) generated() []string {
	return p.outputs("target/generated-sources/*", "build/generated/sources/*/java/main", "src/main/java-templates")
}

// fetchCommand says how to make the project's dependencies be where they are looked for.
func (p *project) fetchCommand() string {
	switch {
	case slices.Contains(p.files, "pom.xml"):
		return "run `mvn generate-sources dependency:copy-dependencies`, which puts them in target/, or name them with -cp"
	case slices.ContainsFunc(buildFiles, func(name string) bool { return slices.Contains(p.files, name) }):
		return "add `tasks.register(\"copyDependencies\", Copy) { from configurations.compileClasspath; into \"build/dependency\" }` " +
			"to build.gradle and run `gradle copyDependencies`, or name them with -cp"
	}
	return "put their jars in lib/, or name them with -cp"
}

var declaredEncoding = regexp.MustCompile(`<project\.build\.sourceEncoding>\s*([\w-]+)|options\.encoding\s*=\s*["']([\w-]+)`)

// encoding is the one that the build declares for its sources, or "".
func (p *project) encoding() string {
	for _, name := range buildFiles {
		text, _ := p.read(name)
		if match := declaredEncoding.FindSubmatch(text); match != nil {
			return string(match[1]) + string(match[2])
		}
	}
	return ""
}

// doubtOn says why a change to a file that is not compiled may matter, or is empty.
func doubtOn(name string, old, new *project) string {
	switch {
	case testSources.MatchString(name) || strings.Contains(name, "wrapper/") || path.Base(name) == "module-info.java":
		return ""
	case path.Base(name) == "pom.xml" && sameBuild(name, old, new):
		return ""
	case buildInputs.MatchString(name):
		return "it decides what goes into the build, and it changed; both versions were compiled against the dependencies that are at hand"
	case mainInputs.MatchString(name) && !strings.Contains(name, "/javadoc/") && path.Base(name) != "package.html", !new.isStandard() && otherCode.MatchString(name):
		return "it is an input of the build that is not compiled as Java, and it changed"
	}
	return ""
}

// descriptive are the parts of a pom.xml that change nothing in what is built.
var descriptive = strings.Fields(`name description url version inceptionYear organization licenses developers contributors
	mailingLists scm issueManagement ciManagement distributionManagement reporting`)

func sameBuild(pom string, old, new *project) bool {
	essence := func(p *project) string {
		text, _ := p.read(pom)
		var root xmlElement
		decoder := xml.NewDecoder(bytes.NewReader(text))
		decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
		if decoder.Decode(&root) != nil {
			return string(text)
		}
		root.Children = slices.DeleteFunc(root.Children, func(e xmlElement) bool { return slices.Contains(descriptive, e.XMLName.Local) })
		return root.String()
	}
	return essence(old) == essence(new)
}

type xmlElement struct {
	XMLName  xml.Name
	Text     string       `xml:",chardata"`
	Children []xmlElement `xml:",any"`
}

// String leaves out comments, layout and the dependencies of tests.
func (e xmlElement) String() string {
	text := strings.TrimSpace(e.Text)
	for _, child := range e.Children {
		text += child.String()
	}
	if e.XMLName.Local == "dependency" && strings.Contains(text, "<scope>test</>") || e.XMLName.Local == "dependencies" && text == "" {
		return ""
	}
	return "<" + e.XMLName.Local + ">" + text + "</>"
}
