// Package contracts calls each library function that has a contract or an entry in the table, on plain arguments.
package contracts

import (
	"bytes"
	"cmp"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"hash/adler32"
	"hash/crc32"
	"math/big"
	"net"
	"net/http"
	"net/url"
	"path"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// All lists the samples.
var All = []any{
	Search, SearchBytes, Split, Rewrite, Runes, ParseSigned, ParseUnsigned, ParseOthers, Sorts, Paths, Encodings, Hashes,
	Compile, MustCompile, Patterns, Arithmetic, Division, Powers, BigText, Times, Addresses, Headers, Tags, Errors, Formats, Joins, Buffers, PlainSorts, BytesAsText, Replacers, Dates, DeepEquals, Decodings, Validity,
}

// either is mostly one of choices, and otherwise s.
func either(choices []string, n uint8, s string) string {
	if i := int(n) % (len(choices) + 3); i < len(choices) {
		return choices[i]
	}
	return s
}

func Search(s, part string, c byte, r rune) [12]int {
	return [...]int{
		strings.Index(s, part), strings.LastIndex(s, part), strings.IndexByte(s, c), strings.LastIndexByte(s, c), strings.Count(s, part),
		strings.IndexAny(s, part), strings.IndexAny(s, "a"), strings.LastIndexAny(s, part), strings.IndexRune(s, r), strings.Count(s, "a"),
		strings.IndexAny(s, "ba"), strings.IndexAny(s, "c ,"),
	}
}

func SearchBytes(s, part []byte, set string) ([4]int, bool, bool) {
	return [...]int{bytes.Index(s, part), bytes.LastIndex(s, part), bytes.Count(s, part), bytes.IndexAny(s, set)},
		bytes.ContainsAny(s, set), bytes.EqualFold(s, part)
}

func Split(a, b, c, sep string, n int8) [7][]string {
	s := a + sep + b + sep + c
	return [...][]string{strings.Split(s, sep), strings.Split(a, sep), strings.SplitN(s, sep, int(n%6)), strings.SplitAfter(s, sep), strings.Fields(s),
		strings.SplitN(a, "=", 2), strings.SplitN(a+"="+b, "=", 2)}
}

func Rewrite(s, old, new string, n int8) ([9]string, bool) {
	return [...]string{
		strings.Replace(s+old+s, old, new, int(n%4)), strings.Replace(s, old, new, -1), strings.TrimSpace(" " + s), strings.TrimLeft(s, old),
		strings.TrimRight(s, old), strings.ToLower(s), strings.ToUpper(s), strings.ToTitle(s), strings.Title(s),
	}, strings.EqualFold(s, old)
}

func Runes(r rune, small bool) ([13]bool, [4]rune) {
	if small {
		r = rune(uint32(r) * 2654435761 >> 24)
	}
	return [...]bool{
		unicode.IsUpper(r), unicode.IsLower(r), unicode.IsLetter(r), unicode.IsDigit(r), unicode.IsSpace(r), unicode.IsNumber(r), unicode.IsPrint(r),
		unicode.IsGraphic(r), unicode.IsPunct(r), unicode.IsSymbol(r), unicode.IsMark(r), unicode.IsTitle(r), strconv.IsPrint(r),
	}, [...]rune{unicode.ToUpper(r), unicode.ToLower(r), unicode.ToTitle(r), unicode.SimpleFold(r)}
}

var numbers = []string{
	"", "0", "-0", "+", "-", "1", "-1", "-2", "+7", "08", "0x_f", "1_0", "127", "128", "-128", "-129", "255", "256", "999x", "1e3", "1e999",
	"9223372036854775807", "9223372036854775808", "-9223372036854775808", "-9223372036854775809", "18446744073709551615", "18446744073709551616",
}

var bases, sizes = [...]int{10, 10, 10, 0, 16, 2, 1, 37}, [...]int{0, 8, 64, 32, 1, 2, 65, -1}

func ParseSigned(s string, choice, base, size uint8) (int64, error, int, error) {
	s = either(numbers, choice, s)
	n, err := strconv.ParseInt(s, bases[base%8], sizes[size%8])
	m, other := strconv.Atoi(s)
	return n, err, m, other
}

func ParseUnsigned(s string, choice, base, size uint8) (uint64, error) {
	return strconv.ParseUint(either(numbers, choice, s), bases[base%8], sizes[size%8])
}

func ParseOthers(s string, choice uint8, r rune) (float64, error, string, error, [5]string, bool) {
	x, err := strconv.ParseFloat(either(numbers, choice, s), 32+int(choice&32))
	text, other := strconv.Unquote(`"` + s + `"`)
	return x, err, text, other, [...]string{
		string(strconv.AppendQuote([]byte("a"), s)), string(strconv.AppendFloat(nil, x, 'g', -1, 64)),
		strconv.QuoteToASCII(s), strconv.QuoteToGraphic(s), strconv.QuoteRune(r),
	}, strconv.CanBackquote(s)
}

// Sorts has ties, and more elements than an insertion sort is used for, so that the order of the steps shows.
func Sorts(seed []uint8, extra uint8) (sorted [7][]int) {
	for i := range sorted {
		for j := range min(len(seed), 4) + int(extra%2)*21 {
			sorted[i] = append(sorted[i], (j*int(extra)+len(seed))*37%101)
		}
	}
	byTens := func(a, b int) int { return cmp.Compare(a/10, b/10) }
	sort.Sort(tens(sorted[0]))
	sort.Stable(tens(sorted[1]))
	sort.Slice(sorted[2], tens(sorted[2]).Less)
	sort.SliceStable(sorted[3], tens(sorted[3]).Less)
	slices.Sort(sorted[4])
	slices.SortFunc(sorted[5], byTens)
	slices.SortStableFunc(sorted[6], byTens)
	return sorted
}

type tens []int

func (s tens) Len() int           { return len(s) }
func (s tens) Less(i, j int) bool { return s[i]/10 < s[j]/10 }
func (s tens) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

func Paths(a, b string, more []string) ([11]string, bool) {
	p := a + "/../" + b + ".x"
	return [...]string{
		path.Clean(p), path.Join(a, b), path.Join(more...), path.Base(p), path.Dir(p), path.Ext(p),
		filepath.Clean(p), filepath.Join(a, "", b), filepath.Base(p), filepath.Dir(p), filepath.Ext(a),
	}, filepath.IsLocal(a)
}

func Encodings(b []byte, s string) [6]string {
	return [...]string{
		hex.EncodeToString(b), base64.StdEncoding.EncodeToString(b), base64.RawURLEncoding.EncodeToString(b),
		url.QueryEscape(s), url.PathEscape(s), regexp.QuoteMeta(s),
	}
}

func Hashes(a, b []byte) (sums [4][]byte, sizes [8]int, short [28]byte, long [48]byte, checks [2]uint32) {
	for i, h := range [...]hash.Hash{md5.New(), sha1.New(), sha256.New(), sha512.New()} {
		h.Write(b)
		h.Reset()
		h.Write(a)
		h.Write(b)
		sums[i], sizes[i], sizes[4+i] = h.Sum([]byte("x")), h.Size(), h.BlockSize()
	}
	return sums, sizes, sha256.Sum224(a), sha512.Sum384(a), [...]uint32{crc32.ChecksumIEEE(a), adler32.Checksum(a)}
}

var patterns = []string{``, `a`, `a|aa`, `(?P<x>a*)(b)?`, `^\w+$`, `\b`, `.`, `(`, "`[", `a**`}

func Compile(s, expr string, choice uint8) (bool, error, bool, int, string) {
	expr = either(patterns, choice, expr)
	matched, err := regexp.MatchString(expr, s)
	again, _ := regexp.Match(expr, []byte(s))
	if re, err := regexp.Compile(expr); err == nil {
		return matched, err, again, re.NumSubexp(), re.String()
	}
	return matched, err, again, 0, ""
}

func MustCompile(choice uint8) (thrown string) {
	defer func() { thrown, _ = recover().(string) }()
	regexp.MustCompile(either(patterns, choice, "a"))
	return ""
}

func Patterns(s, other string, choice uint8, n int8) ([2]bool, [3]string, [3][]string, [2][]int, []byte, int) {
	re := regexp.MustCompile(either(patterns[:7], choice, "b"))
	if s += "aab"[:choice%4]; choice&8 != 0 {
		re.Longest()
	}
	return [...]bool{re.MatchString(s), re.Match([]byte(s))},
		[...]string{re.FindString(s), re.ReplaceAllString(s, other+"$1"), re.ReplaceAllLiteralString(s, "$1")},
		[...][]string{re.FindStringSubmatch(s), re.FindAllString(s, int(n%3)), re.Split(s, int(n%4))},
		[...][]int{re.FindStringIndex(s), re.FindIndex([]byte(s))}, re.Find([]byte(s)), re.SubexpIndex("x") + re.SubexpIndex(other)
}

// product may need two words.
func product(a int64, b uint64) *big.Int {
	if b%2 == 0 {
		return big.NewInt(a)
	}
	return new(big.Int).Mul(new(big.Int).SetInt64(a), new(big.Int).SetUint64(b))
}

func Arithmetic(a, b int64, c uint64) ([9]string, [4]int, [2]bool, int64, uint64) {
	x, y, z := product(a, c), product(b, c/2), new(big.Int)
	return [...]string{
			z.Add(x, y).String(), z.Sub(z, y).String(), z.Neg(z).String(), z.Abs(x).String(), z.Not(x).String(),
			z.And(x, y).String(), z.Or(x, y).String(), z.Xor(x, y).String(), z.SetBytes(z.Set(x).Bytes()).String(),
		},
		[...]int{x.Sign(), x.Cmp(y), x.CmpAbs(y), x.BitLen()}, [...]bool{x.IsInt64(), x.IsUint64()}, x.Int64(), x.Uint64()
}

func Division(a, b int64, c uint64) [6]string {
	x, y, z := product(a, c), big.NewInt(b), new(big.Int)
	q, r := new(big.Int).QuoRem(x, y, new(big.Int))
	return [...]string{z.Quo(x, y).String(), z.Rem(x, y).String(), z.Div(x, y).String(), y.Mod(x, y).String(), q.String(), r.String()}
}

func Powers(a int64, b, m int8, c uint64) [5]string {
	x, y, z := product(a, c), big.NewInt(int64(b%9)), new(big.Int)
	return [...]string{
		z.Exp(x, y, nil).String(), z.Exp(x, y, big.NewInt(int64(m))).String(),
		z.Lsh(x, uint(uint8(b))).String(), z.Rsh(x, uint(b&63)).String(), z.Sqrt(z.Abs(x)).String(),
	}
}

func BigText(s string, choice, base uint8) (string, bool, string) {
	z := big.NewInt(5)
	n, ok := z.SetString(either(numbers, choice, s), bases[base%8])
	return n.String(), ok, z.Text(int(base % 64))
}

var layouts = []string{time.RFC3339Nano, time.RFC1123, time.Kitchen, "-07:00:00 MST"}

func Times(seconds int64, nanoseconds int32, offset int16, layout string, choice uint8) ([4]string, [3]int) {
	t := time.Unix(seconds/4, int64(nanoseconds)).UTC()
	if choice&16 != 0 {
		t = t.In(time.FixedZone("z"+layout, int(offset)))
	}
	layout = either(layouts, choice, layout)
	zone, shift := t.Zone()
	return [...]string{t.Format(layout), string(t.AppendFormat([]byte("a"), layout)), zone, time.Duration(seconds).String()}, [...]int{shift, t.Year(), t.Hour()}
}

var addresses = []string{"1.2.3.4", "::ffff:1.2.3.4", "::1", "fe80::1%eth0", "01.2.3.4", "2001:db8::", "1.2.3"}

func Addresses(s string, choice uint8, raw []byte) (net.IP, net.IP, net.IP, [3]string) {
	ip := net.ParseIP(either(addresses, choice, s))
	return ip, ip.To4(), net.IP(raw).To4(), [...]string{ip.String(), ip.To4().String(), net.IP(raw).String()}
}

func Headers(s string, c byte) [3]string {
	h := http.Header{}
	h.Set("x-a"+s, s)
	return [...]string{http.CanonicalHeaderKey(s), http.CanonicalHeaderKey("aB-" + string([]byte{c * 37}) + "c"), h.Get("X-A" + s)}
}

func Tags(key, text string, kind uint8) (string, bool, string) {
	value, ok := reflect.StructTag(key + `:"` + text + `"`).Lookup(key)
	return value, ok, reflect.Kind(kind % 32).String()
}

var errSought = errors.New("sought")

type coded struct{ code uint8 }

func (coded) Error() string { return "coded" }

type alias struct{ wrapped error }

func (alias) Error() string         { return "alias" }
func (a alias) Unwrap() error       { return a.wrapped }
func (a alias) Is(other error) bool { return a.wrapped == nil && other == errSought }

func (a alias) As(target any) bool {
	c, ok := target.(*coded)
	if ok {
		c.code = 7
	}
	return ok && a.wrapped == nil
}

func Errors(links []uint8) (is, as, asType bool, codes [2]uint8) {
	var err error
	for _, link := range links {
		switch link % 6 {
		case 0:
			err = errSought
		case 1:
			err = coded{link}
		case 2:
			err = errors.Join(errors.New("other"), err)
		default:
			err = alias{err}
		}
	}
	var found coded
	as = errors.As(err, &found)
	typed, asType := errors.AsType[coded](err)
	return errors.Is(err, errSought), as, asType, [...]uint8{found.code, typed.code}
}

var formats = []string{"%d %s %v", "%[2]q", "%T %T %T", "%*d", "%"}

func Formats(format string, choice uint8, n int8, s string, x float32) (string, error) {
	format = either(formats, choice, format)
	return fmt.Sprintf(format, n, s, x), fmt.Errorf(format + "%w")
}

func Joins(words []string) (all string) {
	parts := make([]string, 0, 4)
	for _, word := range words {
		switch len(word) % 4 {
		case 1:
			all += strings.Join(parts, ", ")
			parts = nil
		case 2:
			parts = append(parts, "", word)
		default:
			parts = append(parts, word)
		}
	}
	return all + strings.Join(parts, ", ")
}

func Buffers(a, b string, steps uint8) []byte {
	var buffer bytes.Buffer
	if buffer.WriteString(a); steps&1 != 0 {
		buffer.Reset()
	}
	if steps&2 != 0 {
		buffer.Grow(int(steps & 4))
	}
	fmt.Fprint(&buffer, b)
	return buffer.Bytes()
}

func PlainSorts(words []string, signed []int8, unsigned []uint64) {
	sort.Strings(words)
	slices.Sort(signed)
	slices.Sort(unsigned)
}

func BytesAsText(b, old, new []byte, n int8) [5][]byte {
	return [...][]byte{bytes.ToLower(b), bytes.ToUpper(b), bytes.TrimSpace(b), bytes.Replace(b, old, new, int(n%3)), bytes.ReplaceAll(b, old, nil)}
}

var escaper = strings.NewReplacer("a", "&a;", "b", "")

func Replacers(s, old, new string) (string, string, [3]any) {
	before, after, found := strings.Cut(s, old)
	return escaper.Replace(s), strings.NewReplacer(old, new, "a", old).Replace(s), [...]any{before, after, found}
}

func Dates(year, day int16) int64 {
	return time.Date(int(year), 1, int(day), 0, 0, 0, 0, time.UTC).Unix()
}

func DeepEquals(a, b []string, s, t string) [3]bool {
	return [...]bool{reflect.DeepEqual(a, b), reflect.DeepEqual(a[:0], b), reflect.DeepEqual([...]string{s, "x"}, [...]string{t, "x"})}
}

func Decodings(s string, b, sep []byte) ([4][]byte, [2]error, bool, string) {
	padded, err := base64.StdEncoding.DecodeString(s + "==")
	raw, other := base64.RawURLEncoding.Strict().DecodeString(s)
	before, after, found := bytes.Cut(b, sep)
	return [...][]byte{padded, raw, before, after}, [...]error{err, other}, found, fmt.Sprintf("%#v %T %t", s, s, len(s))
}

func Validity(s string, b []byte) (bool, bool) { return utf8.ValidString(s), utf8.Valid(b) }
