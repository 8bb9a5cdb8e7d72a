package smt

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/pequod-go/pequod/internal/ir"
)

// Lemmas can speak of every element of an array through three kinds of terms. Each is an Apply whose
// name stands for a function of a position, and whose arguments are what else that function reads.
// So no term has a bound variable, and any rewriting is safe.
const (
	tablePrefix = "\x00table "
	peakPrefix  = "\x00peak "
	totalPrefix = "\x00total "
)

// Table is the array whose element at each position, an I64 variable, is body.
func Table(position, body *ir.Term) *ir.Term {
	name, captured := define(position, body)
	return ir.Apply(tablePrefix+name, ir.ArrayOf(ir.I64, body.Sort), captured...)
}

// Peak is the first position from 0 to last at which score, an integer or a Bool, is greatest.
// It is 0 if last is negative.
func Peak(position, score, last *ir.Term) *ir.Term {
	name, captured := define(position, score)
	return ir.Apply(peakPrefix+name, ir.I64, append(captured, last)...)
}

func isTable(t *ir.Term) bool { return t.Op == ir.OpApply && strings.HasPrefix(t.Name, tablePrefix) }
func isPeak(t *ir.Term) bool  { return t.Op == ir.OpApply && strings.HasPrefix(t.Name, peakPrefix) }
func isTotal(t *ir.Term) bool { return t.Op == ir.OpApply && strings.HasPrefix(t.Name, totalPrefix) }

// IsTabular reports whether t is a table, a peak or a total.
func IsTabular(t *ir.Term) bool { return isTable(t) || isPeak(t) || isTotal(t) }

// bodies maps the name of each function to its body, over [parameter]s. The position is the first.
var bodies sync.Map

const parameterPrefix = "\x00parameter"

func parameter(i int, sort *ir.Sort) *ir.Term { return ir.Var(parameterPrefix+strconv.Itoa(i), sort) }

// define names the function that body is of position and of the largest terms in it that do not depend on position.
func define(position, body *ir.Term) (name string, captured []*ir.Term) {
	varies := map[*ir.Term]bool{}
	for _, t := range ir.Subterms(body) {
		varies[t] = t == position || slices.ContainsFunc(t.Args, func(arg *ir.Term) bool { return varies[arg] })
	}
	general := ir.Rewriter{Replace: func(t *ir.Term) *ir.Term {
		switch {
		case t == position:
			return parameter(0, ir.I64)
		case varies[t] || t.Closed():
			return nil
		}
		captured = append(captured, t)
		return parameter(len(captured), t.Sort)
	}}
	body = general.Term(body)
	return nameOf(body), captured
}

func nameOf(body *ir.Term) string {
	for name := strconv.FormatUint(body.Hash(), 36); ; name += "'" {
		if known, _ := bodies.LoadOrStore(name, body); known == body {
			return name
		}
	}
}

// Body is the function that a tabular term's name stands for. Another process needs it to make sense of the term.
func Body(t *ir.Term) *ir.Term {
	known, _ := bodies.Load(t.Name[strings.LastIndexByte(t.Name, ' ')+1:])
	body, _ := known.(*ir.Term)
	return body
}

// Remember makes a [Body] from another process known under its own name. It refuses one that has other variables than parameters.
func Remember(body *ir.Term) bool {
	if slices.ContainsFunc(ir.Subterms(body), func(t *ir.Term) bool { return t.Op == ir.OpVar && !strings.HasPrefix(t.Name, parameterPrefix) }) {
		return false
	}
	nameOf(body)
	return true
}

// valueAt is the element of a table, the score of a peak or the share of a total, at a position.
func valueAt(t, position *ir.Term) *ir.Term {
	var instance ir.Rewriter
	for i, arg := range append([]*ir.Term{position}, t.Args...) {
		instance.Bind(parameter(i, arg.Sort), arg)
	}
	return instance.Term(Body(t))
}

// defineTable states the elements of a table that is used as a whole.
func (f *formula) defineTable(t *ir.Term) {
	key := ir.Var(boundName, ir.I64)
	here := f.trigger(t, key)
	f.forAll(key, here, same(here, valueAt(t, key)))
}
