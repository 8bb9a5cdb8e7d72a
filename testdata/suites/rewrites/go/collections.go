package cases

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sort"
	"strings"
)

func cloneA(s []int) []int {
	out := make([]int, len(s))
	for i, v := range s {
		out[i] = v
	}
	return out
}

func cloneB(s []int) []int {
	out := make([]int, len(s))
	copy(out, s)
	return out
}

func boundsA(s []int) (lo, hi int) {
	for _, v := range s {
		lo = min(lo, v)
	}
	for _, v := range s {
		hi = max(hi, v)
	}
	return
}

func boundsB(s []int) (lo, hi int) {
	for i := 0; i < len(s); i++ {
		if s[i] < lo {
			lo = s[i]
		} else if s[i] > hi {
			hi = s[i]
		}
	}
	return
}

func totalA(s []int) (t int) {
	for _, v := range s {
		t += v
	}
	return
}

func totalB(s []int) (t int) {
	for i := len(s) - 1; i >= 0; i-- {
		t += s[i]
	}
	return
}

func risingA(s []int) bool {
	for i := 1; i < len(s); i++ {
		if s[i] < s[i-1] {
			return false
		}
	}
	return true
}

func risingB(s []int) bool {
	if len(s) == 0 {
		return true
	}
	prev := s[0]
	for _, v := range s[1:] {
		if prev > v {
			return false
		}
		prev = v
	}
	return true
}

func peakA(s []int) int {
	best := 0
	for i := range s {
		if s[i] > s[best] {
			best = i
		}
	}
	return best
}

func peakB(s []int) int {
	if len(s) == 0 {
		return 0
	}
	best, top := 0, s[0]
	for i, v := range s {
		if v > top {
			best, top = i, v
		}
	}
	return best
}

type user struct {
	name   string
	age    int
	active bool
}

func namesA(us []user) []string {
	var out []string
	for _, u := range us {
		if u.active {
			out = append(out, u.name)
		}
	}
	return out
}

func namesB(us []user) (out []string) {
	for i := range us {
		if !us[i].active {
			continue
		}
		out = append(out, us[i].name)
	}
	return
}

func adultsA(us []user) []user {
	out := []user{}
	for _, u := range us {
		if u.age >= 18 {
			out = append(out, u)
		}
	}
	return out
}

func adultsB(us []user) []user {
	out := make([]user, 0, len(us))
	for _, u := range us {
		if u.age > 17 {
			out = append(out, u)
		}
	}
	return out
}

func findA(us []*user, name string) *user {
	for _, u := range us {
		if u.name == name {
			return u
		}
	}
	return nil
}

func findB(us []*user, name string) *user {
	if i := slices.IndexFunc(us, func(u *user) bool { return u.name == name }); i >= 0 {
		return us[i]
	}
	return nil
}

func joinA(parts []string) string {
	s := ""
	for i, p := range parts {
		if i > 0 {
			s += ","
		}
		s += p
	}
	return s
}

func joinB(parts []string) string {
	var b strings.Builder
	for i, p := range parts {
		if i != 0 {
			b.WriteByte(',')
		}
		b.WriteString(p)
	}
	return b.String()
}

func joinC(parts []string) string { return strings.Join(parts, ",") }

func upperA(s string) string {
	b := []byte(s)
	for i, c := range b {
		if 'a' <= c && c <= 'z' {
			b[i] = c - 32
		}
	}
	return string(b)
}

func upperB(s string) string {
	var b strings.Builder
	for i := 0; i < len(s); i++ {
		c := s[i]
		if c-'a' < 26 {
			c -= 'a' - 'A'
		}
		b.WriteByte(c)
	}
	return b.String()
}

func linesA(b []byte) (n int) {
	for _, c := range b {
		if c == '\n' {
			n++
		}
	}
	return
}

func linesB(b []byte) int { return bytes.Count(b, []byte{'\n'}) }

func slashesA(s string) string {
	for len(s) > 0 && s[len(s)-1] == '/' {
		s = s[:len(s)-1]
	}
	return s
}

func slashesB(s string) string { return strings.TrimRight(s, "/") }

func prefixA(s, p string) bool {
	if len(p) > len(s) {
		return false
	}
	for i := range len(p) {
		if s[i] != p[i] {
			return false
		}
	}
	return true
}

func prefixB(s, p string) bool { return strings.HasPrefix(s, p) }

