package cases

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"io/fs"
	"math/big"
	"net"
	"net/http"
	"os"
	"reflect"
	"slices"
	"sort"
	"time"
)

type runner struct {
	name string
	laps int
}

func rankOld(rs []runner) { sort.Slice(rs, func(i, j int) bool { return rs[i].laps > rs[j].laps }) }
func rankNew(rs []runner) {
	slices.SortFunc(rs, func(a, b runner) int { return cmp.Compare(b.laps, a.laps) })
}
func rankSlip(rs []runner) {
	slices.SortStableFunc(rs, func(a, b runner) int { return cmp.Compare(b.laps, a.laps) })
}

type byLaps []runner

func (s byLaps) Len() int           { return len(s) }
func (s byLaps) Less(i, j int) bool { return s[i].laps < s[j].laps }
func (s byLaps) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

func orderOld(rs []runner) { sort.Stable(byLaps(rs)) }
func orderNew(rs []runner) {
	sort.SliceStable(rs, func(i, j int) bool { return rs[i].laps < rs[j].laps })
}
func orderSlip(rs []runner) {
	sort.SliceStable(rs, func(i, j int) bool { return rs[i].laps <= rs[j].laps })
}

func ascendOld(xs []int)  { sort.Slice(xs, func(i, j int) bool { return xs[i] < xs[j] }) }
func ascendNew(xs []int)  { sort.Ints(xs) }
func ascendSlip(xs []int) { slices.SortFunc(xs, func(a, b int) int { return a - b }) }

func namesOld(xs []string)  { sort.Sort(sort.StringSlice(xs)) }
func namesNew(xs []string)  { slices.Sort(xs) }
func namesSlip(xs []string) { sort.Sort(sort.Reverse(sort.StringSlice(xs))) }

var bigTwo = big.NewInt(2)

func doubleOld(x *big.Int) *big.Int  { return new(big.Int).Mul(x, bigTwo) }
func doubleNew(x *big.Int) *big.Int  { return new(big.Int).Add(x, x) }
func doubleSlip(x *big.Int) *big.Int { return x.Add(x, x) }

func negativeOld(x *big.Int) bool  { return x.Cmp(big.NewInt(0)) < 0 }
func negativeNew(x *big.Int) bool  { return x.Sign() == -1 }
func negativeSlip(x *big.Int) bool { return x.Sign() != 1 }

func modOld(a int64) int64 {
	x := big.NewInt(a)
	return x.Rem(x, big.NewInt(7)).Int64()
}
func modNew(a int64) int64 { return a % 7 }
func modSlip(a int64) int64 {
	x := big.NewInt(a)
	return x.Mod(x, big.NewInt(7)).Int64()
}

func nextOld(a int64) (string, string) {
	x := big.NewInt(a)
	y := new(big.Int).Set(x)
	return y.Sub(y, bigTwo).String(), x.String()
}
func nextNew(a int64) (string, string) {
	return new(big.Int).Sub(big.NewInt(a), bigTwo).String(), big.NewInt(a).String()
}
func nextSlip(a int64) (string, string) {
	x := big.NewInt(a)
	y := *x
	return y.Sub(&y, bigTwo).String(), x.String()
}

func octetOld(ip net.IP) int {
	if ip.To4() == nil {
		return -1
	}
	return int(ip.To4()[0])
}
func octetNew(ip net.IP) int {
	if four := ip.To4(); len(four) == 4 {
		return int(four[0])
	}
	return -1
}
func octetSlip(ip net.IP) int {
	if ip.To4() == nil {
		return -1
	}
	return int(ip[0])
}

func headerOld(h http.Header) string  { return h.Get("content-type") }
func headerNew(h http.Header) string  { return h.Get("Content-Type") }
func headerSlip(h http.Header) string { return h.Get("Content_Type") + h.Get("content-type") + "." }

func stampOld(t time.Time) string {
	if t.Year() < 2000 {
		return "old " + t.Format(time.DateOnly)
	}
	return t.Format(time.DateOnly)
}
func stampNew(t time.Time) string {
	text := t.Format("2006-01-02")
	if year, _, _ := t.Date(); year < 2000 {
		text = "old " + text
	}
	return text
}
func stampSlip(t time.Time) string { return t.Format("2006-02-01") }

func zoneOld(n int64) int { return time.Unix(n, 0).In(time.FixedZone("z", 3600)).Hour() }
func zoneNew(n int64) int {
	h, _, _ := time.Unix(n, 0).In(time.FixedZone("z", 60*60)).Clock()
	return h
}
func zoneSlip(n int64) int { return time.Unix(n, 0).In(time.FixedZone("z", 7200)).Hour() }

func digestOld(a, b []byte) []byte {
	h := sha256.New()
	h.Write(a)
	h.Write(b)
	return h.Sum(nil)
}
func digestNew(a, b []byte) []byte {
	sum := sha256.Sum256([]byte(string(a) + string(b)))
	return sum[:]
}
func digestSlip(a, b []byte) []byte {
	h := sha256.New()
	h.Write(a)
	return h.Sum(b)
}

var (
	textType  = reflect.TypeOf("")
	errorType = reflect.TypeOf((*error)(nil)).Elem()
)

func isTextOld(x any) bool  { return reflect.TypeOf(x) == textType }
func isTextNew(x any) bool  { return reflect.TypeOf(x) == reflect.TypeFor[string]() }
func isTextSlip(x any) bool { return reflect.TypeOf(x) == reflect.TypeFor[int]() }

func isErrorOld(t reflect.Type) bool { return t.Implements(errorType) }
func isErrorNew(t reflect.Type) bool { return t.Implements(reflect.TypeFor[error]()) }

func blankOld(v reflect.Value) (n int) {
	for i := 0; i < v.NumField(); i++ {
		if v.Field(i).IsZero() {
			n++
		}
	}
	return n
}
func blankNew(v reflect.Value) (n int) {
	for i := range v.NumField() {
		if v.Field(i).IsZero() {
			n++
		}
	}
	return n
}

func missingOld(name string) bool {
	err := error(&fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist})
	return os.IsNotExist(err)
}
func missingNew(name string) bool {
	return errors.Is(&fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}, os.ErrNotExist)
}
func missingSlip(name string) bool {
	return os.IsNotExist(errors.Join(&fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}))
}

func settingOld() string {
	if os.Getenv("A") != "" {
		return os.Getenv("A")
	}
	return os.Getenv("B")
}
func settingNew() string { return cmp.Or(os.Getenv("A"), os.Getenv("B")) }
