package cases

import (
	"bytes"
	"net"
	"os"
	"reflect"
	"sort"
	"strings"
	"sync/atomic"
)

func lengthOld(v reflect.Value, xs *[]int) int {
	n := v.Len()
	*xs = nil
	return n
}
func lengthSlip(v reflect.Value, xs *[]int) int {
	*xs = nil
	return v.Len()
}

func fieldsOld(v reflect.Value) bool  { return v.NumField() >= 0 || true }
func fieldsSlip(v reflect.Value) bool { return true }

func localOld() int64 {
	n := 1
	v := reflect.ValueOf(&n).Elem()
	n = 2
	return v.Int()
}
func localSlip() int64 {
	n := 1
	v := reflect.ValueOf(&n).Elem()
	n = 3
	return v.Int()
}

func homeOld() string {
	os.Setenv("HOME", "/")
	return os.Getenv("HOME")
}
func homeSlip() string {
	home := os.Getenv("HOME")
	os.Setenv("HOME", "/")
	return home
}

func twiceOld(s string) ([]string, []string) { return strings.Fields(s), strings.Fields(s) }
func twiceSlip(s string) ([]string, []string) {
	words := strings.Fields(s)
	return words, words
}

func staleOld(b []byte) int {
	i := bytes.IndexByte(b, 0)
	clear(b)
	return i
}
func staleSlip(b []byte) int {
	clear(b)
	return bytes.IndexByte(b, 0)
}

func firstOld(xs []string) string {
	sort.Strings(xs)
	return strings.Join(xs, "")
}
func firstSlip(xs []string) string {
	text := strings.Join(xs, "")
	sort.Strings(xs)
	return text
}

type counters struct{ hits, misses atomic.Int64 }

func hitOld(c *counters) int64  { return c.hits.Add(1) }
func hitSlip(c *counters) int64 { return c.misses.Add(1) }

func setBroadcast(ip net.IP) { net.IPv4bcast = ip }

func broadcastOld(ip net.IP) bool  { return ip.Equal(net.IPv4(255, 255, 255, 255)) }
func broadcastSlip(ip net.IP) bool { return ip.Equal(net.IPv4bcast) }

func renamedOld(words []string) string {
	var parts []string
	for _, word := range words {
		parts = append(parts, word)
	}
	return strings.Join(parts, ",")
}
func renamedSlip(words []string) string {
	var parts []string
	for _, word := range words {
		parts = append(parts, word)
		parts[0] = word
	}
	return strings.Join(parts, ",")
}
