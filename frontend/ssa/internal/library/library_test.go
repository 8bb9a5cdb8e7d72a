package library

import (
	"math/big"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// The contracts state this, and generated text has few of the runes that could break it.
func TestChangingCaseTwiceIsChangingItOnce(t *testing.T) {
	for r := range rune(unicode.MaxRune + 1) {
		lower, upper := unicode.ToLower(r), unicode.ToUpper(r)
		if unicode.ToLower(lower) != lower || unicode.ToUpper(upper) != upper {
			t.Errorf("%U changes again", r)
		}
	}
}

func TestCostlyCallsAreDeclined(t *testing.T) {
	for name, args := range map[string][]ir.Value{
		"math/big.nativePower":     {ir.IntValue(ir.Big, 10), ir.IntValue(ir.Big, 1<<40)},
		"pequod/rt.nativeSortStep": {{}, ir.IntValue(ir.I64, 1000), ir.TextValue(strings.Repeat(".", longestHistory+1))},
		"regexp.nativeMatch":       {ir.TextValue("("), {}, {}, {}},
	} {
		function, ok := pure.Lookup(ResultName(name, 0))
		require.True(t, ok, name)
		_, err := function.Run(args)
		assert.ErrorIs(t, err, ir.ErrTooLarge, name)
	}
}

func TestEachCallGetsItsOwnResult(t *testing.T) {
	function, _ := pure.Lookup(ResultName("math/big.nativePower", 0))
	for _, exponent := range []int64{70, 70, 3} {
		power, err := function.Run([]ir.Value{ir.IntValue(ir.Big, 2), ir.IntValue(ir.Big, exponent)})
		require.NoError(t, err)
		assert.Zero(t, ir.Big.Number(power).Cmp(new(big.Int).Lsh(big.NewInt(1), uint(exponent))))
	}
}
