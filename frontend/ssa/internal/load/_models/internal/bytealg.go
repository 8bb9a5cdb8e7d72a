package bytealg

import "pequod/rt"

const MaxLen = 31

func IndexByte(b []byte, c byte) int           { return rt.IndexByte(b, c) }
func IndexByteString(s string, c byte) int     { return rt.IndexByte(s, c) }
func LastIndexByte(b []byte, c byte) int       { return rt.LastIndexByte(b, c) }
func LastIndexByteString(s string, c byte) int { return rt.LastIndexByte(s, c) }
func Index(a, b []byte) int                    { return rt.Index(a, b) }
func IndexString(a, b string) int              { return rt.Index(a, b) }
func Count(b []byte, c byte) int               { return rt.CountByte(b, c) }
func CountString(s string, c byte) int         { return rt.CountByte(s, c) }
func Compare(a, b []byte) int                  { return rt.Compare(string(a), string(b)) }
func CompareString(a, b string) int            { return rt.Compare(a, b) }

// The callers overwrite all n bytes, and never show the capacity.
func MakeNoZero(n int) []byte { return make([]byte, n) }
