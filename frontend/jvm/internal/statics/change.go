package statics

import (
	"crypto/sha256"
	"fmt"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
)

// A content is what initialisation leaves under a static field.
type content struct {
	hash    string
	settled bool // all of it is known, and nothing can change it
}

// LocalHash is a hash of a method's code, its lambdas and the constants that it reads, and of the names of its Uses.
func (s *Statics) LocalHash(m *cf.Method) string {
	facts, fields := s.LocalFacts(m)
	for _, f := range fields {
		if !s.isStable(f) {
			continue // it may hold any value, whatever it starts with
		}
		owner := s.Owner(f.Class)
		held := s.initialise(owner).contents[f]
		facts = append(facts, f.String(), held.hash)
		if initialiser := linker.Initialiser(owner); !held.settled && initialiser != nil {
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
		if !f.Flags.Has(cf.Private) || !held.settled || !s.isStable(f) {
			values[f.Name] = held.hash
		}
	}
	return values
}
