package statics

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
)

// A content is what initialisation leaves under a static field.
type content struct {
	initial *description
	lasting *description // leaves out the fields that the program may assign, which hold any value
}

// A description is a walk over all that is under a value.
type description struct {
	hash    string
	settled bool      // all that it covers is known, and nothing can change it
	objects []*Object // those that have no name yet

	assignable bool // it covers the fields that the program may assign
	out        io.Writer
	seen       map[*Object]int
}

func describe(v value, assignable bool) *description {
	hash := sha256.New()
	d := &description{settled: true, assignable: assignable, out: hash, seen: map[*Object]int{}}
	d.value(v)
	d.hash, d.seen = hex.EncodeToString(hash.Sum(nil)), nil
	return d
}

func (d *description) value(v value) {
	switch o := v.object; {
	case o == nil || o.named:
		if term := v.export(); term != nil {
			fmt.Fprint(d.out, term.Hash())
		}
		d.settled = d.settled && v.known() && (o == nil || o.IsSettled())
	case d.seen[o] > 0:
		fmt.Fprint(d.out, "#", d.seen[o])
	default:
		d.object(o)
	}
	fmt.Fprint(d.out, ";")
}

func (d *description) object(o *Object) {
	d.objects = append(d.objects, o)
	d.seen[o], d.settled = len(d.objects), d.settled && !o.broken
	if fmt.Fprint(d.out, o.Type, o.fields, len(o.items)); o.Lambda != nil {
		fmt.Fprint(d.out, o.statics.LambdaCtor(o.Lambda).Name)
	}
	for i, item := range o.items {
		fixed := o.item(i).known()
		fmt.Fprint(d.out, fixed) // two versions that share an address share what is Fixed there
		if fixed || d.assignable || !o.isAssignable(i) {
			d.settled = d.settled && fixed
			d.value(item)
		}
	}
}

// isAssignable reports whether an item is a field of the class path that more than a constructor may assign.
func (o *Object) isAssignable(i int) bool {
	return o.fields != nil && !o.statics.Owner(o.fields[i].Class).Builtin && !o.statics.isStable(o.fields[i])
}

// Held returns a hash of what a static field keeps for good, or "" if it may hold any value, and whether that covers all of it.
func (s *Statics) Held(f *cf.Field) (hash string, settled bool) {
	if !s.isStable(f) {
		return "", true
	}
	held := s.initialise(s.Owner(f.Class)).contents[f].lasting
	return held.hash, held.settled
}

// LocalHash is a hash of a method's code, its lambdas and the constants that it reads, and of the names of its Uses.
func (s *Statics) LocalHash(m *cf.Method) string {
	facts, fields := s.LocalFacts(m)
	for _, f := range fields {
		hash, settled := s.Held(f)
		if hash == "" {
			continue
		}
		facts = append(facts, f.String(), hash)
		if initialiser := linker.Initialiser(s.Owner(f.Class)); !settled && initialiser != nil {
			making, _ := s.LocalFacts(initialiser)
			facts = append(facts, making...)
		}
	}
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q", facts)))
}

// InitialValues describes, by field, what the initialiser m sets up other than private constants, which only
// matter to the methods that read them. It returns nil unless that is all that the initialiser does.
func (s *Statics) InitialValues(m *cf.Method) map[string]string {
	class := s.Owner(m.Class)
	if s.Effects(class) != (Effects{}) {
		return nil
	}
	values := map[string]string{}
	for f, held := range s.initialise(class).contents {
		if !f.Flags.Has(cf.Private) || !held.initial.settled || !s.isStable(f) {
			values[f.Name] = held.initial.hash
		}
	}
	return values
}
