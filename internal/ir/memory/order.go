package memory

import "github.com/pequod-go/pequod/internal/ir"

// openOrders is a digest of the statements whose outcome has depended on an order of evaluation that Go leaves open.
// It is compared like the caller's memory, so that two runs are alike only if they have the same ones.
var openOrders = ir.NewRegion(ir.Region{Name: "open orders", Sort: ir.I64})

// GuessedOrders counts those of them for which it is not known what order the compiler takes. Nothing is proved of a single such run.
var GuessedOrders = ir.NewRegion(ir.Region{Name: "guessed orders", Sort: ir.I64, Private: true})

// OpenOrder begins the name of the function by which a run guesses at such an order.
const OpenOrder = "an order of evaluation that Go leaves open"

// MarkOpenOrder notes a statement of some form whose outcome depends on the order. Known says that the run takes the compiler's.
func (m *Memory) MarkOpenOrder(form string, known bool) {
	m.State = ir.Write(openOrders, m.State, ir.Apply(OpenOrder+", in reading a "+form, ir.I64, ir.Read(openOrders, m.State)))
	if !known {
		m.State = ir.Write(GuessedOrders, m.State, ir.Add(ir.Read(GuessedOrders, m.State), number(1)))
	}
}
