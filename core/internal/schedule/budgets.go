package schedule

import (
	"math"
	"time"

	"github.com/pequod-go/pequod/core/internal/kernel/smt"
)

// Turns are measured in the solver's work, so that the machine's load does not change who gets one. A million is about a second.
const (
	regionsWork      smt.Work = 4_000_000 // for aligning the sides, if that comes before anything else
	smallRegionsWork smt.Work = 600_000   // if it does not, in the first pass
	openingWork      smt.Work = 700_000   // for the cheap strategies together
	vacuityWork      smt.Work = 700_000   // for each strategy that tries to prove false
	tentativeWork    smt.Work = 1_000_000 // for all the other strategies, if the question is tentative
	lastHopeWork     smt.Work = 5_000_000 // likewise, if it is large and its regions do not line up
	anyWork          smt.Work = math.MaxInt64
)

// workPerTerm is what a strategy's turn is charged besides, for the size of the question.
const workPerTerm smt.Work = 30

// passes gives the work that each strategy may do in each pass. One that is cut short goes on in the next.
var passes = []smt.Work{2_500_000, 12_000_000, anyWork}

// A turn also ends after one of so many shares of the time that is left.
const (
	regionsShares time.Duration = 2
	openingShares time.Duration = 8
	passShares    time.Duration = 3 // in all passes but the last
	solveShares   time.Duration = 4
)

// beforeRegions is how many of the strategies that are not cheap go before the regions of a small question.
const beforeRegions = 3

// largeQuestion is the number of terms from which a proof about the whole of both sides seldom succeeds.
const largeQuestion = 3000

// A stage of the hunt for a counterexample samples for a round, and then solves the program unrolled to a depth. Either may be 0, for none.
type stage struct {
	round  int
	depth  int
	effort smt.Effort
	work   smt.Work // if there are loops: a shallow unrolling that is hard is seldom worth the wait
}

var stages = []stage{
	{1, 1, smt.Quick, 400_000}, {2, 2, smt.Quick, 1_500_000}, {3, 4, smt.Normal, 8_000_000},
	{4, 10, smt.Normal, anyWork}, {5, 40, smt.Normal, anyWork}, {6, 6, smt.Thorough, anyWork},
}

// largeStages are for a large question, whose unrolling takes as long as thousands of runs.
var largeStages = []stage{{round: 2}, {round: 3}, {4, 1, smt.Quick, 400_000}}

// samplingStages run beside the regions of a large question.
var samplingStages = []stage{{round: 1}, {round: 2}, {round: 3}, {round: 4}}

// A tentative question gets tentativeCheck before any strategy but regions, and tentativeStages beside the later ones.
var (
	tentativeCheck  = []stage{{0, 2, smt.Quick, 500_000}}
	tentativeStages = []stage{{round: 1}}
)

// lastUsefulRound ends a hunt once the claim is known to fail for some behaviour of outside code: longer runs are no likelier to hit on it.
const lastUsefulRound = 3

// aimWork is for solving for the place where the sides part.
const aimWork smt.Work = 1_000_000
