package load

import (
	"go/ast"
	"go/types"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/packages"
)

// typesIn spells the type and any constant value of each expression that info knows in a declaration, in source order.
func typesIn(node ast.Node, info *types.Info) (spelt []string) {
	if function, ok := node.(*ast.FuncDecl); ok {
		node = function.Body
	}
	for part := range ast.Preorder(node) {
		if expr, ok := part.(ast.Expr); ok && info.Types[expr].IsValue() {
			text := types.ExprString(expr) + " " + types.TypeString(info.Types[expr].Type, nil)
			if value := info.Types[expr].Value; value != nil {
				text += " = " + value.ExactString()
			}
			spelt = append(spelt, text)
		}
	}
	return spelt
}

func TestCheckingOneDeclarationAtATimeAgreesWithAWholeLoad(t *testing.T) {
	paths := []string{"container/heap", "encoding/csv", "text/scanner", "text/template/parse"}
	whole, err := packages.Load(&packages.Config{Context: t.Context(), Mode: packages.LoadSyntax}, paths...)
	require.NoError(t, err)
	listed, err := List(t.Context(), Config{Patterns: paths})
	require.NoError(t, err)
	w, err := Open(listed, nil)
	require.NoError(t, err)

	compared := 0
	for _, oracle := range whole {
		p := w.packages[oracle.PkgPath]
		require.Empty(t, oracle.Errors)
		assert.Equal(t, oracle.Types.Scope().Names(), p.Names())
		for _, name := range p.Names() {
			object, err := p.Lookup(name).Object(name)
			require.NoError(t, err)
			assert.Equal(t, types.ObjectString(oracle.Types.Scope().Lookup(name), nil), types.ObjectString(object, nil))
		}
		functions := p.Functions()
		for _, file := range oracle.Syntax {
			for _, decl := range file.Decls {
				if function, ok := decl.(*ast.FuncDecl); ok && function.Name.Name != "init" {
					require.NoError(t, functions[0].checkBody())
					assert.Equal(t, typesIn(function, oracle.TypesInfo), typesIn(functions[0].node, p.info), functions[0].Name())
					functions, compared = functions[1:], compared+1
				}
			}
		}
	}
	assert.Greater(t, compared, 200)
}