func mirroredA(s string) bool {
	for i, j := 0, len(s)-1; i < j; i, j = i+1, j-1 {
		if s[i] != s[j] {
			return false
		}
	}
	return true
}

func mirroredB(s string) bool {
	if len(s) < 2 {
		return true
	}
	return s[0] == s[len(s)-1] && mirroredB(s[1:len(s)-1])
}

func mergeA(dst, src map[string]int) {
	for k, v := range src {
		dst[k] = v
	}
}

func mergeB(dst, src map[string]int) { maps.Copy(dst, src) }

func countsA(ws []string) map[string]int {
	m := map[string]int{}
	for _, w := range ws {
		if _, ok := m[w]; ok {
			m[w] = m[w] + 1
		} else {
			m[w] = 1
		}
	}
	return m
}

func countsB(ws []string) map[string]int {
	m := make(map[string]int, len(ws))
	for i := range ws {
		m[ws[i]]++
	}
	return m
}

func searchA(s []int, x int) int {
	lo, hi := 0, len(s)
	for lo < hi {
		if mid := (lo + hi) / 2; s[mid] < x {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

func searchB(s []int, x int) int { return sort.SearchInts(s, x) }

func removeA(s []int, i int) []int {
	for j := i; j < len(s)-1; j++ {
		s[j] = s[j+1]
	}
	return s[:len(s)-1]
}

func removeB(s []int, i int) []int { return append(s[:i], s[i+1:]...) }

func insertionA(s []int) {
	for i := 1; i < len(s); i++ {
		for j := i; j > 0 && s[j] < s[j-1]; j-- {
			s[j], s[j-1] = s[j-1], s[j]
		}
	}
}

func insertionB(s []int) {
	for i := range s {
		j := i
		for j > 0 {
			if s[j-1] <= s[j] {
				break
			}
			s[j-1], s[j] = s[j], s[j-1]
			j--
		}
	}
}

type meter struct{ sum, count int }

func (m *meter) addA(vs []int32) {
	for _, v := range vs {
		m.sum += int(v)
		m.count++
	}
}

func (m *meter) addB(vs []int32) {
	sum := m.sum
	for _, v := range vs {
		sum += int(v)
	}
	m.sum, m.count = sum, m.count+len(vs)
}

type tree struct {
	left, right *tree
	value       int
}

func heightA(t *tree) int {
	if t == nil {
		return 0
	}
	l, r := heightA(t.left), heightA(t.right)
	if l > r {
		return l + 1
	}
	return r + 1
}

func heightB(t *tree) int {
	if t != nil {
		return 1 + max(heightB(t.right), heightB(t.left))
	}
	return 0
}

func weightA(t *tree) int {
	if t == nil {
		return 0
	}
	return weightA(t.left) + t.value + weightA(t.right)
}

func weightB(t *tree) (w int) {
	for ; t != nil; t = t.right {
		w += t.value + weightB(t.left)
	}
	return
}

var errNegative = errors.New("negative")

func parseA(s string) (int, error) {
	n := 0
	for i := 0; i < len(s); i++ {
		if s[i] < '0' || s[i] > '9' {
			return 0, fmt.Errorf("bad digit at %d", i)
		}
		n = n*10 + int(s[i]-'0')
	}
	if n < 0 {
		return 0, errNegative
	}
	return n, nil
}

func parseB(s string) (n int, err error) {
	for i, c := range []byte(s) {
		d := c - '0'
		if d > 9 {
			return 0, fmt.Errorf("bad digit at %d", i)
		}
		n = 10*n + int(d)
	}
	if n >= 0 {
		return n, nil
	}
	return 0, errNegative
}

func reversedA(s []int) []int {
	out := make([]int, len(s))
	for i := range s {
		out[i] = s[len(s)-1-i]
	}
	return out
}

func reversedB(s []int) []int {
	out := make([]int, 0, len(s))
	for i := len(s) - 1; i >= 0; i-- {
		out = append(out, s[i])
	}
	return out
}

func absAll(s []int8) (t int) {
	for _, v := range s {
		t += max(int(v), -int(v))
	}
	return
}

func indexOf(s []int, x int) int {
	for i, v := range s {
		if v == x {
			return i
		}
	}
	return -1
}

func trimZeros(s string) string {
	for len(s) > 0 && s[0] == '0' {
		s = s[1:]
	}
	return s
}
