package unicode

// ASCII is spelled out, since that is where code takes over from the library.

func _IsUpper(r rune) bool { return 'A' <= r && r <= 'Z' || r > MaxASCII && nativeIsUpper(r) }
func _IsLower(r rune) bool { return 'a' <= r && r <= 'z' || r > MaxASCII && nativeIsLower(r) }
func _IsLetter(r rune) bool {
	return 'A' <= r && r <= 'Z' || 'a' <= r && r <= 'z' || r > MaxASCII && nativeIsLetter(r)
}
func _IsDigit(r rune) bool { return '0' <= r && r <= '9' || r > MaxASCII && nativeIsDigit(r) }
func _IsSpace(r rune) bool {
	return r == ' ' || '\t' <= r && r <= '\r' || r > MaxASCII && nativeIsSpace(r)
}

func _ToUpper(r rune) rune {
	switch {
	case 'a' <= r && r <= 'z':
		return r - 'a' + 'A'
	case r <= MaxASCII:
		return r
	}
	return nativeToUpper(r)
}

func _ToLower(r rune) rune {
	switch {
	case 'A' <= r && r <= 'Z':
		return r - 'A' + 'a'
	case r <= MaxASCII:
		return r
	}
	return nativeToLower(r)
}

func nativeIsUpper(r rune) bool
func nativeIsLower(r rune) bool
func nativeIsLetter(r rune) bool
func nativeIsDigit(r rune) bool
func nativeIsSpace(r rune) bool
func nativeToUpper(r rune) rune
func nativeToLower(r rune) rune
