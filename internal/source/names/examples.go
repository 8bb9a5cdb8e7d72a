package names

import (
	"go/scanner"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// Examples gives the string literals that the tests of a function's package have gained since an older
// version. A change that mends a bug tends to bring a test with the input that shows it.
func Examples(old, current *Function) (texts []string) {
	const most, longest = 200, 200
	if old.Go == nil || current.Go == nil || old.workspace == current.workspace || current.Go.Package().Dir() == "" {
		return nil
	}
	entries, _ := os.ReadDir(current.Go.Package().Dir()) // examples are only a help
	for _, entry := range entries {
		if isTest, _ := filepath.Match("*_test.go", entry.Name()); !isTest {
			continue
		}
		before, after := old.fileBeside(entry.Name()), current.fileBeside(entry.Name())
		if slices.Equal(before, after) {
			continue
		}
		count := map[string]int{}
		for _, text := range stringLiterals(before) {
			count[text]++
		}
		for _, text := range stringLiterals(after) {
			if count[text]--; count[text] < 0 && len(text) <= longest && len(texts) < most && !slices.Contains(texts, text) {
				texts = append(texts, text)
			}
		}
	}
	return texts
}

// fileBeside reads a file of f's package, as f's version has it.
func (f *Function) fileBeside(name string) []byte {
	path := filepath.Join(f.Go.Package().Dir(), name)
	content, overlaid := f.workspace.Config().Overlay[path]
	if !overlaid {
		content, _ = os.ReadFile(path)
	}
	return content
}

func stringLiterals(source []byte) (texts []string) {
	var tokens scanner.Scanner
	tokens.Init(token.NewFileSet().AddFile("", -1, len(source)), source, nil, 0)
	for _, kind, literal := tokens.Scan(); kind != token.EOF; _, kind, literal = tokens.Scan() {
		if text, err := strconv.Unquote(literal); kind == token.STRING && err == nil {
			texts = append(texts, text)
		}
	}
	return texts
}
