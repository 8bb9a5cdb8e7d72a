package paper

import (
	"testing"

	"github.com/pequod-go/pequod/pequodtest"
)

// The paper speaks of unbounded integers, which AssumeNoOverflow stands for here.
func TestTheorems(t *testing.T) {
	forall, equivalent := pequodtest.Forall, pequodtest.Equivalent
	for _, theorem := range []struct {
		name string
		law  pequodtest.Law
		pre  string
	}{
		{"multMultAcc", forall("x, y, a int32", "Arith.mult(x, y)+a == Arith.multAcc(x, y, a)"), ""},
		{"multMultAcc0", forall("x, y int32", "Arith.mult(x, y) == Arith.multAcc(x, y, 0)"), ""},
		{"multL1", forall("x, y int32", "Arith.mult(1+x, y) == y+Arith.mult(x, y)"), "y >= 0"},
		{"multR1", forall("x, y int32", "Arith.mult(x, 1+y) == x+Arith.mult(x, y)"), "y >= 0"},
		{"multDistL", forall("x, y, z int32", "Arith.mult(x+y, z) == Arith.mult(x, z)+Arith.mult(y, z)"), ""},
		{"multDistR", forall("x, y, z int32", "Arith.mult(x, y+z) == Arith.mult(x, y)+Arith.mult(x, z)"), "y >= 0 && z >= 0"},
		{"sumSimple", forall("x int32", "Arith.sum(x) == x+Arith.sum(x-1)"), "x >= 0"},
		{"sumDown", forall("x int32", "Arith.sum(x) == Arith.sumDown(0, x)"), "x >= 0"},
		{"sumUp", forall("x int32", "Arith.sum(x) == Arith.sumUp(0, x)"), "x >= 0"},
		{"sumUpDown", forall("x, y int32", "Arith.sumUp(x, y) == Arith.sumDown(x, y)"), ""},
		{"sumSumAcc", forall("x, a int32", "Arith.sum(x)+a == Arith.sumAcc(x, a)"), ""},
		{"sumSumAcc0", forall("x int32", "Arith.sum(x) == Arith.sumAcc(x, 0)"), ""},
		{"multAssoc", forall("x, y, z int32", "Arith.mult(Arith.mult(x, y), z) == Arith.mult(x, Arith.mult(y, z))"), "x >= 0 && y >= 0 && z >= 0"},
		{"sumMono", forall("x, y int32", "Arith.sum(x) <= Arith.sum(y)"), "x <= y"},
		{"multMono", forall("a, b, c, d int32", "Arith.mult(a, c) <= Arith.mult(b, d)"), "0 <= a && a <= b && 0 <= c && c <= d"},
		{"multComm", forall("x, y int32", "Arith.mult(x, y) == Arith.mult(y, x)"), "x >= 0 && y >= 0"},
		{"plusComm", forall("x, y int32", "Nat.plus(x, y) == Nat.plus(y, x)"), "x >= 0 && y >= 0"},
		{"plusAssoc", forall("x, y, z int32", "Nat.plus(x, Nat.plus(y, z)) == Nat.plus(Nat.plus(x, y), z)"), "x >= 0 && y >= 0 && z >= 0"},
		{"plusNSm", forall("x, y int32", "1+Nat.plus(x, y) == Nat.plus(x, y+1)"), ""},
		{"plusNSm0", forall("x int32", "1+Nat.plus(x, 0) == Nat.plus(x, 1)"), ""},
		{"plusRearrange", forall("n, m, p, q int32", "Nat.plus(Nat.plus(n, m), Nat.plus(p, q)) == Nat.plus(Nat.plus(m, n), Nat.plus(p, q))"), "n >= 0 && m >= 0 && p >= 0 && q >= 0"},
		{"doublePlus", forall("x int32", "Nat.twice(x) == Nat.plus(x, x)"), "x >= 0"},
		{"doubleInjective", forall("x, y int32", "Nat.twice(x) != Nat.twice(y)"), "x >= 0 && y >= 0 && x != y"},
		{"evenbS", forall("x int32", "Nat.even(x+1) == !Nat.even(x)"), "x >= 0"},
		{"beqNatSym", forall("x, y int32", "Nat.same(x, y) == Nat.same(y, x)"), "x >= 0 && y >= 0"},
		{"beqNatTrans", forall("x, y, z int32", "!(Nat.same(x, y) && Nat.same(y, z)) || Nat.same(x, z)"), "x >= 0 && y >= 0 && z >= 0"},
		{"mult0plus", forall("x, y int32", "Arith.mult(Nat.plus(0, x), y) == Arith.mult(x, y)"), "x >= 0 && y >= 0"},
		{"addDigits", equivalent("Puzzles.rootByLoop", "Puzzles.rootByFormula"), "n >= 0"},
		{"trailingZeroes", equivalent("Puzzles.zerosRecursive", "Puzzles.zerosLoop"), "n >= 0"},
		{"climbStairs", equivalent("Puzzles.stairsUp", "Puzzles.stairsDown"), "n >= 0"},
	} {
		t.Run(theorem.name, func(t *testing.T) {
			t.Parallel()
			pequodtest.Holds(t, theorem.law, pequodtest.Spec{Pre: theorem.pre, AssumeNoOverflow: true})
		})
	}
}
