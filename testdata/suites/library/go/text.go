package cases

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"path"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Each function ending in Old is alike the one ending in New, and differs from the one ending in Slip.

func keyOld(line string) string { return strings.Split(line, "=")[0] }
func keyNew(line string) string {
	key, _, _ := strings.Cut(line, "=")
	return key
}
func keySlip(line string) string {
	if i := strings.LastIndex(line, "="); i >= 0 {
		return line[:i]
	}
	return line
}

func pairOld(s string) (string, string, bool) {
	parts := strings.Split(s, ":")
	if len(parts) != 2 {
		return "", "", false
	}
	return parts[0], parts[1], true
}
func pairNew(s string) (string, string, bool) {
	host, port, ok := strings.Cut(s, ":")
	if !ok || strings.Contains(port, ":") {
		return "", "", false
	}
	return host, port, true
}
func pairSlip(s string) (string, string, bool) {
	host, port, ok := strings.Cut(s, ":")
	if !ok {
		return "", "", false
	}
	return host, port, true
}

func lastPartOld(s string) string {
	parts := strings.Split(s, "/")
	return parts[len(parts)-1]
}
func lastPartNew(s string) string  { return s[strings.LastIndexByte(s, '/')+1:] }
func lastPartSlip(s string) string { return s[strings.IndexByte(s, '/')+1:] }

func occursOld(s, part string) bool  { return strings.Count(s, part) > 0 }
func occursNew(s, part string) bool  { return bytes.Contains([]byte(s), []byte(part)) }
func occursSlip(s, part string) bool { return strings.Index(s, part) > 0 }

func columnsOld(s string) int  { return len(strings.Split(s, ",")) }
func columnsNew(s string) int  { return strings.Count(s, ",") + 1 }
func columnsSlip(s string) int { return len(strings.SplitN(s, ",", 3)) }

func quotesOld(b []byte) bool { return bytes.ContainsAny(b, "\";") }
func quotesNew(b []byte) bool {
	for _, c := range b {
		if c == '"' || c == ';' {
			return true
		}
	}
	return false
}
func quotesSlip(b []byte) bool { return bytes.Contains(b, []byte("\";")) }

func escapeOld(s string) string {
	if strings.Contains(s, "&") {
		return strings.Replace(s, "&", "&amp;", -1)
	}
	return s
}
func escapeNew(s string) string  { return strings.ReplaceAll(s, "&", "&amp;") }
func escapeSlip(s string) string { return strings.Replace(s, "&", "&amp;", 1) }

func lookUpOld(names []string, name string) int {
	for i := range names {
		if strings.ToLower(names[i]) == strings.ToLower(strings.TrimSpace(name)) {
			return i
		}
	}
	return -1
}
func lookUpNew(names []string, name string) int {
	wanted := strings.ToLower(strings.TrimSpace(name))
	for i, other := range names {
		if strings.ToLower(other) == wanted {
			return i
		}
	}
	return -1
}
func lookUpSlip(names []string, name string) int {
	for i, other := range names {
		if strings.ToLower(other) == strings.TrimSpace(name) {
			return i
		}
	}
	return -1
}

func foldOld(a, b []byte) bool  { return strings.EqualFold(string(a), string(b)) }
func foldNew(a, b []byte) bool  { return bytes.EqualFold(b, a) }
func foldSlip(a, b []byte) bool { return bytes.Equal(a, b) }

func lowerOld(r rune) rune {
	if unicode.IsUpper(r) && r <= unicode.MaxASCII {
		return unicode.ToLower(r)
	}
	return r
}
func lowerNew(r rune) rune {
	if 'A' <= r && r <= 'Z' {
		r += 'a' - 'A'
	}
	return r
}
func lowerSlip(r rune) rune { return unicode.ToLower(r) }

func portOld(s string) int {
	if n, err := strconv.Atoi(s); err == nil && -1<<15 <= n && n < 1<<15 {
		return n
	}
	return -1
}
func portNew(s string) int {
	if n, err := strconv.ParseInt(s, 10, 16); err == nil {
		return int(n)
	}
	return -1
}
func portSlip(s string) int {
	if n, err := strconv.ParseUint(s, 10, 15); err == nil {
		return int(n)
	}
	return -1
}

