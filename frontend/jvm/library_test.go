package jvm_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/frontend/jvm"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/link"
)

func TestNames(t *testing.T) {
	library := open(t, classesOf(t, "limits"))
	for name, want := range map[string]string{
		"Named.f(int)":                        "com.acme.Named.f(int)",
		"com.acme.Named.f(int, long)":         "com.acme.Named.f(int,long)",
		"Named.f(String[],Map.Entry...)":      "com.acme.Named.f(java.lang.String[],java.util.Map$Entry[])",
		"Named.compareTo":                     "com.acme.Named.compareTo(com.acme.Named)",
		"Named.inherited":                     "com.acme.Parent.inherited()",
		"Named.Twin.f":                        "com.acme.Named$Twin.f()",
		"com.acme.Named$Twin.f":               "com.acme.Named$Twin.f()",
		"Named.<init>":                        "com.acme.Named.<init>()",
		"Integer.bitCount":                    "java.lang.Integer.bitCount(int)",
		"java.util.Arrays.hashCode(double[])": "java.util.Arrays.hashCode(double[])",
	} {
		assert.Equal(t, want, resolve(t, library, name).Name())
	}
	for name, want := range map[string]string{
		"Named.f":       "fits several methods; name one of:\n\tcom.acme.Named.f(int)\n\tcom.acme.Named.f(int,long)",
		"Named.f(long)": "no Named.f has those parameters",
		"Named.g":       "class Named has no method g",
		"Twin.f":        "fits several classes",
		"Nameless.f":    "class Nameless is not on the class path",
		"../limits/A.f": "is not on the class path",
		"f":             "is not the name of a JVM method",
		"Named.f(int":   "is not the name of a JVM method",
	} {
		_, err := library.Resolve(name)
		assert.ErrorContains(t, err, want, name)
	}
}

func translate(t *testing.T, library *jvm.Library, name string) (*jvm.Method, *ir.Program) {
	t.Helper()
	m := resolve(t, library, name)
	program, _, err := library.Translate(t.Context(), m)
	require.NoError(t, err)
	return m, program
}

// firstResult returns the term that a method gives once it is linked, looking through calls that give constants.
func firstResult(t *testing.T, library *jvm.Library, name string) *ir.Term {
	t.Helper()
	m, program := translate(t, library, name)
	linked, err := link.Link(program, m.Proc(), link.Options{})
	require.NoError(t, err)
	var outputs ir.Rewriter
	outputs.Replace = func(term *ir.Term) *ir.Term {
		if term.Op == ir.OpOut && linked.Procs[term.Args[0].Name].Outside == nil {
			if result := linked.Procs[term.Args[0].Name].Results[term.Index]; result.Closed() {
				return result
			}
		}
		return nil
	}
	return outputs.Term(linked.Procs[m.Proc()].Results[0])
}

func TestOnlyWhatCannotChangeIsConstant(t *testing.T) {
	library := open(t, classesOf(t, "limits"))
	classes, err := library.Classes()
	require.NoError(t, err)
	checked := 0
	for _, class := range classes {
		if strings.HasPrefix(class, "Constants$") && strings.Count(class, "$") == 1 {
			if result := firstResult(t, library, class+".get"); strings.Contains(class, "Fixed") {
				assert.Same(t, ir.Int(ir.I32, 1), result, "%s gives %v", class, result)
			} else {
				assert.False(t, result.IsConst(), "%s gives %v", class, result)
			}
			checked++
		}
	}
	assert.Equal(t, 33, checked)
}

func openVersion(t *testing.T, folder string) *jvm.Library {
	t.Helper()
	library, err := jvm.OpenVersion([]string{classesOf(t, folder)}, folder)
	require.NoError(t, err)
	return library
}

func TestTwoVersions(t *testing.T) {
	before, after := openVersion(t, "before"), openVersion(t, "after")
	for name, same := range map[string][3]bool{ // Hash, LocalHash, Fingerprint
		"Versioned.same":   {true, true, true},
		"Versioned.helper": {false, false, false},
		"Versioned.caller": {true, true, false},
		"Versioned.lambda": {true, true, false},
		"Table.get":        {true, false, false},
	} {
		a, b := resolve(t, before, name), resolve(t, after, name)
		got := [3]bool{a.Hash() == b.Hash(), a.LocalHash() == b.LocalHash(), a.Fingerprint() == b.Fingerprint()}
		assert.Equal(t, same, got, name)
		assert.NotEqual(t, a.Proc(), b.Proc())
	}
	assert.Equal(t, []string{"Versioned.helper()"}, resolve(t, after, "Versioned.lambda").Uses())
	for _, name := range []string{"Versioned.lambda", "Unknown.get", "Opaque.get"} {
		assert.NotEqual(t, firstResult(t, before, name), firstResult(t, after, name), name)
	}
	_, old := translate(t, before, "Table.get")
	_, current := translate(t, after, "Table.get")
	assert.NotEqual(t, old.Fixed[0].Key, current.Fixed[0].Key, "two tables may not share an address")
}

func TestAProgramHoldsJustWhatItReaches(t *testing.T) {
	classes := languageClasses(t)
	library := open(t, classes)
	m := resolve(t, library, "Tables.power")
	program, files, err := library.Translate(t.Context(), m)
	require.NoError(t, err)
	assert.Equal(t, []string{"Tables.power(int)"}, program.Names())
	assert.Equal(t, []string{filepath.Join(classes, "Tables$Lazy.class"), filepath.Join(classes, "Tables.class")}, files)
}

func TestOverflowsAreSpelledAsInTheSource(t *testing.T) {
	m, program := translate(t, open(t, languageClasses(t)), "Numbers.ints")
	var notes []string
	for _, step := range program.Procs[m.Proc()].Steps {
		if step.Kind == ir.OverflowStep {
			notes = append(notes, step.Pos.String()+": "+step.Note)
		}
	}
	assert.Contains(t, notes, "Numbers.java:3: (a + b) * (a - b) overflows int")
	assert.Contains(t, notes, "Numbers.java:3: -a overflows int")
}

// BenchmarkOpenAndTranslate starts from an unread class path each time. The JDK's classes stay loaded.
func BenchmarkOpenAndTranslate(b *testing.B) {
	for _, name := range []string{"Integer.bitCount", "Integer.parseInt(String)", "Modern.all", "java.util.HashMap.put"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				library, err := jvm.Open([]string{"testdata/modern/classes"})
				require.NoError(b, err)
				m, err := library.Resolve(name)
				require.NoError(b, err)
				_, _, err = library.Translate(b.Context(), m)
				require.NoError(b, err)
			}
		})
	}
}
