package cases

import (
	"context"
	"fmt"
	"math/big"
	"net/http"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
)

func spreadOld(jobs []int, work func(int)) {
	var wg sync.WaitGroup
	for _, job := range jobs {
		wg.Add(1)
		go func() {
			defer wg.Done()
			work(job)
		}()
	}
	wg.Wait()
}
func spreadNew(jobs []int, work func(int)) {
	var wg sync.WaitGroup
	for _, job := range jobs {
		wg.Go(func() { work(job) })
	}
	wg.Wait()
}

func requestOld(url string) (*http.Request, error) { return http.NewRequest("GET", url, nil) }
func requestNew(url string) (*http.Request, error) {
	return http.NewRequestWithContext(context.Background(), http.MethodGet, url, nil)
}

func pointerOld(t reflect.Type) reflect.Type { return reflect.PtrTo(t) }
func pointerNew(t reflect.Type) reflect.Type { return reflect.PointerTo(t) }

func sameOld(a, b []string) bool  { return reflect.DeepEqual(a, b) }
func sameNew(a, b []string) bool  { return (a == nil) == (b == nil) && slices.Equal(a, b) }
func sameSlip(a, b []string) bool { return slices.Equal(a, b) }

func breakOld(s string) bool  { return strings.Contains(s, "\r") || strings.Contains(s, "\n") }
func breakNew(s string) bool  { return strings.ContainsAny(s, "\r\n") }
func breakSlip(s string) bool { return strings.Contains(s, "\r\n") }

func digitsOld(n int64) string  { return big.NewInt(n).String() }
func digitsNew(n int64) string  { return strconv.FormatInt(n, 10) }
func digitsSlip(n int64) string { return strconv.FormatUint(uint64(n), 10) }

func spreadSlip(jobs []int, work func(int)) {
	var wg sync.WaitGroup
	for i := range jobs {
		wg.Go(func() { work(i) })
	}
	wg.Wait()
}

func schemesOld(list string) (n int) {
	sources := strings.Split(list, ",")
	n = 1
	for _, source := range sources {
		n += len(strings.Split(source, ":"))
	}
	return n
}
func schemesNew(list string) (n int) {
	sources := strings.SplitSeq(list, ",")
	n = 1
	for source := range sources {
		n += len(strings.Split(source, ":"))
	}
	return n
}

// The iterator of SplitSeq can be used only once.
func passesOld(list string) (n int) {
	parts := strings.Split(list, ",")
	for range 2 {
		for range parts {
			n++
		}
	}
	return n
}
func passesSlip(list string) (n int) {
	parts := strings.SplitSeq(list, ",")
	for range 2 {
		for range parts {
			n++
		}
	}
	return n
}

func complaintOld(x any, a, b string) string {
	second := fmt.Sprintf("%#v", b)
	return fmt.Sprintf("%#v %v %s", a, x, second)
}
func complaintNew(x any, a, b string) string {
	return fmt.Sprintf("%#v %v ", a, x) + fmt.Sprintf("%#v", b)
}

func copyOld(x *big.Int) *big.Int { return big.NewInt(0).Set(x) }
func copyNew(x *big.Int) *big.Int { return new(big.Int).Set(x) }
