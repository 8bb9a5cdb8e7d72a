package jvm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/delta"
	"github.com/pequod-go/pequod/internal/ir/outline"
)

// A Comparison is the outline of a change between two libraries.
type Comparison struct {
	*outline.Change
	old, new *Library
	found    *delta.Comparison
}

// Compare outlines the change from old to new in the classes of the first entry of each one's class path.
// It must come before either translates anything.
func Compare(ctx context.Context, old, new *Library) (*Comparison, error) {
	if err := old.Versus(new); err != nil {
		return nil, err
	}
	var versions [2]*delta.Version
	for i, l := range []*Library{old, new} {
		l.mu.Lock()
		defer l.mu.Unlock()
		var err error
		if versions[i], err = l.version(); err != nil {
			return nil, err
		}
	}
	found, err := delta.Compare(ctx, versions[0], versions[1])
	if err != nil {
		return nil, err
	}
	return &Comparison{Change: found.Change, old: old, new: new, found: found}, nil
}

func (l *Library) version() (*delta.Version, error) {
	if len(l.sources) == 0 {
		return nil, errors.New("the class path is empty")
	}
	names, err := l.sources[0].Classes()
	if err != nil {
		return nil, err
	}
	v := &delta.Version{Statics: l.translator.Statics}
	for _, name := range slices.Sorted(slices.Values(names)) {
		switch class, err := l.translator.Class(name); {
		case errors.Is(err, ErrNoClass): // a stray file, which the JVM would never load under this name
		case err != nil:
			return nil, err
		default:
			v.Classes = append(v.Classes, class)
		}
	}
	return v, nil
}

// Methods returns the two versions of an item that is a function of both.
func (c *Comparison) Methods(item *outline.Item) (old, new *Method) {
	methods := c.found.Methods[item]
	return &Method{c.old, methods[0]}, &Method{c.new, methods[1]}
}

// Caveats returns those of an item that is a function of both versions.
func (c *Comparison) Caveats(ctx context.Context, item *outline.Item) (*Caveats, error) {
	old, new := c.Methods(item)
	caveats, err := CaveatsOf(ctx, old, new)
	if err != nil {
		return nil, err
	}
	for _, class := range caveats.classes {
		if c.found.Renumbered[class] {
			caveats.Incomparable = cmp.Or(caveats.Incomparable,
				fmt.Sprintf("the anonymous classes were renumbered, so %s is another one in each version", cf.DottedName(class)))
		}
	}
	return caveats, nil
}
