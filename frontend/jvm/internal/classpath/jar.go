package classpath

import (
	"archive/zip"
	"fmt"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A jar is any zip archive of classes: a jar, a war or a jmod.
type jar struct {
	*zip.ReadCloser
	path    string
	classes map[string]*zip.File
}

// Archives other than plain jars keep their classes under one of these.
var classRoots = []string{"BOOT-INF/classes/", "WEB-INF/classes/"}

var (
	multiRelease   = regexp.MustCompile(`(?im)^Multi-Release: true\r?$`)
	versionedEntry = regexp.MustCompile(`^META-INF/versions/(\d{1,4})/(.*)`)
)

func openJar(path string, release int) (*jar, error) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil, fmt.Errorf("%s is not a readable jar (%w): build or download it again", path, err)
	}
	j := &jar{ReadCloser: archive, path: path, classes: map[string]*zip.File{}}
	if !j.isMultiRelease() {
		release = 0
	}
	versions := map[string]int{}
	for _, file := range archive.File {
		entry, version := j.locate(file.Name)
		if name, ok := className(entry); ok && version <= release && version >= versions[name] {
			j.classes[name], versions[name] = file, version
		}
	}
	return j, nil
}

func (j *jar) isMultiRelease() bool {
	for _, file := range j.ReadCloser.File {
		if strings.EqualFold(file.Name, "META-INF/MANIFEST.MF") {
			manifest, err := readLimited(file.Open())
			return err == nil && multiRelease.Match(manifest)
		}
	}
	return false
}

// locate returns an entry's path below the root of the classes, and the first Java release that sees it.
func (j *jar) locate(entry string) (path string, version int) {
	if strings.HasPrefix(entry, "META-INF/") {
		if match := versionedEntry.FindStringSubmatch(entry); match != nil {
			version, _ = strconv.Atoi(match[1]) // at most four digits
			return match[2], version
		}
	}
	if strings.HasSuffix(j.path, ".jmod") {
		return strings.TrimPrefix(entry, "classes/"), 0
	}
	for _, root := range classRoots {
		entry = strings.TrimPrefix(entry, root)
	}
	return entry, 0
}

func (j *jar) Read(class string) ([]byte, error) {
	if file := j.classes[class]; file != nil {
		return readLimited(file.Open())
	}
	return nil, fs.ErrNotExist
}

func (j *jar) Classes() ([]string, error) { return slices.Collect(maps.Keys(j.classes)), nil }

func (j *jar) File(string) string { return j.path }
