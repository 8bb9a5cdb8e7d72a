package value

import (
	"fmt"
	"math/big"
	"time"

	"github.com/pequod-go/pequod/internal/ir"
)

// library spells a value of the standard library as a person would make it.
func (s *speller) library(v Value) (string, bool) {
	switch {
	case v.Type.ID == "time.Duration":
		return duration(time.Duration(v.Int()))
	case v.Type.ID == "time.Time" && !isZero(v):
		return s.instant(v), true
	}
	text, ok := s.constructed(v)
	return "*" + text, ok && !isZero(v)
}

// constructed spells a pointer to v, for the types that have a constructor.
func (s *speller) constructed(v Value) (string, bool) {
	if v.Type.Kind != ir.StructType {
		return "", false
	}
	switch v.Type.ID {
	case "math/big.Int":
		n := bigInt(v)
		if !n.IsInt64() {
			return s.remark(fmt.Sprintf("big.Int(%v)", n)), true
		}
		return fmt.Sprintf("big.NewInt(%v)", n), true
	case "regexp.Regexp":
		if fieldOf(&v, "longest").Bool() {
			return "regexp.MustCompilePOSIX(" + quote(fieldOf(&v, "expr").Text) + ")", true
		}
		return "regexp.MustCompile(" + quote(fieldOf(&v, "expr").Text) + ")", true
	case "bytes.Buffer":
		return "bytes.NewBufferString(" + quote(bytesFrom(*fieldOf(&v, "buf"), fieldOf(&v, "off").Int())) + ")", !isZero(v)
	case "strings.Builder":
		if text := bytesFrom(*fieldOf(&v, "buf"), 0); text != "" {
			return s.remark("&strings.Builder{/* " + quote(text) + " */}"), true
		}
	case "time.Location":
		name, offset := zoneOf(v)
		return fmt.Sprintf("time.FixedZone(%s, %d)", quote(name), offset), true
	}
	return "", false
}

func bytesFrom(slice Value, offset int64) string {
	var text []byte
	for i, element := range slice.Elements() {
		if int64(i) >= offset {
			text = append(text, byte(element.Bits))
		}
	}
	return string(text)
}

func bigInt(v Value) *big.Int {
	n := new(big.Int)
	for i, word := range fieldOf(&v, "abs").Elements() {
		n.Or(n, new(big.Int).Lsh(new(big.Int).SetUint64(word.Bits), uint(i*word.Type.Sort.Width)))
	}
	if fieldOf(&v, "neg").Bool() {
		n.Neg(n)
	}
	return n
}

func duration(d time.Duration) (string, bool) {
	for _, unit := range []struct {
		length time.Duration
		name   string
	}{{time.Hour, "Hour"}, {time.Minute, "Minute"}, {time.Second, "Second"}, {time.Millisecond, "Millisecond"}} {
		if d != 0 && d%unit.length == 0 {
			return fmt.Sprintf("%d * time.%s", int64(d/unit.length), unit.name), true
		}
	}
	return "", false
}

func zoneOf(location Value) (name string, offset int) {
	if zones := fieldOf(&location, "zone").Elements(); len(zones) > 0 {
		offset = int(fieldOf(&zones[0], "offset").Int())
	}
	return fieldOf(&location, "name").Text, offset
}

func (s *speller) instant(v Value) string {
	wall, ext := fieldOf(&v, "wall").Bits, fieldOf(&v, "ext").Int()
	seconds, note := secondsOf(&v)+time.Time{}.Unix(), ""
	if wall&hasMonotonic != 0 {
		note = s.remark(fmt.Sprintf(" /* and %d on the monotonic clock */", ext))
	}
	t, zone := time.Unix(seconds, int64(wall&nanosMask)).UTC(), "time.UTC"
	if location := *fieldOf(&v, "loc"); location.Object != nil {
		t = t.In(time.FixedZone(zoneOf(location.Target())))
		zone, _ = s.constructed(location.Target())
	}
	const longestYear = 9999
	if t.Year() < -longestYear || t.Year() > longestYear {
		return fmt.Sprintf("time.Unix(%d, %d).In(%s)%s", seconds, t.Nanosecond(), zone, note)
	}
	return fmt.Sprintf("time.Date(%d, time.%v, %d, %d, %d, %d, %d, %s)%s", t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), zone, note)
}
