package smt

import (
	"context"
	"errors"
	"hash/maphash"
	"sync"

	"github.com/pequod-go/pequod/core/internal/kernel/z3"
	"github.com/pequod-go/pequod/internal/sys/env"
)

const mostFruitless = 4096

// fruitless remembers the requests that ran out of steps. A query that was cut short
// and is asked again then goes straight on to the methods that it had not reached.
var fruitless = struct {
	sync.Mutex
	seed    maphash.Seed
	replies map[uint64]z3.Reply
}{seed: maphash.MakeSeed(), replies: map[uint64]z3.Reply{}}

type asked struct {
	solver  string
	request z3.Request
}

func askOnce(ctx context.Context, request z3.Request) z3.Reply {
	key := maphash.Comparable(fruitless.seed, asked{env.Z3.Get(), request})
	fruitless.Lock()
	reply, known := fruitless.replies[key]
	fruitless.Unlock()
	if known {
		return reply
	}
	reply = z3.Ask(ctx, request)
	if reply.Fault == nil && reply.Status == Unknown && !reply.Candidate || errors.Is(reply.Fault, z3.ErrTooSlow) {
		fruitless.Lock()
		defer fruitless.Unlock()
		if len(fruitless.replies) >= mostFruitless {
			clear(fruitless.replies)
		}
		fruitless.replies[key] = reply
	}
	return reply
}
