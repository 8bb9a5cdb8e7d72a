package library

import (
	"encoding/base64"
	"errors"
	"net/netip"
	"reflect"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// These give library functions signatures that natives can have.

// What strconv found wrong. Its contracts have the same numbers.
const (
	noFault = iota
	syntaxFault
	rangeFault
	argumentFault
)

func faultOf(err error) int {
	switch {
	case err == nil:
		return noFault
	case errors.Is(err, strconv.ErrSyntax):
		return syntaxFault
	case errors.Is(err, strconv.ErrRange):
		return rangeFault
	}
	return argumentFault
}

func parseInt(s string, base, bits int) (n int64, fault int) {
	n, err := strconv.ParseInt(s, base, bits)
	return n, faultOf(err)
}

func parseUint(s string, base, bits int) (n uint64, fault int) {
	n, err := strconv.ParseUint(s, base, bits)
	return n, faultOf(err)
}

func parseFloat(s string, bits int) (x float64, fault int) {
	x, err := strconv.ParseFloat(s, bits)
	return x, faultOf(err)
}

func unquote(s string) (text string, ok bool) {
	text, err := strconv.Unquote(s)
	return text, err == nil
}

func replacePairs(pairs []string, _ uint64, s string) string {
	return strings.NewReplacer(pairs...).Replace(s)
}

func leadingSpace(s string) int { return len(s) - len(strings.TrimLeftFunc(s, unicode.IsSpace)) }

func encodeBase64(alphabet string, padding rune, data []byte) string {
	return base64.NewEncoding(alphabet).WithPadding(padding).EncodeToString(data)
}

func decodeBase64(alphabet string, padding rune, strict bool, s string) (data []byte, corruptAt int64) {
	encoding := base64.NewEncoding(alphabet).WithPadding(padding)
	if strict {
		encoding = encoding.Strict()
	}
	data, err := encoding.DecodeString(s)
	if at, ok := errors.AsType[base64.CorruptInputError](err); ok {
		return data, int64(at)
	}
	return data, -1
}

func formatTime(seconds int64, nanoseconds int32, zone string, offset int, layout string) string {
	return time.Unix(seconds, int64(nanoseconds)).In(time.FixedZone(zone, offset)).Format(layout)
}

func lookUpTag(tag, key string) (value string, ok bool) { return reflect.StructTag(tag).Lookup(key) }

func kindName(kind uint) string { return reflect.Kind(kind).String() }

// Importing package net would link the C resolver into every test binary. So the rest do its work without it.

// parseIP is net.ParseIP.
func parseIP(s string) (ip [16]byte, ok bool) {
	address, err := netip.ParseAddr(s)
	if err != nil || address.Zone() != "" {
		return ip, false
	}
	return address.As16(), true
}

// formatIP is net.IP.String, for 4 or 16 bytes.
func formatIP(ip []byte) string {
	address, _ := netip.AddrFromSlice(ip)
	return address.Unmap().String()
}

// canonicalHeaderKey is textproto.CanonicalMIMEHeaderKey.
func canonicalHeaderKey(key string) string {
	if strings.ContainsFunc(key, func(r rune) bool { return r <= ' ' || r > '~' || strings.ContainsRune(`"(),/:;<=>?@[\]{}`, r) }) {
		return key
	}
	words := strings.Split(strings.ToLower(key), "-")
	for i, word := range words {
		if word != "" {
			words[i] = strings.ToUpper(word[:1]) + word[1:]
		}
	}
	return strings.Join(words, "-")
}
