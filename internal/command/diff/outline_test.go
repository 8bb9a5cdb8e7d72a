package diff

import (
	"maps"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pequod-go/pequod/internal/sys/gitrev/gittest"
)

var choice = regexp.MustCompile(`(?s)«(.*?)¦(.*?)»`)

// TwoVersions commits the old side of each «old¦new» in some files, and leaves the new side in the work tree.
// A line such as "-- a/b.go --" starts a file, the first being m.go. One that is empty on a side is not there.
func TwoVersions(t *testing.T, marked string) *gittest.Repo {
	var versions [2]map[string]string
	for side, group := range []string{"$1", "$2"} {
		files := map[string]string{}
		for part := range strings.SplitSeq("m.go --\n"+marked, "\n-- ") {
			name, text, _ := strings.Cut(choice.ReplaceAllString(part, group), " --\n")
			if strings.HasSuffix(name, ".go") && !strings.Contains(text, "package ") {
				text = "package m\n" + text
			}
			files[name] = text + "\n"
		}
		if files["go.mod"] == "" {
			files["go.mod"] = "module m\n\ngo 1.26\n"
		}
		maps.DeleteFunc(files, func(_, text string) bool { return strings.TrimSpace(text) == "" })
		if strings.Contains(marked, ".java --") {
			delete(files, "go.mod")
			delete(files, "m.go")
		}
		versions[side] = files
	}
	repo := gittest.New(t, versions[0])
	for name := range versions[0] {
		require.NoError(t, os.Remove(repo.Path(name)))
	}
	repo.Write(versions[1])
	return repo
}

// findings lists what must be decided, and with a ? what cannot be.
func findings(c *Change) (names []string) {
	for _, f := range c.functions {
		if name := strings.TrimPrefix(f.Name, "m."); f.Doubt != "" {
			names = append(names, name+"?")
		} else if f.InBoth() && f.Changed() {
			names = append(names, name)
		}
	}
	return names
}

