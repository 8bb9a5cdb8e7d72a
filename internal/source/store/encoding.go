package store

import "slices"

// EncodingFlag is how a header's Args name the encoding of its Java sources.
const EncodingFlag = "-encoding"

// Encoding is the one that pequod-gen was given for the Java sources, or "".
func (h *Header) Encoding() string {
	if at := slices.Index(h.Args, EncodingFlag); at >= 0 && at+1 < len(h.Args) {
		return h.Args[at+1]
	}
	return ""
}
