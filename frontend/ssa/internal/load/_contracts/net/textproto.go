package textproto

import "pequod/rt"

func nativeCanonicalKey(key string) string

func _CanonicalMIMEHeaderKey(s string) string {
	key := nativeCanonicalKey(s)
	rt.Know(len(key) == len(s) && nativeCanonicalKey(key) == key)
	return key
}
