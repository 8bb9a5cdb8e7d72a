package replay

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// acting matches the names by which code outside the standard library changes files, starts processes or uses the network.
// A method is "type.method".
var acting = regexp.MustCompile(`^(os\.(Create|OpenFile|OpenRoot|OpenInRoot|WriteFile|Remove|Mkdir|Rename|Truncate|Symlink|Link$|Ch[mot]|Lchown|CopyFS|StartProcess|FindProcess)` +
	`|io/ioutil\.(WriteFile|Temp)|os/exec\.(Command|Cmd\.(Run|Start|Output|CombinedOutput)$)|plugin\.Open|log/syslog\.(New|Dial)|C\.[a-z]` +
	`|syscall\.((Raw|AllThreads)?Syscall|Exec|ForkExec|StartProcess|Open|Creat|Mk|Unlink|Rmdir|Rename|Link|Symlink|Truncate|Ch[mo]|Kill|Socket|Load(DLL|Library))` +
	`|(net|crypto/tls|net/rpc|net/rpc/jsonrpc|net/textproto|net/smtp)\.(\w+\.)?(Dial(|Context|Timeout|TCP|UDP|IP|Unix|HTTP\w*|WithDialer)$|Listen(|Packet|TCP|UDP|IP|Unix\w*|Multicast\w*)$|Lookup|Resolve\w+Addr|SendMail)` +
	`|net/http\.((Default)?(Client|Transport)\.(Do|RoundTrip)$|((Default)?Client\.)?(Get|Head|Post|PostForm)$|(Server\.)?ListenAndServe)` +
	`|net/http/httptest\.New\w*Server|database/sql\.Open)`)

var errActs = errors.New("starting the code might act on the world")

// implicit matches the methods that the standard library calls on the values that it is given.
var implicit = regexp.MustCompile(`^(String|GoString|Format|Error|Unwrap|Is|As|(Un)?[mM]arshal\w+|LogValue|Read\w*|Write\w*|Close|Len|Less|Swap|Push|Pop|Set|Open)$`)

// checkInitialisers returns an error if starting the driver, built with these files, might act on the world. The program
// that [Safe] sees does not have the packages' initialisation, which no input steers but which every replay repeats.
func (m *goModule) checkInitialisers(files map[string][]byte, main string) error {
	listed, err := m.list(files, main, false)
	if err != nil {
		return err
	}
	w := initWalk{dormant: map[string][]code{}, names: map[string]string{}, mentions: map[string]*goPackage{}, selected: map[string]bool{}}
	for _, l := range listed {
		if w.names[l.ImportPath] = l.Name; l.Standard || filepath.Base(l.Dir) == driverFolder {
			continue
		}
		p := &goPackage{importPath: l.ImportPath}
		for _, f := range m.parse(l.Dir, l.GoFiles, files) {
			if filepath.Base(f.path) != glueName {
				w.add(p, f.syntax)
			}
		}
	}
	return w.run()
}

// An initWalk finds the code that initialisation might run, without types and so erring on the side of more.
// A function counts once running code mentions it, and a method once its type and its name have both been mentioned.
type initWalk struct {
	pending  []code
	dormant  map[string][]code     // not yet mentioned, by import path and name
	methods  []code                // of the types that have been
	names    map[string]string     // of packages, by import path
	mentions map[string]*goPackage // the first to mention each qualified name
	selected map[string]bool       // the names that have followed a dot
}

// code is a part of a file, with what it takes to resolve its names.
type code struct {
	pkg     *goPackage
	imports map[string][]string // by local name; "." has the file's own package too
	node    ast.Node
}

