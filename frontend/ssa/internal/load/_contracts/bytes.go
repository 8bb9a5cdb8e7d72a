package bytes

import "pequod/rt"

func _IndexAny(s []byte, chars string) int     { return rt.IndexAny(string(s), chars) }
func _ContainsAny(b []byte, chars string) bool { return rt.IndexAny(string(b), chars) >= 0 }
func _EqualFold(s, t []byte) bool              { return rt.EqualFold(string(s), string(t)) }
