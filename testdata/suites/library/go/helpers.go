package cases

import (
	"errors"
	"fmt"
	"io"
	"io/ioutil"
	"net"
	"strconv"
	"time"
	"unsafe"
)

func require(ok bool, format string, args ...any) error {
	if ok {
		return nil
	}
	return failure("assertion failed: "+format, args...)
}

func failure(format string, args ...any) error { return fmt.Errorf(format, args...) }

func checkOld(id uint64) error { return require(id != 0, "page %d is %s", id, "free") }
func checkNew(id uint64) error {
	if id == 0 {
		return errors.New("assertion failed: page " + strconv.FormatUint(id, 10) + " is free")
	}
	return nil
}
func checkSlip(id uint64) error { return require(id != 0, "page %x is %q", id, "free") }

func renderOld(format string, n int) string {
	if fmt.Sprintf(format, n) == "" {
		return "-"
	}
	return fmt.Sprintf(format, n)
}
func renderNew(format string, n int) string {
	if text := fmt.Sprintf(format, n); text != "" {
		return text
	}
	return "-"
}
func renderSlip(format string, n int) string { return renderNew(format, n+1) }

func castView(b []byte) string  { return *(*string)(unsafe.Pointer(&b)) }
func view(b []byte) string      { return unsafe.String(unsafe.SliceData(b), len(b)) }
func bytesView(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }

func castOld(b []byte) string { return castView(b) }
func castNew(b []byte) string { return view(b) }

func methodOld(b []byte, codes map[string]int) int {
	switch string(b) {
	case "GET":
		return 1
	case "PUT":
		return 2
	}
	return codes[string(b)]
}
func methodNew(b []byte, codes map[string]int) int {
	switch name := view(b); name {
	case "GET":
		return 1
	case "PUT":
		return 2
	default:
		return codes[name]
	}
}

func quoteOld(dst []byte, s string) []byte { return append(dst, s...) }
func quoteNew(dst []byte, s string) []byte { return append(dst, bytesView(s)...) }

func reuseOld(b []byte) bool {
	s := string(b)
	clear(b)
	return s == "a"
}
func reuseSlip(b []byte) bool {
	s := view(b)
	clear(b)
	return s == "a"
}

func sinkOld() io.Writer  { return ioutil.Discard }
func sinkNew() io.Writer  { return io.Discard }
func sinkSlip() io.Writer { return io.MultiWriter() }

func universalOld(t time.Time) time.Time  { return t.In(time.UTC) }
func universalNew(t time.Time) time.Time  { return t.UTC() }
func universalSlip(t time.Time) time.Time { return t.Local() }

func anyAddressOld(ip net.IP) bool  { return ip.Equal(net.IPv4zero) }
func anyAddressNew(ip net.IP) bool  { return ip.Equal(net.IPv4(0, 0, 0, 0)) }
func anyAddressSlip(ip net.IP) bool { return ip.IsUnspecified() }

var errGone = errors.New("gone")

func find(n int) error {
	switch {
	case n < 0:
		return fmt.Errorf("find %d: %w", n, errGone)
	case n == 0:
		return errors.New("zero")
	}
	return nil
}

func goneOld(n int) bool  { return errors.Is(find(n), errGone) }
func goneNew(n int) bool  { return n < 0 }
func goneSlip(n int) bool { return find(n) == errGone }

func tooLargeOld(s string) bool {
	_, err := strconv.Atoi(s)
	return err != nil && err.(*strconv.NumError).Err == strconv.ErrRange
}
func tooLargeNew(s string) bool {
	_, err := strconv.Atoi(s)
	return errors.Is(err, strconv.ErrRange)
}

func culpritOld(s string) string {
	_, err := strconv.Atoi(s)
	if fault, ok := err.(*strconv.NumError); ok {
		return fault.Num
	}
	return ""
}
func culpritNew(s string) string {
	_, err := strconv.Atoi(s)
	var fault *strconv.NumError
	if errors.As(err, &fault) {
		return fault.Num
	}
	return ""
}

func kindOld(err error) string {
	var fault *strconv.NumError
	if errors.As(err, &fault) {
		return fault.Num
	}
	return ""
}
func kindNew(err error) string {
	if fault, ok := errors.AsType[*strconv.NumError](err); ok {
		return fault.Num
	}
	return ""
}
