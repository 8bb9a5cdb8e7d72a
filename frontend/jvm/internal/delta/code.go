package delta

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strings"

	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/hierarchy"
	"github.com/pequod-go/pequod/frontend/jvm/internal/linker"
	"github.com/pequod-go/pequod/frontend/jvm/internal/statics"
)

// A Version is one version of a class path.
type Version struct {
	*statics.Statics
	Classes []*hierarchy.Class // those that are being compared, in order of name

	aliases map[string]string // the names that its anonymous classes have in the other version
	digests map[*cf.Method]string
}

var numberedClass = regexp.MustCompile(`[\pL\pN_$/]+\$\d+`)

// aliased respells the anonymous classes in an internal name or a descriptor.
func (v *Version) aliased(text string) string {
	if len(v.aliases) == 0 {
		return text
	}
	return numberedClass.ReplaceAllStringFunc(text, func(word string) string {
		for start := range word { // in a descriptor, the letters of types come before the name
			if alias := v.aliases[word[start:]]; alias != "" && (start == 0 || word[start-1] == 'L') {
				return word[:start] + alias
			}
		}
		return word
	})
}

// nameOf is m's full name, as the new version spells it.
func (v *Version) nameOf(m cf.Member) string {
	return cf.Member{Class: v.aliased(m.Class), Name: m.Name, Descriptor: v.aliased(m.Descriptor)}.String()
}

// Digest is the same in two versions only if m does the same, given that the methods that it names do. The code of
// lambdas and accessors is in it, but not their names, nor the numbers of anonymous classes, nor what is final.
func (v *Version) Digest(m *cf.Method) string {
	if known, ok := v.digests[m]; ok {
		return known
	}
	if v.digests == nil {
		v.digests = map[*cf.Method]string{}
	}
	v.digests[m] = "itself"
	hash := sha256.New()
	fmt.Fprintln(hash, v.aliased(m.Descriptor), m.Flags&(cf.Static|cf.Synchronized|cf.Native|cf.Abstract))
	if code, err := v.Canonical(m); err != nil {
		fmt.Fprintln(hash, m.Hash())
	} else {
		for _, in := range code.Instructions {
			fmt.Fprintln(hash, in.Op, in.Test, v.aliased(string(in.Type)), in.To, in.Local, in.N, in.Depth, in.Target, in.Cases)
			if in.Op == cf.New {
				fmt.Fprintln(hash, v.madeUp(in.Type.ClassName()))
			}
			if in.Constant != nil {
				fmt.Fprintf(hash, "%q\n", v.spell(in.Constant))
			}
		}
		fmt.Fprintln(hash, code.Handlers)
	}
	v.digests[m] = fmt.Sprintf("%x", hash.Sum(nil))
	return v.digests[m]
}

// spell describes a constant by what it resolves to.
func (v *Version) spell(c *cf.Constant) []string {
	switch {
	case c.Bootstrap != nil:
		parts := []string{c.Member.Name, v.aliased(c.Member.Descriptor), c.Bootstrap.Method.String()}
		for _, argument := range c.Bootstrap.Args {
			if argument.Bootstrap != nil {
				parts = append(parts, argument.String()) // dynamic constants may refer to each other without end
			} else {
				parts = append(parts, v.spell(argument)...)
			}
		}
		return parts
	case c.Tag == cf.TagString:
		return []string{c.String()}
	case c.Member.Class == "":
		return []string{fmt.Sprint(c.Tag, c.Bits), v.aliased(c.Text)}
	case strings.HasPrefix(c.Member.Descriptor, "("):
		return v.spellMethod(c)
	}
	return v.spellField(c)
}

func (v *Version) spellMethod(c *cf.Constant) []string {
	m, err := v.Method(c.Member)
	switch {
	case err != nil:
		return []string{c.String()}
	case IsPart(m) && !m.Flags.Has(cf.Bridge) && !v.Owner(m.Class).Builtin:
		return []string{fmt.Sprint(c.Handle != 0), v.Digest(m)} // its handle is special or virtual, by the release
	}
	return []string{fmt.Sprint(c.Handle), v.aliased(c.Member.Class), m.Name, v.aliased(m.Descriptor), v.aliased(m.Class.Name)}
}

func (v *Version) spellField(c *cf.Constant) []string {
	f, err := v.Field(c.Member)
	if err != nil || v.Owner(f.Class).Builtin {
		return []string{c.String()}
	}
	parts := []string{fmt.Sprint(c.Handle), v.aliased(f.Class.Name), f.Name, v.aliased(string(f.Type)), fmt.Sprint(f.Flags&cf.Volatile, f.Constant)}
	if f.Class.Flags.Has(cf.Synthetic) {
		parts[1] = v.madeUp(f.Class.Name) // the table of a switch is in a class that is numbered among the anonymous ones
	}
	if f.Flags.Has(cf.Static) {
		held, settled := v.Held(f)
		if parts = append(parts, held); !settled && linker.Initialiser(v.Owner(f.Class)) != nil {
			parts = append(parts, v.Digest(linker.Initialiser(v.Owner(f.Class))))
		}
	}
	return parts
}

// madeUp describes the methods of a class that the compiler made up, as for a reference to a function. They have no items.
func (v *Version) madeUp(name string) (digests string) {
	if class, err := v.Class(name); err == nil && class.Flags.Has(cf.Synthetic) {
		for _, m := range class.Methods {
			if m.Name != "<clinit>" {
				digests += m.Name + v.Digest(m)
			}
		}
	}
	return digests
}

// IsPart reports whether m counts as a part of the methods that use it. A compiler makes up other methods that
// code elsewhere calls by name, as Kotlin's does for default arguments and reified functions.
func IsPart(m *cf.Method) bool {
	isHelper := slices.ContainsFunc([]string{"access$", "lambda$", "$"}, func(prefix string) bool { return strings.HasPrefix(m.Name, prefix) })
	isBridge := m.Flags.Has(cf.Bridge) && !m.IsStatic()
	return linker.IsGenerated(m) && (isHelper || isBridge || !m.Flags.Has(cf.Public|cf.Protected))
}