func numberOld(s string) (int64, error) { return strconv.ParseInt(s, 10, 0) }
func numberNew(s string) (int64, error) { return strconv.ParseInt(s, 10, strconv.IntSize) }
func numberSlip(s string) (int64, error) {
	n, err := strconv.Atoi(s)
	return int64(n), err
}

func hexOld(b []byte) string  { return fmt.Sprintf("%x", b) }
func hexNew(b []byte) string  { return hex.EncodeToString(b) }
func hexSlip(b []byte) string { return fmt.Sprintf("%X", b) }

func tokenOld(b []byte) string {
	if base64.URLEncoding.EncodeToString(b) == "" {
		return "none"
	}
	return base64.URLEncoding.EncodeToString(b)
}
func tokenNew(b []byte) string {
	if text := base64.URLEncoding.EncodeToString(b); text != "" {
		return text
	}
	return "none"
}
func tokenSlip(b []byte) string {
	if text := base64.RawURLEncoding.EncodeToString(b); text != "" {
		return text
	}
	return "none"
}

func placeOld(dir string, names []string) (n int) {
	for _, name := range names {
		if name == path.Join(dir, "index") {
			n++
		}
	}
	return n
}
func placeNew(dir string, names []string) (n int) {
	index := path.Join(dir, "index")
	for _, name := range names {
		if name == index {
			n++
		}
	}
	return n
}
func placeSlip(dir string, names []string) (n int) {
	for _, name := range names {
		if name == dir+"/index" {
			n++
		}
	}
	return n
}

var (
	wordPattern  = regexp.MustCompile(`^[a-z]+$`)
	loosePattern = regexp.MustCompile(`^[a-z]*$`)
	pairPattern  = regexp.MustCompile(`(\w+)=(\w+)`)
)

func wordOld(s string) bool {
	matched, _ := regexp.Match(`^[a-z]+$`, []byte(s))
	return matched
}
func wordNew(s string) bool  { return wordPattern.MatchString(s) }
func wordSlip(s string) bool { return loosePattern.MatchString(s) }

func groupOld(s string) string {
	if !pairPattern.MatchString(s) {
		return ""
	}
	return pairPattern.FindStringSubmatch(s)[2]
}
func groupNew(s string) string {
	if groups := pairPattern.FindStringSubmatch(s); len(groups) == 3 {
		return groups[2]
	}
	return ""
}
func groupSlip(s string) string { return pairPattern.FindStringSubmatch(s)[2] }

func longestOld(s string) string { return regexp.MustCompile(`a|aa`).FindString(s) }
func longestNew(s string) string { return string(regexp.MustCompile(`a|aa`).Find([]byte(s))) }
func longestSlip(s string) string {
	re := regexp.MustCompile(`a|aa`)
	re.Longest()
	return re.FindString(s)
}

var numberPattern = regexp.MustCompile(`\d+`)

func doubleDigits(s string) string {
	return numberPattern.ReplaceAllStringFunc(s, func(digits string) string { return digits + digits })
}

func hasNumberOld(s string) bool { return regexp.MustCompile(`\d+`).MatchString(s) }
func hasNumberNew(s string) bool { return numberPattern.MatchString(s) }

var tunedPattern = regexp.MustCompile(`a|aa`)

func tune() { tunedPattern.Longest() }

func tunedOld(s string) string  { return regexp.MustCompile(`a|aa`).FindString(s) }
func tunedSlip(s string) string { return tunedPattern.FindString(s) }

var markup = strings.NewReplacer("<", "&lt;", "&", "&amp;")

func markUpOld(s string) string { return strings.NewReplacer("<", "&lt;", "&", "&amp;").Replace(s) }
func markUpNew(s string) string { return markup.Replace(s) }
func markUpSlip(s string) string {
	return strings.ReplaceAll(strings.ReplaceAll(s, "<", "&lt;"), "&", "&amp;")
}
