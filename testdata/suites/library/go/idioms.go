package cases

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"slices"
	"sort"
	"strconv"
	"strings"
)

func listOld(xs []int) string {
	text := ""
	for i, x := range xs {
		if i > 0 {
			text += ", "
		}
		text += fmt.Sprintf("#%d", x)
	}
	return text
}
func listNew(xs []int) string {
	parts := make([]string, 0, len(xs))
	for _, x := range xs {
		parts = append(parts, "#"+strconv.Itoa(x))
	}
	return strings.Join(parts, ", ")
}
func listSlip(xs []int) string {
	parts := make([]string, len(xs))
	for _, x := range xs {
		parts = append(parts, "#"+strconv.Itoa(x))
	}
	return strings.Join(parts, ", ")
}

func flagsOld(read, write bool) string {
	var names []string
	if read {
		names = append(names, "r")
	}
	if write {
		names = append(names, "w")
	}
	return strings.Join(names, "|")
}
func flagsNew(read, write bool) string {
	var b strings.Builder
	if read {
		b.WriteString("r")
	}
	if write {
		if b.Len() > 0 {
			b.WriteByte('|')
		}
		b.WriteString("w")
	}
	return b.String()
}

func recordOld(names []string) []byte {
	var buffer bytes.Buffer
	for _, name := range names {
		buffer.WriteString(fmt.Sprintf("%s;", name))
	}
	return buffer.Bytes()
}
func recordNew(names []string) []byte {
	var buffer bytes.Buffer
	for _, name := range names {
		buffer.WriteString(name)
		buffer.WriteByte(';')
	}
	return buffer.Bytes()
}
func recordSlip(names []string) []byte {
	var buffer bytes.Buffer
	for _, name := range names {
		fmt.Fprintf(&buffer, "%s;", name)
	}
	return []byte(buffer.String())
}

func rewindOld(a, b string) string {
	var buffer bytes.Buffer
	buffer.WriteString(a)
	first := buffer.String()
	buffer.Reset()
	buffer.WriteString(b)
	return first
}
func rewindSlip(a, b string) string {
	var buffer bytes.Buffer
	buffer.WriteString(a)
	first := buffer.Bytes()
	buffer.Reset()
	buffer.WriteString(b)
	return string(first)
}

func greetOld(w io.Writer, name string)  { w.Write([]byte(fmt.Sprintf("hi %s", name))) }
func greetNew(w io.Writer, name string)  { fmt.Fprintf(w, "hi %s", name) }
func greetSlip(w io.Writer, name string) { fmt.Fprintln(w, "hi", name) }

func getOld(h http.Header, key string) string { return h.Get(http.CanonicalHeaderKey(key)) }
func getNew(h http.Header, key string) string { return h.Get(key) }

func countOld(n *int) {
	*n++
	fmt.Println("counted")
}
func countNew(n *int) {
	fmt.Println("counted")
	*n++
}

func mergeOld(dst, src map[string]int) {
	for k, v := range src {
		dst[k] = v
	}
}
func mergeNew(dst, src map[string]int) { maps.Copy(dst, src) }

func keysOld(m map[string]int) []string {
	var keys []string
	for k := range m {
		keys = append(keys, k)
	}
	sort.Strings(keys)
	return keys
}
func keysNew(m map[string]int) []string { return slices.Sorted(maps.Keys(m)) }

func memberOld(xs []string, x string) bool {
	for _, other := range xs {
		if strings.EqualFold(other, x) {
			return true
		}
	}
	return false
}
func memberNew(xs []string, x string) bool {
	return slices.ContainsFunc(xs, func(other string) bool { return strings.EqualFold(other, x) })
}

func prefixOld(s string) string {
	if strings.HasPrefix(s, "v") {
		return strings.TrimPrefix(s, "v")
	}
	return "?"
}
func prefixNew(s string) string {
	if rest, ok := strings.CutPrefix(s, "v"); ok {
		return rest
	}
	return "?"
}

func startsOld(s, p string) bool { return strings.Index(s, p) == 0 }
func startsNew(s, p string) bool { return strings.HasPrefix(s, p) }

func cutBytesOld(b []byte) []byte {
	if i := bytes.IndexByte(b, '='); i >= 0 {
		return b[i+1:]
	}
	return nil
}
func cutBytesNew(b []byte) []byte {
	if _, after, ok := bytes.Cut(b, []byte{'='}); ok {
		return after
	}
	return nil
}

func wordsOld(s string) (n int) {
	for _, word := range strings.Fields(s) {
		n += len(word)
	}
	return n
}
func wordsNew(s string) (n int) {
	for word := range strings.FieldsSeq(s) {
		n += len(word)
	}
	return n
}

func addressOld(port int) string { return fmt.Sprintf("%s:%d", "localhost", port) }
func addressNew(port int) string { return net.JoinHostPort("localhost", strconv.Itoa(port)) }

func cloneOld(xs []int) []int { return append(xs[:0:0], xs...) }
func cloneNew(xs []int) []int { return slices.Clone(xs) }

func largestOld(xs []int) int {
	best := xs[0]
	for _, x := range xs[1:] {
		if x > best {
			best = x
		}
	}
	return best
}
func largestNew(xs []int) int {
	_ = xs[0]
	return slices.Max(xs)
}

func trimBytesOld(b []byte) string { return strings.TrimSpace(string(b)) }
func trimBytesNew(b []byte) string { return string(bytes.TrimSpace(b)) }

func lowerBytesOld(b []byte) string { return strings.ToLower(string(b)) }
func lowerBytesNew(b []byte) string { return string(bytes.ToLower(b)) }

func replaceBytesOld(b []byte) string { return strings.ReplaceAll(string(b), "·", ".") }
func replaceBytesNew(b []byte) string { return string(bytes.ReplaceAll(b, []byte("·"), []byte("."))) }
