package text

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/pequod-go/pequod/internal/ir"
)

func sortNode(sort *ir.Sort) node { return word(sort.String()) }

func (n node) sort() *ir.Sort {
	sort, rest := parseSort(n.as(wordNode), 0)
	if sort == nil || rest != "" {
		n.failf("%.40q is not a sort", n.text)
	}
	return sort
}

// parseSort returns nil unless text starts with a sort.
func parseSort(text string, depth int) (sort *ir.Sort, rest string) {
	part := func(end string) (inner *ir.Sort) {
		var closed bool
		if depth < MaxNesting {
			inner, text = parseSort(text, depth+1)
		}
		if text, closed = strings.CutPrefix(text, end); !closed {
			return nil
		}
		return inner
	}
	var found bool
	if text, found = strings.CutPrefix(text, "seq<"); found {
		if elem := part(">"); elem != nil {
			return ir.SeqOf(elem), text
		}
		return nil, ""
	}
	if text, found = strings.CutPrefix(text, "array<"); found {
		if key, elem := part(","), part(">"); key != nil && elem != nil {
			return ir.ArrayOf(key, elem), text
		}
		return nil, ""
	}
	for _, basic := range ir.BasicSorts() {
		if rest, found := strings.CutPrefix(text, basic.String()); found {
			return basic, rest
		}
	}
	return nil, ""
}

func isNumber(sort *ir.Sort) bool { return sort.IsInt() || sort.IsFloat() || sort == ir.Big }

func literalNode(t *ir.Term) node {
	sort, v := t.Sort, t.Value
	switch {
	case sort == ir.Bool:
		return scalarNode(sort, v)
	case sort == ir.Ref:
		return word("nil")
	case isNumber(sort):
		return word(scalarNode(sort, v).text + ":" + sort.String())
	case sort == ir.SeqOf(ir.U8):
		return quoted(v.Text())
	case sort == ir.SeqOf(ir.U16):
		if text := decodeUTF16(v); encodeUTF16(text).Equal(v) {
			return list("utf16", quoted(text))
		}
	}
	literal := list("const", sortNode(sort))
	for _, elem := range v.Seq() {
		literal.items = append(literal.items, scalarNode(sort.Elem, elem))
	}
	var keys []ir.Value
	for key := range v.Entries() {
		keys = append(keys, key)
	}
	slices.SortFunc(keys, func(a, b ir.Value) int { return cmp.Compare(a.Int(), b.Int()) })
	for _, key := range keys {
		literal.items = append(literal.items, word(scalarNode(sort.Key, key).text+"="+scalarNode(sort.Elem, v.Select(key)).text))
	}
	return literal
}

func scalarNode(sort *ir.Sort, v ir.Value) node {
	switch {
	case sort == ir.Bool:
		return word(strconv.FormatBool(v.Bool()))
	case sort.IsFloat():
		return word(strconv.FormatFloat(v.Float(), 'g', -1, sort.Width))
	}
	return word(sort.Number(v).String())
}

func (n node) scalar(sort *ir.Sort, text string) (v ir.Value) {
	var err error
	switch {
	case sort == ir.Bool:
		var b bool
		b, err = strconv.ParseBool(text)
		v = ir.BoolValue(b)
	case sort.IsFloat():
		var f float64
		f, err = strconv.ParseFloat(text, sort.Width)
		v = ir.FloatValue(sort, f)
	case sort.Signed:
		var i int64
		i, err = strconv.ParseInt(text, 10, cmp.Or(sort.Width, 64))
		v = ir.IntValue(sort, i)
	default:
		v.Bits, err = strconv.ParseUint(text, 10, sort.Width)
	}
	if err != nil || sort != ir.Bool && !isNumber(sort) {
		n.failf("%.40q is not a literal of %v", text, sort)
	}
	return v
}

// composite reads (const SORT ELEMENT...).
func (n node) composite() *ir.Term {
	sort := n.next().sort()
	var table ir.Value
	var elems []ir.Value
	for _, item := range n.items {
		key, elem, paired := strings.Cut(item.as(wordNode), "=")
		switch {
		case sort.Kind == ir.SeqSort:
			elems = append(elems, item.scalar(sort.Elem, item.text))
		case sort.Kind == ir.ArraySort && paired:
			table = table.Store(item.scalar(sort.Key, key), item.scalar(sort.Elem, elem))
		default:
			item.failf("%.40q is not an element of %v", item.text, sort)
		}
	}
	if elems != nil {
		return ir.Const(sort, ir.SeqValue(elems))
	}
	return ir.Const(sort, table)
}

func decodeUTF16(v ir.Value) string {
	var units []uint16
	for _, unit := range v.Seq() {
		units = append(units, uint16(unit.Bits))
	}
	return string(utf16.Decode(units))
}

func encodeUTF16(text string) ir.Value {
	var units []ir.Value
	for _, unit := range utf16.Encode([]rune(text)) {
		units = append(units, ir.Value{Bits: uint64(unit)})
	}
	return ir.SeqValue(units)
}
