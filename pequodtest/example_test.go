package pequodtest_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pequod-go/pequod/pequodtest"
)

// The examples name these functions, as a test names those of its package.

func isEven(n int) bool { return n%2 == 0 }

func isEvenByBit(n int) bool { return n&1 == 0 }

func isEvenByOne(n int8) bool { return n%2 != 1 }

func byAge(p, q int8) int8 { return p - q }

func zigzag(n int32) uint32 { return uint32(n<<1 ^ n>>31) }

func unzigzag(u uint32) int32 { return int32(u>>1) ^ -int32(u&1) }

// The linter cannot see that strings name them.
var _, _, _, _, _, _ = isEven, isEvenByBit, isEvenByOne, byAge, zigzag, unzigzag

func check(law pequodtest.Law, spec pequodtest.Spec) pequodtest.Result {
	result, err := pequodtest.Check(context.Background(), law, spec)
	if err != nil {
		log.Panic(err)
	}
	return result
}

func ExampleCheck() {
	result, err := pequodtest.Check(context.Background(), pequodtest.Equivalent("isEven", "isEvenByBit"), pequodtest.Spec{})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(result.Verdict)
	// Output: proved
}

func ExampleForall() {
	law := pequodtest.Forall("n int8", "isEvenByOne(n) == isEven(int(n))")
	result := check(law, pequodtest.Spec{})
	fmt.Println(result.Verdict, result.Counterexample.Inputs)
	// Output: refuted [{n -1}]
}

func ExampleSpec() {
	law := pequodtest.Comparator("byAge")
	fmt.Println(check(law, pequodtest.Spec{}).Verdict)
	fmt.Println(check(law, pequodtest.Spec{Pre: "p >= 0 && q >= 0"}).Verdict)
	fmt.Println(check(law, pequodtest.Spec{AssumeNoOverflow: true}).Verdict)
	// Output:
	// refuted
	// proved
	// proved
}

func ExampleRoundTrip() {
	fmt.Println(check(pequodtest.RoundTrip("zigzag", "unzigzag"), pequodtest.Spec{}).Verdict)
	// Output: proved
}

func ExampleInjective() {
	fmt.Println(check(pequodtest.Injective("bits.ReverseBytes16"), pequodtest.Spec{}).Verdict)
	// Output: proved
}
