package cases

import (
	"strings"
	"unicode/utf8"
)

func stemBefore(file string) string {
	if strings.HasSuffix(file, ".go") {
		return file[:len(file)-3]
	}
	return file
}

func stemAfter(file string) string { return strings.TrimSuffix(file, ".go") }

func stemByCutset(file string) string { return strings.TrimRight(file, ".go") }

func allDigitsBefore(s string) bool {
	for i := 0; i < len(s); i++ {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}

func allDigitsAfter(s string) bool {
	if len(s) == 0 {
		return false
	}
	for _, r := range s {
		if r < '0' || '9' < r {
			return false
		}
	}
	return true
}

func unindentBefore(line string) string {
	for len(line) > 0 && line[0] == '\t' {
		line = line[1:]
	}
	return line
}

func unindentAfter(line string) string {
	i := 0
	for i < len(line) && line[i] == '\t' {
		i++
	}
	return line[i:]
}

func maskDigitsBefore(s string) string {
	out := ""
	for i := 0; i < len(s); i++ {
		if '0' <= s[i] && s[i] <= '9' {
			out += "#"
		} else {
			out += s[i : i+1]
		}
	}
	return out
}

func maskDigitsAfter(s string) string {
	var out strings.Builder
	for i := range len(s) {
		c := s[i]
		if c-'0' < 10 {
			c = '#'
		}
		out.WriteByte(c)
	}
	return out.String()
}

func fitsBefore(label string) bool { return utf8.RuneCountInString(label) <= 3 }

func fitsAfter(label string) bool { return len(label) <= 3 }

func hostOfBefore(address string) string {
	for i := 0; i < len(address); i++ {
		if address[i] == ':' {
			return address[:i]
		}
	}
	return address
}

func hostOfAfter(address string) string {
	if i := strings.IndexByte(address, ':'); i >= 0 {
		return address[:i]
	}
	return address
}

func keyHashBefore(key string) uint32 {
	h := uint32(5381)
	for i := 0; i < len(key); i++ {
		h = h<<5 + h + uint32(key[i])
	}
	return h
}

func keyHashAfter(key string) uint32 {
	h := uint32(5381)
	for _, b := range []byte(key) {
		h = 33*h + uint32(b)
	}
	return h
}

func joinPathBefore(parts []string) string {
	path := ""
	for i, part := range parts {
		if i > 0 {
			path += "/"
		}
		path += part
	}
	return path
}

func joinPathAfter(parts []string) string {
	path := ""
	for _, part := range parts {
		if path != "" {
			path += "/"
		}
		path += part
	}
	return path
}

func withSlash(dir string) string {
	if strings.HasSuffix(dir, "/") {
		return dir
	}
	return dir + "/"
}
