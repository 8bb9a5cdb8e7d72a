package bytes

import "pequod/rt"

func Equal(a, b []byte) bool         { return rt.Equal(a, b) }
func Index(s, sep []byte) int        { return rt.Index(s, sep) }
func LastIndex(s, sep []byte) int    { return rt.LastIndex(s, sep) }
func IndexRune(s []byte, r rune) int { return rt.IndexRune(s, r) }
