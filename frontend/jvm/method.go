package jvm

import (
	"context"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/internal/ir"
)

// A Method is a method or constructor of a Library.
type Method struct {
	library *Library
	method  *cf.Method
}

// Name returns the method's full name: com.acme.A.f(int,long).
func (m *Method) Name() string { return m.method.String() }

// Class returns the binary name of the class that declares the method: com.acme.A$B.
func (m *Method) Class() string { return cf.DottedName(m.method.Class.Name) }

// Member returns the method's own name, which is <init> for a constructor.
func (m *Method) Member() string { return m.method.Name }

// Descriptor returns the method's descriptor: (IJ)V.
func (m *Method) Descriptor() string { return m.method.Descriptor }

// Pos returns where the method starts, relative to the root of its source tree.
func (m *Method) Pos() ir.Pos { return linker.Pos(m.method, 0) }

// Private reports whether code outside the method's package is unable to call it.
func (m *Method) Private() bool {
	return !m.method.Flags.Has(cf.Public|cf.Protected) || m.method.Flags.Has(cf.Synthetic)
}

// Hash identifies the method's own code, whatever its line numbers and variable names.
func (m *Method) Hash() string { return m.method.Hash() }

// locked computes something with the library's translator.
func locked[T any](m *Method, compute func(*cf.Method) T) T {
	m.library.mu.Lock()
	defer m.library.mu.Unlock()
	return compute(m.method)
}

// Proc returns the name of the method's procedure in the programs of [Library.Translate].
func (m *Method) Proc() string { return locked(m, m.library.translator.ProcName) }

// Signature returns the method's type. A constructor has no receiver, and returns the new object.
func (m *Method) Signature() *ir.Signature { return locked(m, m.library.translator.RootSignature) }

// Fingerprint identifies the method's code and all that it may reach on the class path.
// Two versions with one fingerprint behave alike.
func (m *Method) Fingerprint() string { return locked(m, m.library.translator.Fingerprint) }

// LocalHash is like Fingerprint, but goes by name alone for the methods that Uses lists.
func (m *Method) LocalHash() string { return locked(m, m.library.translator.LocalHash) }

// Uses returns the names of the methods on the class path that this one, or a lambda in it, may call.
func (m *Method) Uses() (names []string) {
	for _, used := range locked(m, m.library.translator.Uses) {
		names = append(names, used.String())
	}
	return names
}

// Support says how much of the method is modelled: "full", "partial" if it reaches code that is not, or "none".
func (m *Method) Support(ctx context.Context) (level, reason string, err error) {
	m.library.mu.Lock()
	defer m.library.mu.Unlock()
	gap, err := m.library.translator.FirstGap(ctx, m.method)
	switch {
	case gap == nil:
		return "full", "", err
	case gap.Own:
		return "none", gap.Pos.String() + ": " + gap.Reason, nil
	}
	return "partial", gap.Reason, nil
}
