package replay

import (
	"context"
	"fmt"
	"path/filepath"
	"sync"

	"github.com/pequod-go/pequod/internal/sys/phase"
	"github.com/pequod-go/pequod/internal/sys/scratch"
)

// Builds keeps compiled code, so that many replays can share it. The zero Builds is ready, and must be closed.
// It is safe for concurrent use.
type Builds struct {
	mu      sync.Mutex
	locator Locator
	drivers map[driverKey]*goDriver
}

type driverKey struct {
	build *GoBuild
	pkg   string
}

// Close removes what was compiled.
func (b *Builds) Close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.locator.Close()
	for _, d := range b.drivers {
		d.folder.Close()
	}
	b.locator, b.drivers = Locator{}, nil
}

func (b *Builds) driver(key driverKey) (*goDriver, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.drivers[key] == nil {
		folder, err := scratch.New()
		if err != nil {
			return nil, err
		}
		folder.Env = key.build.Env
		if b.drivers == nil {
			b.drivers = map[driverKey]*goDriver{}
		}
		b.drivers[key] = &goDriver{driverKey: key, folder: folder, busy: make(chan struct{}, 1)}
	}
	return b.drivers[key], nil
}

// A goDriver is the binary that calls the functions of one package. It is built again when a call needs a link that it lacks.
type goDriver struct {
	driverKey
	folder *scratch.Folder
	busy   chan struct{}

	glue    *glue
	binary  string
	linked  int // how many links the binary has
	builds  int
	refusal error // why no binary of this package may be started
}

// prepare writes the request of each job, or else its error, and gives a binary that can answer them.
func (d *goDriver) prepare(ctx context.Context, jobs []*job) (binary string, err error) {
	select {
	case d.busy <- struct{}{}:
		defer func() { <-d.busy }()
	case <-ctx.Done():
		return "", ctx.Err()
	}
	if d.refusal != nil {
		return "", d.refusal
	}
	// One question costs least with only its own links. A second suggests more to come, so that build gets all the package's.
	if d.builds == 1 {
		if err := d.link(ctx, jobs, true); err == nil || ctx.Err() != nil {
			return d.binary, err
		}
	}
	err = d.link(ctx, jobs, false)
	return d.binary, err
}

func (d *goDriver) link(ctx context.Context, jobs []*job, wholePackage bool) (err error) {
	if d.glue == nil {
		module := &goModule{ctx: ctx, build: d.build, folder: d.folder, packages: map[string]*goPackage{}}
		if d.glue, err = newGlue(module, d.pkg); err != nil {
			return err
		}
	}
	d.glue.module.ctx = ctx
	restore := d.glue.checkpoint()
	for _, j := range jobs {
		j.encodeForGo(d.glue)
	}
	if d.glue.size() == d.linked {
		return nil
	}
	if wholePackage {
		d.glue.linkPackage(d.pkg)
	}
	defer phase.Start(ctx, phase.Build)()
	d.builds++
	binary := filepath.Join(d.folder.Path, fmt.Sprintf("replay%d.exe", d.builds)) // an earlier one may be running
	if err := d.glue.compile(binary); err != nil {
		restore()
		if d.linked == 0 && isRefusal(err) {
			d.refusal = err
		}
		return err
	}
	d.binary, d.linked = binary, d.glue.size()
	return nil
}
