package cases

var (
	limits   = []int{1, 2}
	weights  = [2]int{1, 2}
	names    = map[int]int{0: 1}
	settings = &point{1, 2}
	mode     = 1
	tally    counter
	scale    = func(n int) int { return n }
	filled   [2]int
	nested   = struct{ rows [][]int }{[][]int{{1}}}
)

type counter struct{ n int }

func (c *counter) add() { c.n++ }

func zero(s []int) { clear(s) }

// These are the ways in which the variables above can change.
func Limits() []int         { return limits }
func ResetWeights()         { zero(weights[:]) }
func Forget()               { delete(names, 0) }
func Settings() any         { return settings }
func Mode() *int            { return &mode }
func Counter() func()       { return tally.add }
func Scale(f func(int) int) { scale = f }
func EachRow(f func([]int)) {
	for _, row := range nested.rows {
		f(row)
	}
}

func init() { filled[1] = 5 }

// a caller can clear the slice that Limits returns: 0 against 1
func leakedSliceA() int { return limits[0] }
func leakedSliceB() int { return 1 }

// after ResetWeights: 0 against 1
func slicedArrayA() int { return weights[0] }
func slicedArrayB() int { return 1 }

// after Forget: 0 against 1
func deletedKeyA() int { return names[0] }
func deletedKeyB() int { return 1 }

// what Settings returns can be changed by reflection: 0 against 1
func boxedGlobalA() int { return settings.x }
func boxedGlobalB() int { return 1 }

// after *Mode() = 0: 0 against 1
func addressTakenA() int { return mode }
func addressTakenB() int { return 1 }

// after Counter()(): 1 against 0
func methodValueA() int { return tally.n }
func methodValueB() int { return 0 }

// after Scale(nil): a panic against 1
func replacedFuncA() int { return scale(1) }
func replacedFuncB() int { return 1 }

// EachRow hands out the row: 0 against 1
func nestedTableA() int { return nested.rows[0][0] }
func nestedTableB() int { return 1 }

// init sets it: 5 against 0
func setByInitA() int { return filled[1] }
func setByInitB() int { return 0 }
