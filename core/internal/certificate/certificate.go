// Package certificate writes a proof down, and reads it back. It need not be trusted: whatever it reads goes to the checker.
package certificate

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/pequod-go/pequod/core/internal/kernel/proof"
	"github.com/pequod-go/pequod/core/internal/search"
	"github.com/pequod-go/pequod/internal/ir"
)

// Stored is a certificate with what a report says about it.
type Stored struct {
	proof.Certificate
	Strategy string
	Told     []search.Lemma
}

// A file is the stored certificate with its terms left out, and then those terms in the order of [Stored.mapped].
type file struct {
	Stored Stored
	Uses   []int // an index into Table, or -1 for none
	Table  table
}

// Encode gives the bytes of a certificate.
func Encode(stored Stored) ([]byte, error) {
	var f file
	w := writer{index: map[*ir.Term]int{nil: -1}}
	f.Stored = stored.mapped(func(t *ir.Term) *ir.Term {
		f.Uses = append(f.Uses, w.term(t))
		return nil
	})
	f.Table = w.table()
	return json.Marshal(f)
}

// Decode reads what Encode wrote.
func Decode(data []byte) (stored Stored, err error) {
	defer func() { // an index out of range, or operands that do not fit
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the certificate is damaged: %v", cause)
		}
	}()
	var f file
	if err := json.Unmarshal(data, &f); err != nil {
		return Stored{}, fmt.Errorf("the certificate is damaged: %w", err)
	}
	terms, err := f.Table.terms()
	if err != nil {
		return Stored{}, fmt.Errorf("the certificate is damaged: %w", err)
	}
	stored = f.Stored.mapped(func(*ir.Term) *ir.Term {
		index := f.Uses[0]
		if f.Uses = f.Uses[1:]; index < 0 {
			return nil
		}
		return terms[index]
	})
	if len(f.Uses) > 0 {
		return Stored{}, errors.New("the certificate is damaged: it has terms to spare")
	}
	return stored, nil
}

// mapped copies s with each of its terms replaced, always in the same order.
func (s Stored) mapped(replace func(*ir.Term) *ir.Term) Stored {
	terms := func(ts []*ir.Term) []*ir.Term { return each(ts, replace) }
	cut := func(c proof.Cut) proof.Cut {
		c.From, c.Given, c.Show, c.Opaque = terms(c.From), replace(c.Given), terms(c.Show), terms(c.Opaque)
		return c
	}
	lemma := func(l proof.Lemma) proof.Lemma {
		l.Calls, l.Pre, l.Post, l.Define, l.Cuts = terms(l.Calls), terms(l.Pre), terms(l.Post), terms(l.Define), each(l.Cuts, cut)
		return l
	}
	s.Lemmas = each(s.Lemmas, lemma)
	s.Moves = each(s.Moves, func(m proof.Move) proof.Move {
		m.Cond, m.Terms, m.Variables, m.Cut = replace(m.Cond), terms(m.Terms), terms(m.Variables), cut(m.Cut)
		return m
	})
	s.Told = each(s.Told, func(l search.Lemma) search.Lemma {
		l.Lemma = lemma(proof.Lemma{Calls: l.Calls, Pre: l.Pre, Post: l.Post})
		return l
	})
	return s
}

func each[T any](items []T, change func(T) T) []T {
	var changed []T
	for _, item := range items {
		changed = append(changed, change(item))
	}
	return changed
}