func TestWhatAGoChangeTouches(t *testing.T) {
	for name, c := range map[string]struct{ source, want string }{
		"things added": {`«¦type T struct{ N int }; const K = 1; var V = []int{1}; func G() {};» func F() {}`, ""},
		"added variables that only compute": {`import ("errors"; "regexp"; "strings"; "sync")
			var _, _, _, _ = errors.New, regexp.Compile, strings.Cut, sync.NewCond
			«¦var ErrX = errors.New("x"); var re = regexp.MustCompile("a+"); var pool = sync.Pool{New: func() any { return f() }}; var s = f()»
			func f() string { return strings.Repeat("a", 2) }`, ""},
		"an added variable that panics":         {"import \"regexp\"\nvar _ = regexp.Compile\n«¦var re = regexp.MustCompile(\"(\")»", "re?"},
		"an added variable that prints":         {"import \"fmt\"\nvar _ = fmt.Sprint\n«¦var n, _ = fmt.Println()»", "n?"},
		"an initialiser through a function":     {"var seen = map[int]int{}\nvar add = func() int { seen[0]++; return 0 }\n«var a = add()¦»", "a?"},
		"an assertion of an interface":          {"type T int\nfunc (T) a() {}\ntype i interface{ a() }\n«¦var _ i = (*T)(nil)»", ""},
		"init with a local renamed":             {"var N int\nfunc init() { «a := 1; N = a¦b := 1; N = b» }", ""},
		"init with a constant changed":          {"var N int\nconst k = «1¦2»\nfunc init() { N = k }", "init?"},
		"init functions swapped":                {"var N int\nfunc init() { N = «1¦2» }\nfunc init() { N = «2¦1» }", "init?"},
		"initialisers swapped":                  {"var n int\nfunc next() int { n++; return n }\nvar «A¦B» = next()\nvar «B¦A» = next()", "m?"},
		"inert initialisers swapped":            {"func one() int { return 1 }\nvar «A¦B» = one()\nvar «B¦A» = one()", ""},
		"a value dropped":                       {"var n int« = 3¦»\nfunc Next() int { n++; return n }", "n?"},
		"private names":                         {"type «a¦b» struct{ «c¦d» int }\nvar «e¦f» «a¦b»\nfunc (x «a¦b») «g¦h»() int { return x.«c¦d» }\nfunc init() { «e.c¦f.d» = 1 }\nfunc F() int { «e.c¦f.d»++; return «e.g¦f.h»() }", ""},
		"private names that are printed":        {"import \"fmt\"\ntype t struct{ «c¦d» int }\nfunc F() string { return fmt.Sprintf(\"%+v\", t{}) }", "t?"},
		"private names that are not":            {"import \"fmt\"\ntype t struct{ «c¦d» int }\nfunc F() string { return fmt.Sprintf(\"%v\", t{}) }", ""},
		"two private names swapped":             {"var a, b = 1, 2\nfunc Set() { a, b = b, a }\nfunc F() int { return «a¦b» }", "F"},
		"an exported constant":                  {"const (\nA = iota\n«¦New\n»B\n)\nconst C = «2¦1 + 1»", "B?"},
		"an exported constant's type":           {"const A «¦int8 »= 1", "A?"},
		"a constant made a variable":            {"«const A = 1¦var A = 2»", "A?"},
		"a builtin that is hidden":              {"«¦func min(a, b int) int { return a }»\nfunc F(a, b int) int { return min(a, b) }", "F"},
		"a private field retyped":               {"type T struct{ a «int32¦int64»; b int }\nfunc (t *T) A() bool { return t.a > 0 }\nfunc (t *T) B() int { return t.b }\nfunc (t *T) Copy() T { return *t }", "T.A"},
		"a field that is compared":              {"type t struct{ a int«¦; b int» }\ntype U struct{ x t }\nfunc Eq(a, b U) bool { return a == b }\nfunc Has(m map[U]int, u U) int { return m[u] }", "Eq Has"},
		"a field that a generic compares":       {"import \"slices\"\ntype T struct{ a int«¦; b int» }\nfunc Has(ts []T, t T) bool { return slices.Contains(ts, t) }", "Has"},
		"a field that is measured":              {"import \"unsafe\"\ntype t struct{ a int«¦; b int» }\nfunc Size() uintptr { return unsafe.Sizeof(t{}) }", "Size"},
		"a field that is printed":               {"import \"fmt\"\ntype t struct{ a int«¦; b int» }\ntype U struct{ ts []t }\nfunc show(x any) string { return fmt.Sprint(x) }\nfunc F(u *U) string { return show(u) }", "t?"},
		"a field printed via an interface":      {"import \"fmt\"\ntype i interface{ m() }\ntype t struct{ a int«¦; b int» }\nfunc (t) m() {}\nfunc mk() i { return t{} }\nfunc show(x i) string { return fmt.Sprint(x) }", "t?"},
		"a field of what is pooled":             {"import \"sync\"\ntype t struct{ a int«¦; b int» }\nvar p = sync.Pool{New: func() any { return new(t) }}\nfunc F() { v := p.Get(); if v == nil { v = &t{} }; v.(*t).a++; p.Put(v) }", ""},
		"a tag of a private type":               {"import \"encoding/json\"\ntype t struct{ A int `json:\"«a¦b»\"` }\nfunc F() ([]byte, error) { return json.Marshal(map[int]*t{}) }", "t?"},
		"a tag of a type that is returned":      {"type t struct{ A int `json:\"«a¦b»\"` }\nfunc F() []t { return nil }", "t?"},
		"a tag that nothing can see":            {"type t struct{ A int `json:\"«a¦b»\"` }\nfunc F() int { return t{}.A }", ""},
		"a tag of a local type":                 {"import \"encoding/json\"\nvar B []byte\nfunc init() { type t struct{ A int `json:\"«a¦b»\"` }; B, _ = json.Marshal(t{}) }", "init?"},
		"an interface that errors.As is told":   {"import \"errors\"\ntype i interface{ a()«¦; b()» }\nfunc F(err error) bool { var x i; return errors.As(err, &x) }", "F"},
		"a method of a literal's embedded type": {"type b int\n«¦func (b) m() {}»\nfunc F() bool { _, ok := any(struct{ b }{}).(interface{ m() }); return ok }", "b?"},
		"a library's variable set at start-up":  {"import \"net/http\"\nvar _ http.Client\n«var _ = func() int { http.DefaultClient.Timeout = 1; return 0 }()¦»", "_?"},
		"a command moved":                       {"-- «a¦b»/m.go --\npackage main\nfunc main() { println(«1¦2») }", "m/b.main"},
		"a tag that a generic encodes":          {"import \"m/p\"\ntype t struct{ A int `json:\"«a¦b»\"` }\nfunc F() []byte { return p.Encode(t{}) }\n-- p/p.go --\npackage p\nimport \"encoding/json\"\nfunc Encode[T any](x T) []byte { b, _ := json.Marshal(x); return b }", "t?"},
		"a field that reflect is told of":       {"import \"reflect\"\ntype t struct{ a int«¦; b int» }\nfunc F() int { return reflect.TypeFor[t]().NumField() }", "t?"},
		"a field that hides another":            {"type b struct{ n int }\ntype T struct{ b«¦; n int» }\nfunc F(t *T) int { return t.n }", "F"},
		"an interface that is asserted":         {"type i interface{ a()«¦; b()» }\nfunc F(x any) bool { _, ok := x.(i); return ok }\nfunc G(x i) { x.a() }", "F"},
		"a parameter that now boxes":            {"func f(«int¦any») {}\nfunc F() { f(1) }", "F f"},
		"a plain method added":                  {"type T int\nfunc F(t T) any { return t }\n«¦func (T) Twice() int { return 2 }; func (T) help() {}»", ""},
		"a method that fmt looks for":           {"type T int\n«¦func (T) String() string { return \"\" }»", "T?"},
		"a method that a library asserts":       {"import \"io\"\ntype r struct{ io.Reader }\n«¦func (r) Close() error { return nil }»\nfunc F() io.Reader { return r{} }", "r?"},
		"a method with its interface":           {"type i interface{ a()«¦; b()» }\ntype t int\nfunc (t) a() {}\n«¦func (t) b() {}»\nfunc mk() i { return t(0) }", ""},
		"a receiver made a pointer":             {"import \"fmt\"\ntype t int\nfunc («t¦*t») String() string { return \"\" }\nfunc F() string { return fmt.Sprint(t(1)) }", "t? t.String"},
		"an embedded type given a name":         {"type b int\nfunc (b) Error() string { return \"\" }\ntype t struct{ «¦b »b }\nfunc F() any { return t{} }", "t?"},
		"a method gained by embedding":          {"type b int\n«¦func (b) Error() string { return \"\" }»\ntype t struct{ b }\nfunc F() any { return &t{} }", "b? t?"},
		"a method that hides another":           {"type b int\nfunc (b) N() int { return 1 }\ntype T struct{ b }\n«¦func (T) N() int { return 2 }»", "T.N"},
		"a blank import":                        {"«import _ \"image/png\"¦»\nfunc F() {}", "m?"},
		"an import that only computes":          {"«import _ \"strings\"¦»\nfunc F() {}", ""},
		"a package that registers itself":       {"«import _ \"m/p\"¦»\nfunc F() {}\n-- p/p.go --\npackage p\nfunc init() { println() }", "m?"},
		"a new package":                         {"func F() {}\n-- p/p.go --\n«¦package p\nfunc init() { println() }»\n-- p/doc.go --\npackage p", "m/p.init?"},
		"a package moved":                       {"-- «a¦b»/p.go --\npackage p\nfunc F() int { return «1¦2» }\nfunc G() {}", "m/b.F"},
		"one embedded file of two":              {"import _ \"embed\"\n//go:embed a.txt\nvar A string\n//go:embed b.txt\nvar B string\n-- a.txt --\n«1¦2»\n-- b.txt --\n3", "A?"},
		"a file added to an embedded tree":      {"import \"embed\"\n//go:embed d\nvar d embed.FS\n-- d/a.txt --\n1\n-- d/b.txt --\n«¦2»", "d?"},
		"assembly":                              {"func F()\n-- f.s --\n// «1¦2»", "F m/f.s?"},
		"a header that assembly includes":       {"func F()\n-- f.s --\n#include \"inc/k.h\"\n-- inc/k.h --\n#define K «1¦2»", "inc/k.h?"},
		"a debug directive":                     {"«¦//go:debug panicnil=1\n»package main\nfunc main() {}", "m?"},
		"a hint to the compiler":                {"«¦//go:noinline\n»func F() {}", ""},
		"a godebug line":                        {"func F() {}\n-- go.mod --\nmodule m\ngo 1.26\n«¦godebug panicnil=1»", "go.mod?"},
		"a newer Go that changes nothing":       {"import \"strings\"\nvar F = strings.Cut\n-- go.mod --\nmodule m\ngo «1.23¦1.26.0»", ""},
		"a newer Go with its own timers":        {"import \"time\"\nvar F = time.After\n-- go.mod --\nmodule m\ngo «1.22¦1.23»", "go.mod?"},
		"a newer Go with its own loops":         {"func F() (p []*int) { for i := 0; i < 2; i++ { p = append(p, &i) }; return }\n-- go.mod --\nmodule m\ngo «1.21¦1.22»", "F"},
		"a file that is now built":              {"func F() int { return k }\n-- a.go --\n//go:build «¦!»ignore\n\npackage m\nconst k = 1\n-- b.go --\n//go:build «!¦»ignore\n\npackage m\nconst k = 2", "F"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if strings.HasPrefix(c.source, "-- ") {
				c.source = "\n" + c.source
			}
			change, err := OfRevision(t.Context(), TwoVersions(t, c.source).Dir, "HEAD", []string{"./..."})
			require.NoError(t, err)
			defer change.Close()
			assert.ElementsMatch(t, strings.Fields(c.want), findings(change))
		})
	}
}

