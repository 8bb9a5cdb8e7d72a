package alike

import (
	"errors"
	"sync"
	"sync/atomic"
)

type cache struct {
	mu      sync.RWMutex
	limit   int
	hits    int
	entries map[string]int
	keys    []string
	misses  int64
}

func newCache(limit int) *cache {
	c := &cache{entries: map[string]int{}}
	c.limit = limit
	return c
}

func lateReadA(c *cache, key string) int {
	c.mu.RLock()
	v := c.entries[key]
	c.mu.RUnlock()
	return v
}

func lateReadB(c *cache, key string) int {
	c.mu.RLock()
	c.mu.RUnlock()
	return c.entries[key]
}

func lateWriteA(c *cache) { c.mu.Lock(); c.hits++; c.mu.Unlock() }
func lateWriteB(c *cache) { c.mu.Lock(); n := c.hits; c.mu.Unlock(); c.hits = n + 1 }

func settledA(c *cache) bool { c.mu.Lock(); defer c.mu.Unlock(); return c.hits > c.limit }

func settledB(c *cache) bool {
	limit := c.limit
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.hits > limit
}

func settledAtomicA(c *cache) bool { return atomic.AddInt64(&c.misses, 1) > int64(c.limit) }
func settledAtomicB(c *cache) bool { n := c.limit; return atomic.AddInt64(&c.misses, 1) > int64(n) }

func deferredUnlockA(c *cache, key string) int { return lateReadA(c, key) }

func deferredUnlockB(c *cache, key string) int {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.entries[key]
}

func heldA(c *cache, at []int, i int) int {
	n := 10 / i
	c.mu.Lock()
	n += c.hits
	c.mu.Unlock()
	return n
}

func heldB(c *cache, at []int, i int) int {
	c.mu.Lock()
	n := 10/i + c.hits
	c.mu.Unlock()
	return n
}

func snapshotA(c *cache) ([]int, error) {
	out := make([]int, 1)
	c.mu.Lock()
	out[0] = c.hits
	c.mu.Unlock()
	if out[0] < 0 {
		return nil, errors.New("negative")
	}
	return out, nil
}

func snapshotB(c *cache) ([]int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.hits < 0 {
		return nil, errors.New("negative")
	}
	return append(make([]int, 0, 4), c.hits), nil
}

func doubleCheckedA(c *cache, key string) int {
	c.mu.RLock()
	v, ok := c.entries[key]
	c.mu.RUnlock()
	if ok {
		return v
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if v, ok := c.entries[key]; ok {
		return v
	}
	c.entries[key] = len(key)
	return len(key)
}

func doubleCheckedB(c *cache, key string) int {
	if v, ok := c.find(key); ok {
		return v
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	v, ok := c.entries[key]
	if !ok {
		v = len(key)
		c.entries[key] = v
	}
	return v
}

func (c *cache) find(key string) (int, bool) {
	c.mu.RLock()
	defer c.mu.RUnlock()
	v, ok := c.entries[key]
	return v, ok
}

func singleCheckedA(c *cache, key string) int { return doubleCheckedA(c, key) }

func singleCheckedB(c *cache, key string) int {
	if v, ok := c.find(key); ok {
		return v
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries[key] = len(key)
	return len(key)
}

type list struct {
	mu   sync.Mutex
	head *config
}

func publishA(l *list) { n := &config{}; l.mu.Lock(); n.depth = 1; l.head = n; l.mu.Unlock() }
func publishB(l *list) { n := &config{}; l.mu.Lock(); l.head = n; l.mu.Unlock(); n.depth = 1 }

func prepareA(l *list) { publishA(l) }
func prepareB(l *list) { n := &config{depth: 1}; l.mu.Lock(); l.head = n; l.mu.Unlock() }

func receiveA(c *cache, in chan int) int { c.hits++; n := c.hits; return n + <-in }
func receiveB(c *cache, in chan int) int { c.hits++; n := <-in; return n + c.hits }
