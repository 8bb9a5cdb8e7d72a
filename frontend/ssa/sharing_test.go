package ssa_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSharedBytesAreCopiesOnlyWhereNothingCouldTell(t *testing.T) {
	const (
		prelude = `import ("reflect"; "strconv"; "unsafe")
			var _, _ = reflect.Int, strconv.Itoa
			var kept string`
		text       = `func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }`
		slice      = `func view(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }`
		readsText  = `return view(b) == "a"`
		readsSlice = `return len(append(b, view(s)...)) > 0`
	)
	for _, c := range []struct {
		view, body string
		isCopy     bool
	}{
		{text, readsText, true},
		{text, `_, err := strconv.Atoi(view(b)); b[0] = 0; return err == nil`, true},
		{text, `v := view(b); b[0] = 0; return v == "a"`, false},
		{text, `v := view(b); for v != "a" { clear(b) }; return true`, false},
		{text, `kept = view(b); return true`, false},
		{text, `kept = view(b) + s; return true`, false},
		{slice, readsSlice, true},
		{slice, `return view(s) == nil`, false},
		{slice, `return copy(view(s), b) > 0`, false},

		{`func view(b []byte) string { return *(*string)(unsafe.Pointer(&b)) }`, readsText, true},
		{`func view(b []byte) string { if len(b) == 0 { return "" }; return unsafe.String(&b[0], len(b)) }`, readsText, true},
		{`func view(b []byte) string { return unsafe.String(&b[0], len(b)) }`, readsText, false},
		{`func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), cap(b)) }`, readsText, false},
		{`func view(b []byte) string { kept = ""; return *(*string)(unsafe.Pointer(&b)) }`, readsText, false},
		{`func view(s string) []byte { return *(*[]byte)(unsafe.Pointer(&struct{ string; room int }{s, len(s)})) }`, readsSlice, true},
		{`func view(s string) []byte { return *(*[]byte)(unsafe.Pointer(&s)) }`, readsSlice, false},
		{`func view(s string) (b []byte) {
			to, from := (*reflect.SliceHeader)(unsafe.Pointer(&b)), (*reflect.StringHeader)(unsafe.Pointer(&s))
			to.Data, to.Len, to.Cap = from.Data, from.Len, from.Len
			return b
		}`, readsSlice, true},
		{`func view(s string) (b []byte) {
			to, from := (*reflect.SliceHeader)(unsafe.Pointer(&b)), (*reflect.StringHeader)(unsafe.Pointer(&s))
			to.Data, to.Cap = from.Data, from.Len
			return b
		}`, readsSlice, false},
	} {
		source := strings.Join([]string{prelude, c.view, "func f(b []byte, s string) bool { " + c.body + " }"}, "\n")
		_, program := translate(t, lookUp(t, packageOf(t, source), "f"))
		leaves := slices.ContainsFunc(program.Names(), func(name string) bool { return program.Procs[name].Outside != nil })
		assert.Equal(t, c.isCopy, !leaves, "%s\n%s", c.view, c.body)
	}
}
