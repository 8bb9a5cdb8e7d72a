package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/command/diff"
	"github.com/pequod-go/pequod/internal/report/html"
)

// checkOutput fails before the work rather than after it, and keeps a slip such as "-html old.jar new.jar" from costing a file.
func checkOutput(file string, extensions ...string) error {
	if folder, err := os.Stat(filepath.Dir(file)); err != nil || !folder.IsDir() {
		return fmt.Errorf("there is no folder %s", filepath.Dir(file))
	}
	isOutput := slices.Contains(extensions, strings.ToLower(filepath.Ext(file)))
	if old, err := os.Stat(file); err == nil && (old.IsDir() || old.Size() > 0 && !isOutput) {
		return fmt.Errorf("%s exists and is not a page; name a file that ends in %s", file, extensions[0])
	}
	return nil
}

func writePage(file, title string, outcome *diff.Outcome) error {
	var entries []html.Entry
	for _, row := range outcome.Rows {
		if row.Result == nil {
			continue
		}
		entry := html.Entry{Name: row.Function, Result: *row.Result}
		for _, side := range row.Sides {
			from, to, text := side.Source()
			entry.Sides = append(entry.Sides, html.Source{Name: side.Name, File: from.File, Text: text, From: from.Line, To: to.Line})
		}
		entries = append(entries, entry)
	}
	var page bytes.Buffer
	if err := html.Write(&page, title, entries); err != nil {
		return err
	}
	return os.WriteFile(file, page.Bytes(), 0o666)
}
