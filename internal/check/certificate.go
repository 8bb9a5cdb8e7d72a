package check

import (
	"context"
	"fmt"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/ir/text"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/sys/cache"
	"github.com/pequod-go/pequod/internal/sys/env"
	"github.com/pequod-go/pequod/internal/sys/phase"
)

// A shelf is the place in the cache for the certificate of one clause.
type shelf struct {
	cache *cache.Cache
	key   cache.Key
}

// shelf is keyed by everything that the verdict depends on. The spec is part of the linked program.
func (c *clause) shelf() shelf {
	s := shelf{cache: cache.Open()}
	if s.cache != nil {
		settings := fmt.Sprint(c.law.Kind, c.options.SameMapOrder, c.options.Exact, c.trial.Question().Sides, env.Search.Get())
		s.key = cache.KeyOf(string(text.Print(c.trial.Linked)), settings)
	}
	return s
}

// recall has the checker go over a stored certificate. It returns nil if there is none that it accepts.
func (c *clause) recall(ctx context.Context, s shelf) *report.Result {
	encoded, found := s.cache.Get(s.key)
	if !found {
		return nil
	}
	defer phase.Start(ctx, phase.Prove)()
	answer, err := core.Check(ctx, c.trial.Question(), encoded)
	if err != nil {
		return nil
	}
	result := c.proved(c.proofOf(answer))
	result.Proof.Cached, result.Phases.Strategy = true, "cache"
	return result
}

func (s shelf) keep(certificate *core.Certificate) {
	if s.cache == nil || certificate == nil {
		return
	}
	if encoded, err := certificate.Encode(); err == nil {
		s.cache.Put(s.key, encoded)
	}
}
