package fmt

import (
	"errors"
	"io"
)

// The translator expands constant formats itself, and hands the text to these.

func plainError(text string) error          { return errors.New(text) }
func wrapping(text string, err error) error { return &wrapError{text, err} }

func writeText(w io.Writer, text string) (int, error) { return w.Write([]byte(text)) }
func appendText(b []byte, text string) []byte         { return append(b, text...) }
