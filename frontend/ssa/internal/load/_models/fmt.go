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

func listText[E any](verb string, list []E) string {
	text := "["
	for i, element := range list {
		if i > 0 {
			text += " "
		}
		text += Sprintf(verb, element)
	}
	return text + "]"
}
