package value

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
)

// commonTexts are well formed for the parsers that programs have most often, or lie just past their limits. Chance would not spell them.
var commonTexts = strings.Fields(`0 -1 +1 007 127 128 255 256 32768 65535 65536 2147483647 2147483648 -2147483649 4294967295 4294967296
	9223372036854775807 9223372036854775808 -9223372036854775808 18446744073709551616 1.5 -0.50 .5 1e3 1E-2 0x1f 1_000 NaN Inf true null
	/ /a /a/ /a/b //a /a/../b ./a a.b a.b. a=b a=b&c=d a,b a;b a:b "a" 'a' [1] {"a":1} <a> %2F %zz \. a\\ --a -a a@b.c
	http://a https://u:p@a.b:8/c?d=e#f a:80 [::1]:80 1.2.3.4 1.2.3.0/24 ::1 ::ffff:1.2.3.4 2006-01-02 2006-01-02T15:04:05Z 1h2m v1.2.3`)

// WithExamples is in with examples in place of a few of its strings and byte slices, the arguments' own most likely.
func (in Input) WithExamples(random *rand.Rand, examples []string) Input {
	in = in.clone()
	slots := slices.DeleteFunc(in.graph().slots, func(v *Value) bool {
		return v.Type.Kind != ir.StringType && (v.Type.Kind != ir.SliceType || v.Type.Elem.Kind != ir.ScalarType || v.Type.Elem.Sort != ir.U8)
	})
	for i, v := range slots {
		if random.IntN(2*i+3) > 1 {
			continue
		}
		text := examples[random.IntN(len(examples))]
		if v.Type.Kind == ir.StringType {
			v.Text = text
			continue
		}
		array := &Object{Kind: Cells, Type: v.Type.Elem, Items: zeros(v.Type.Elem, len(text))}
		for j := range len(text) {
			array.Items[j].Bits = uint64(text[j])
		}
		*v = Value{Type: v.Type, Object: array, Path: []int{0}, Len: len(text), Cap: len(text)}
	}
	return in.finished()
}