func TestWhatIsReadThroughASymbolicLink(t *testing.T) {
	t.Parallel()
	repo := gittest.New(t, map[string]string{
		"go.mod": "module m\n\ngo 1.26\n", "m.go": "package m\nimport \"m/p\"\nvar _ = p.P\n",
		"_a/p.go": "package p\nfunc P() int { return 1 }\n", "_b/p.go": "package p\nfunc P() int { return 2 }\n", "f.txt": "package m\nfunc F() int { return 1 }\n",
	})
	require.NoError(t, os.Symlink("f.txt", repo.Path("f.go")))
	require.NoError(t, os.Symlink("_a", repo.Path("p")))
	repo.Commit(nil)
	repo.Write(map[string]string{"f.txt": "package m\nfunc F() int { return 2 }\n"})
	require.NoError(t, os.Remove(repo.Path("p")))
	require.NoError(t, os.Symlink("_b", repo.Path("p")))

	change, err := OfRevision(t.Context(), repo.Dir, "HEAD", []string{"./..."})
	require.NoError(t, err)
	assert.Equal(t, []string{"F", "m/p.P"}, findings(change))
}

func TestWhatAJavaChangeTouches(t *testing.T) {
	t.Parallel()
	repo := TwoVersions(t, `
-- src/main/java/p/A.java --
package p;
import java.lang.annotation.*;
import java.util.function.*;
public «¦final »class A {
    private «¦final »int n;
    public static final int LIMIT = «1¦2»;
    public A(int n) { this.n = n; }
    public int n() { return n; }
    «¦IntSupplier first() { return () -> 0; } Object early() { return new Object() { public int hashCode() { return 3; } }; }»
    IntSupplier same() { return () -> n; }
    IntSupplier other() { return () -> «1¦2»; }
    Object late() { return new Object() { public int hashCode() { return 4; } }; }
    «¦static int CONSTANT = 3;»
}
@Retention(RetentionPolicy.RUNTIME) @interface Named { String value(); }
class Tagged { @Named(«"a"¦"b"») int f; «¦@Deprecated» void g() {} }
class Marked «implements java.io.Serializable¦» {}
class Shown { «public String toString() { return "s"; }¦» }
class Base { int size() { return 1; } }
class Derived extends Base { «¦int size() { return 2; }» }
class Further extends Derived {}
enum Sized { ONE(1); final int n; Sized(int n) { this.n = «n¦-n»; } }
-- src/main/resources/a.properties --
a=«1¦2»
-- src/test/java/ATest.java --
«1¦2»
-- pom.xml --
<project><version>«1¦2»</version></project>`)
	change, err := OfJavaRevision(t.Context(), repo.Dir, "HEAD", Java{})
	require.NoError(t, err)
	defer change.Close()
	assert.ElementsMatch(t, []string{
		"p.A.LIMIT?", "p.A.other()", "p.Tagged.f?", "p.Marked?", "p.Shown.toString()?", "p.Derived.size()",
		"p.Sized.<clinit>()?", "src/main/resources/a.properties?",
	}, findings(change))
}
