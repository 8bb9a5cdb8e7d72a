package value

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// FromModel builds the input nearest to a solver's model of main, whose first
// parameters are the leaves of the Space's. The model gives values to those, to
// the regions, and to the outputs of outside calls. It may be partial and ill formed.
func (s *Space) FromModel(main *ir.Proc, model map[*ir.Term]ir.Value) (Input, error) {
	args := make([]ir.Value, len(main.Params))
	for i, param := range main.Params {
		args[i] = model[param]
	}
	m, leaves := heap{}.with(main.ParamRegions, args)
	// The first pass finds what the pointers and slices reach, so that the second can put those that overlap in one object.
	scout := s.repairer(m)
	if _, err := scout.input(leaves, model); err != nil {
		return Input{}, err
	}
	d := s.repairer(m)
	for hash, sites := range scout.sites {
		d.sites[hash] = joined(sites)
	}
	in, err := d.input(leaves, model)
	if err != nil {
		return Input{}, err
	}
	return in.finished(), nil
}

func (s *Space) repairer(m heap) *decoder {
	d := s.decoder(m)
	d.repair = true
	for _, global := range s.globals {
		home := newHome(global)
		d.addSite(&site{view: view{home.Ref, 0, memory.Width(global.Type), home.Type, false}, old: home})
	}
	return d
}

// newHome is the object of a global, without its content.
func newHome(global ir.Global) *Object {
	const unnumbered = 1 // any ID tells it from a constant
	return &Object{Kind: Cells, Type: flat(global.Type), ID: unnumbered, Name: global.Name, Ref: closedValue(global.Address[0])}
}

func (d *decoder) input(leaves []ir.Value, model map[*ir.Term]ir.Value) (Input, error) {
	var in Input
	in.Args, _ = d.values(d.params, leaves)
	for _, global := range d.globals {
		home, _ := d.locate(view{closedValue(global.Address[0]), 0, memory.Width(global.Type), flat(global.Type), false})
		in.Globals = append(in.Globals, Global{Name: global.Name, Type: global.Type, Home: home})
	}
	for _, callee := range d.callees {
		if replies := d.replies(callee, model); len(replies) > 0 {
			in.Script = append(in.Script, Script{Callee: callee.Name, Name: callee.Signature.Name, Replies: replies})
		}
	}
	return in, d.finish()
}

// replies reads what the calls of callee return. A later call takes the world that an earlier one made, so its term is larger.
func (d *decoder) replies(callee *ir.Proc, model map[*ir.Term]ir.Value) []Reply {
	sizes := map[*ir.Term]int{}
	for t := range model {
		if t.Op == ir.OpOut && t.Args[0].Name == callee.Name && sizes[t.Args[0]] == 0 {
			sizes[t.Args[0]] = len(ir.Subterms(t.Args[0]))
		}
	}
	var replies []Reply
	for _, call := range slices.SortedFunc(maps.Keys(sizes), func(a, b *ir.Term) int {
		return cmp.Or(cmp.Compare(sizes[a], sizes[b]), cmp.Compare(a.Hash(), b.Hash()))
	}) {
		leaves := make([]ir.Value, len(callee.Results))
		for i, out := range callee.Outs(call) {
			leaves[i] = model[out]
		}
		results, _ := d.values(callee.Signature.Results, leaves)
		replies = append(replies, Reply{Results: results})
		if inspectsError(callee.Signature.Name) {
			break
		}
	}
	return replies
}

// joined merges the sites of one base that overlap, and forgets their objects.
func joined(sites []*site) []*site {
	slices.SortStableFunc(sites, func(a, b *site) int { return cmp.Or(cmp.Compare(a.elem.ID, b.elem.ID), cmp.Compare(a.at, b.at)) })
	var kept []*site
	for _, s := range sites {
		s.object = nil
		if len(kept) > 0 {
			last := kept[len(kept)-1]
			if gap := s.at - last.at; last.old == nil && s.old == nil && last.elem.ID == s.elem.ID && gap >= 0 && gap < last.n {
				last.n = max(last.n, gap+s.n)
				continue
			}
		}
		kept = append(kept, s)
	}
	return kept
}

// nearestLength is a length that can be built. Solvers pick huge ones where any would do.
func nearestLength(n int64) int64 {
	const longest, instead = 1 << 17, 8
	if n > longest {
		return instead
	}
	return max(n, 0)
}

func nearestSpare(n int64) int64 {
	const most, instead = 64, 4
	if n > most {
		return instead
	}
	return max(n, 0)
}

// padMap adds entries with made-up keys, up to a size.
func padMap(o *Object, size int) {
	const unlikely = 100
	for n := len(o.Keys); n < size; n++ {
		key := Zero(o.Type.Key)
		if key.Type.Kind == ir.StringType {
			key.Text = "key" + strconv.Itoa(n)
		} else if key.Type.Kind == ir.ScalarType && key.Type.Sort.IsInt() {
			key.Bits = key.Type.Sort.Wrap(uint64(unlikely + n))
		}
		o.Keys, o.Items = append(o.Keys, key), append(o.Items, Zero(o.Type.Elem))
	}
}
