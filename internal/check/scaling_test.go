package check_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/sys/gitrev/gittest"
)

// besideUnchanged is a loop edit whose body reaches count unchanged functions.
func besideUnchanged(count int) string {
	var source strings.Builder
	source.WriteString("package m\n\nfunc F(s []int, n int) (sum int) {\n«for i := 0; i < n; i++¦for range n» { sum += step0(s, sum) }\nreturn sum\n}\n")
	for i := range count {
		fmt.Fprintf(&source, "func step%d(s []int, x int) int {\nfor i := range s { s[i] += x * %[1]d }\nif x%%2 == 0 { return step%d(s, x/2) }\nreturn x\n}\n", i, (i+1)%count)
	}
	return source.String()
}

// BenchmarkTenTimesTheUnchangedCode reports the cost of an edit beside 1,000 functions, as a ratio to that beside 100.
func BenchmarkTenTimesTheUnchangedCode(b *testing.B) {
	b.Setenv("PEQUOD_CACHE", "off")
	spent := map[int]time.Duration{}
	for b.Loop() {
		for _, count := range []int{100, 1000} {
			source := besideUnchanged(count)
			repo := gittest.New(b, map[string]string{"go.mod": "module m\n\ngo 1.26\n", "m.go": edit.ReplaceAllString(source, "$1")})
			repo.Write(map[string]string{"m.go": edit.ReplaceAllString(source, "$2")})
			start := time.Now()
			result, err := check.Decide(b.Context(), equivalent("F@HEAD", "F"), check.Options{Dir: repo.Path(".")})
			spent[count] += time.Since(start)
			require.NoError(b, err)
			require.Equal(b, report.Proved, result.Verdict, "%v", result)
		}
	}
	b.ReportMetric(spent[1000].Seconds()/spent[100].Seconds(), "ratio")
}