func (w *initWalk) add(p *goPackage, file *ast.File) {
	imports := map[string][]string{".": {p.importPath}}
	for _, spec := range file.Imports {
		path := strings.Trim(spec.Path.Value, "\"`")
		name := w.names[path]
		if spec.Name != nil || name == "" {
			name = importName(spec)
		}
		imports[name] = append(imports[name], path)
	}
	declare := func(name string, node ast.Node) {
		w.dormant[p.importPath+"."+name] = append(w.dormant[p.importPath+"."+name], code{p, imports, node})
	}
	for _, node := range topLevel(file) {
		switch node := node.(type) {
		case *ast.TypeSpec:
			declare(node.Name.Name, node)
		case *ast.ValueSpec:
			for _, name := range node.Names {
				declare(name.Name, node)
			}
			for _, call := range callsIn(node) {
				w.pending = append(w.pending, code{p, imports, call})
			}
		case *ast.FuncDecl:
			switch {
			case node.Recv != nil:
				declare(strings.TrimSuffix(receiverPrefix(node), "."), node)
			case node.Name.Name == "init":
				w.pending = append(w.pending, code{p, imports, node})
			default:
				declare(node.Name.Name, node)
			}
		}
	}
}

// topLevel lists the functions, types and variables of a file.
func topLevel(file *ast.File) (nodes []ast.Node) {
	for _, decl := range file.Decls {
		if group, ok := decl.(*ast.GenDecl); !ok {
			nodes = append(nodes, decl)
		} else if group.Tok != token.IMPORT {
			for _, spec := range group.Specs {
				nodes = append(nodes, spec)
			}
		}
	}
	return nodes
}

// callsIn lists the outermost calls that giving variables their values makes. A function that is only stored does not run.
func callsIn(spec *ast.ValueSpec) (calls []ast.Node) {
	ast.Inspect(spec, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.CallExpr:
			if !isNilCall(n) {
				calls = append(calls, n)
			}
			return false
		case *ast.FuncLit:
			return false
		}
		return true
	})
	return calls
}

// isNilCall reports whether a call is like (*T)(nil), which asserts that T implements an interface.
func isNilCall(call *ast.CallExpr) bool {
	_, pointer := ast.Unparen(call.Fun).(*ast.StarExpr)
	return pointer && len(call.Args) == 1 && types.ExprString(call.Args[0]) == "nil"
}

func (w *initWalk) run() error {
	for len(w.pending) > 0 {
		for ; len(w.pending) > 0; w.pending = w.pending[1:] {
			w.visit(w.pending[0])
		}
		w.methods = slices.DeleteFunc(w.methods, func(c code) bool {
			name := c.node.(*ast.FuncDecl).Name.Name //nolint:forcetypeassert // mention keeps only methods here
			if w.selected[name] || implicit.MatchString(name) {
				w.pending = append(w.pending, c)
				return true
			}
			return false
		})
	}
	return w.verdict()
}

func (w *initWalk) visit(c code) {
	ast.Inspect(c.node, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			w.mention(c, ".", n.Name)
		case *ast.SelectorExpr:
			w.selected[n.Sel.Name] = true
			if qualifier, ok := n.X.(*ast.Ident); ok {
				w.mention(c, qualifier.Name, n.Sel.Name)
			}
			w.visit(code{c.pkg, c.imports, n.X})
			return false
		}
		return true
	})
}

func (w *initWalk) mention(in code, qualifier, name string) {
	for _, path := range in.imports[qualifier] {
		qualified := path + "." + name
		if w.mentions[qualified] != nil {
			continue
		}
		w.mentions[qualified] = in.pkg
		for _, c := range w.dormant[qualified] {
			if f, ok := c.node.(*ast.FuncDecl); ok && f.Recv != nil {
				w.methods = append(w.methods, c)
			} else {
				w.pending = append(w.pending, c)
			}
		}
	}
}

// actingMethods are the names to try after a type or variable of the standard library.
var actingMethods = strings.Fields(`Run Start Output CombinedOutput Dial DialContext Listen ListenPacket LookupHost LookupIP
	LookupIPAddr LookupAddr LookupTXT LookupSRV LookupMX Do RoundTrip Get Head Post PostForm ListenAndServe ListenAndServeTLS`)

func (w *initWalk) verdict() error {
	suffixes := []string{""}
	for _, method := range actingMethods {
		if w.selected[method] {
			suffixes = append(suffixes, "."+method)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(w.mentions)) {
		for _, suffix := range suffixes {
			if w.dormant[name] == nil && acting.MatchString(name+suffix) {
				return fmt.Errorf("%w: package %s may call %s", errActs, w.mentions[name].importPath, name+suffix)
			}
		}
	}
	return nil
}
