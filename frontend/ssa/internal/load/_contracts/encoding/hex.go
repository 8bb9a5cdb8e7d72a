package hex

import "pequod/rt"

func _EncodeToString(src []byte) string {
	text := rt.Format("%x", string(src))
	rt.Know(len(text) == 2*len(src))
	return text
}
