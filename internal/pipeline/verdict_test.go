package pipeline

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// givesStatus reports whether a piece of syntax sets the status of a solution, or makes an ending with a constant one.
func givesStatus(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.AssignStmt:
		return slices.ContainsFunc(n.Lhs, func(e ast.Expr) bool {
			return strings.HasSuffix(types.ExprString(e), ".Status")
		})
	case *ast.CompositeLit:
		return n.Type != nil && slices.ContainsFunc(n.Elts, func(e ast.Expr) bool {
			pair, isPair := e.(*ast.KeyValueExpr)
			if types.ExprString(n.Type) == "lp.Solution" {
				return isPair && types.ExprString(pair.Key) == "Status"
			} else if isPair {
				e = pair.Value
			}
			return types.ExprString(n.Type) == "ending" && strings.HasPrefix(types.ExprString(e), "lp.")
		})
	}
	return false
}

func TestOneFileGivesEveryStatus(t *testing.T) {
	paths, _ := filepath.Glob("*.go")
	givers := map[string]bool{}
	for _, path := range slices.DeleteFunc(paths, func(p string) bool { return strings.HasSuffix(p, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for n := range ast.Preorder(file) {
			if givesStatus(n) {
				givers[path] = true
			}
		}
	}
	if len(givers) != 1 || !givers["verdict.go"] {
		t.Errorf("these files give a status: %v", givers)
	}
}
