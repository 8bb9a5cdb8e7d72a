package load

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
)

// splitters are the functions of package strings that have a twin, with Seq after its name, that gives the same parts one by one.
var splitters = []string{"Split", "SplitAfter", "Fields"}

// IsSplitter reports whether the function of package strings with that name has such a twin.
func IsSplitter(name string) bool { return slices.Contains(splitters, name) }

var streamed = map[token.Pos]bool{}

// IsStreamed reports whether the call whose parenthesis is at pos is of a splitter in the source, and of its twin once loaded.
func IsStreamed(pos token.Pos) bool { return streamed[pos] }

// streamSplits rewrites each "for _, part := range strings.Split(s, sep)" of d to range over strings.SplitSeq,
// also when the parts pass through a variable that has no other use.
// Nothing can tell the two apart, and the second is one loop with no slice to reason about.
func (d *Decl) streamSplits() {
	if d.predates("go1.23") {
		return
	}
	variables := map[string]ast.Expr{}
	for node := range ast.Preorder(d.node) {
		if assign, ok := node.(*ast.AssignStmt); ok && assign.Tok == token.DEFINE && len(assign.Lhs) == 1 {
			if name, ok := assign.Lhs[0].(*ast.Ident); ok {
				variables[name.Name] = assign.Rhs[0]
			}
		}
		loop, ok := node.(*ast.RangeStmt)
		if !ok || loop.Value == nil || !isIdent(loop.Key, "_") || defersOrRecovers(loop.Body) {
			continue
		}
		parts := loop.X
		if name, ok := parts.(*ast.Ident); ok && d.uses(name.Name) == 2 && d.followsDeclaration(loop, name.Name) {
			parts = variables[name.Name]
		}
		if name := d.stringsFunction(parts); name != nil && IsSplitter(name.Name) {
			name.Name, loop.Key, loop.Value = name.Name+"Seq", loop.Value, nil
			streamed[parts.(*ast.CallExpr).Lparen] = true
		}
	}
}

// uses counts the identifiers in d with that name.
func (d *Decl) uses(name string) (n int) {
	for node := range ast.Preorder(d.node) {
		if isIdent(node, name) {
			n++
		}
	}
	return n
}

// followsDeclaration reports whether the statement just before loop declares name. The loop then runs once for each time that does.
func (d *Decl) followsDeclaration(loop *ast.RangeStmt, name string) bool {
	for node := range ast.Preorder(d.node) {
		if block, ok := node.(*ast.BlockStmt); ok {
			if at := slices.Index(block.List, ast.Stmt(loop)); at > 0 {
				assign, ok := block.List[at-1].(*ast.AssignStmt)
				return ok && isIdent(assign.Lhs[0], name)
			}
		}
	}
	return false
}

func isIdent(node ast.Node, name string) bool {
	ident, ok := node.(*ast.Ident)
	return ok && ident.Name == name
}

func defersOrRecovers(body ast.Node) bool {
	for node := range ast.Preorder(body) {
		if _, ok := node.(*ast.DeferStmt); ok || isIdent(node, "recover") {
			return true
		}
	}
	return false
}

// stringsFunction returns the name of the function of package strings that expr calls, or nil.
func (d *Decl) stringsFunction(expr ast.Expr) *ast.Ident {
	call, ok := expr.(*ast.CallExpr)
	if !ok {
		return nil
	}
	selector, ok := call.Fun.(*ast.SelectorExpr)
	if imported := d.file.imports["strings"]; !ok || !isIdent(selector.X, "strings") || imported == nil || imported.ImportPath != "strings" {
		return nil
	}
	bare := 0 // a local that hid the package would be declared by a use of the name that selects nothing
	for node := range ast.Preorder(d.node) {
		if other, ok := node.(*ast.SelectorExpr); ok && isIdent(other.X, "strings") {
			bare--
		} else if isIdent(node, "strings") {
			bare++
		}
	}
	if bare > 0 {
		return nil
	}
	return selector.Sel
}

// skipConstantRanges marks the operand of each "for i := range array" of d, which has been checked, as its length.
// Go does not evaluate it, and so does not panic on a nil pointer in it; go/ssa would.
func (d *Decl) skipConstantRanges() {
	info := d.Package.info
	for node := range ast.Preorder(d.node) {
		loop, ok := node.(*ast.RangeStmt)
		if !ok || loop.Value != nil && !isIdent(loop.Value, "_") || info.TypeOf(loop.X) == nil {
			continue
		}
		t := info.TypeOf(loop.X).Underlying()
		if pointer, ok := t.(*types.Pointer); ok {
			t = pointer.Elem().Underlying()
		}
		if array, ok := t.(*types.Array); ok && !hasEffects(loop.X, info) {
			info.Types[ast.Unparen(loop.X)] = types.TypeAndValue{Type: types.Typ[types.Int], Value: constant.MakeInt64(array.Len())}
		}
	}
}

// hasEffects reports whether expr receives from a channel or makes a call that is not constant.
func hasEffects(expr ast.Expr, info *types.Info) bool {
	for node := range ast.Preorder(expr) {
		if call, ok := node.(*ast.CallExpr); ok && info.Types[call].Value == nil && !info.Types[call.Fun].IsType() {
			return true
		}
		if operation, ok := node.(*ast.UnaryExpr); ok && operation.Op == token.ARROW {
			return true
		}
	}
	return false
}
