package base64

func nativeEncode(alphabet string, padding rune, data []byte) string

func _Encoding_EncodeToString(enc *Encoding, src []byte) string {
	return nativeEncode(string(enc.encode[:]), enc.padChar, src)
}
