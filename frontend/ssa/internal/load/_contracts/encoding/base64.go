package base64

func nativeEncode(alphabet string, padding rune, data []byte) string

func _Encoding_EncodeToString(enc *Encoding, src []byte) string {
	return nativeEncode(string(enc.encode[:]), enc.padChar, src)
}

func nativeDecode(alphabet string, padding rune, strict bool, s string) (data []byte, corruptAt int64)

func _Encoding_DecodeString(enc *Encoding, s string) ([]byte, error) {
	data, corruptAt := nativeDecode(string(enc.encode[:]), enc.padChar, enc.strict, s)
	if corruptAt >= 0 {
		return data, CorruptInputError(corruptAt)
	}
	return data, nil
}
