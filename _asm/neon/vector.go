package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"maps"
	"slices"
	"strings"
)

// lanes is the elements of one turn of a loop, which are two vectors.
const lanes = 4

func (a *assembler) vector() {
	a.pass("invert", "pInverse, dInverse, ratio, p, d", "one", "",
		"pInverse = one / p", "dInverse = one / d", "ratio = d * pInverse")
	a.pass("correct", "h, dp, dd, pInverse, d", "target", "", "h = (target - dp*dd)*pInverse - d")
	a.pass("centre", "h, p, dp, d, dd, pInverse", "primal, dual, low, high", "",
		"product = (p + primal*dp) * (d + dual*dd)",
		"t = max(min(max(product, low), high) - product, 0 - high)",
		"h = dd + (d*dp + t)*pInverse")
	a.pass("recover", "dd, ratio, dp, pInverse, dInverse", "", "primal, dual",
		"dd = dd - ratio*dp", "primal = min(primal, dp*pInverse)", "dual = min(dual, dd*dInverse)")
	a.pass("products", "p, dp, d, dd", "primal, dual", "sum", "sum = sum + (p + primal*dp)*(d + dual*dd)")
	a.pass("shares", "from, to, inverse", "spacing", "first, second, third",
		"share = from * inverse", "step = (to*inverse - share) * spacing",
		"share = share + step", "first = min(first, share)",
		"share = share + step", "second = min(second, share)",
		"share = share + step", "third = min(third, share)")
	a.pass("multiply", "out, a, b", "", "", "out = a * b")
	a.pass("mulSub", "v, factor, term", "", "", "v = v*factor - term")
	a.pass("mix", "v, other", "own, share", "", "v = own*v + share*other")
	a.dots()
}

func list(names string) []string { return strings.Fields(strings.ReplaceAll(names, ",", "")) }

// pass is a loop over n elements, a positive multiple of four, that runs assignments in Go's
// syntax on each. A result starts at 0, and is a sum or a minimum over all elements.
func (a *assembler) pass(name, arrays, scalars, results string, assignments ...string) {
	parameters := "n int, " + arrays + " *float64"
	if scalars != "" {
		parameters += ", " + scalars + " float64"
	}
	a.function(name+"SIMD", parameters, results)
	f := formulas{a: a, arrays: map[string]register{}, folds: map[string]instruction{}}
	constants := map[string]vector{"0": a.zeros(1)[0]}
	for _, array := range list(arrays) {
		f.arrays[array] = a.parameter(array)
	}
	for _, scalar := range list(scalars) {
		constants[scalar] = a.scalar(scalar)
	}
	totals := [...][]vector{a.zeros(len(list(results))), a.zeros(len(list(results)))}
	a.repeat(a.parameter("n"), lanes, func() {
		for half, own := range totals {
			f.offset, f.values = half*vectorBytes, maps.Clone(constants)
			for k, result := range list(results) {
				f.values[result] = own[k]
			}
			a.scope(func() {
				for _, assignment := range assignments {
					name, formula, _ := strings.Cut(assignment, " = ")
					f.assign(name, formula, slices.Contains(list(results), name))
				}
			})
		}
		for _, array := range list(arrays) {
			a.advance(f.arrays[array], lanes*wordBytes)
		}
	})
	for k, result := range list(results) {
		total, fold := totals[0][k], f.folds[result]
		a.do(fold, total, total, totals[1][k])
		a.do(map[instruction]instruction{add: addPairs, lesser: lesserPairs}[fold], total, total, total)
		a.line("FMOVD F?, ?", total, a.slot(result))
	}
	a.line("RET")
}

// formulas compiles assignments for one vector of elements.
type formulas struct {
	a      *assembler
	arrays map[string]register
	offset int
	values map[string]vector
	folds  map[string]instruction // of the results
}

func (f *formulas) assign(name, formula string, isResult bool) {
	tree, err := parser.ParseExpr(formula)
	if err != nil {
		log.Fatal(err)
	}
	operation, x, y := f.operands(tree)
	if isResult {
		f.folds[name] = operation
	} else {
		f.values[name] = f.a.newVector()
	}
	f.a.do(operation, f.values[name], x, y)
	if array, found := f.arrays[name]; found {
		f.a.line("FMOVQ F?, ?(?)", f.values[name], number(f.offset), array)
	}
}

func (f *formulas) operands(tree ast.Expr) (operation instruction, x, y vector) {
	if call, ok := tree.(*ast.CallExpr); ok {
		functions := map[string]instruction{"min": lesser, "max": greater}
		return functions[types.ExprString(call.Fun)], f.value(call.Args[0]), f.value(call.Args[1])
	}
	binary := tree.(*ast.BinaryExpr)
	operators := map[token.Token]instruction{
		token.ADD: add, token.SUB: subtract, token.MUL: multiply, token.QUO: divide,
	}
	return operators[binary.Op], f.value(binary.X), f.value(binary.Y)
}

func (f *formulas) value(tree ast.Expr) vector {
	name := types.ExprString(tree)
	if v, found := f.values[name]; found {
		return v
	}
	v := f.a.newVector()
	if array, found := f.arrays[name]; found {
		f.a.line("FMOVQ ?(?), F?", number(f.offset), array, v)
		f.values[name] = v
	} else {
		operation, x, y := f.operands(ast.Unparen(tree))
		f.a.do(operation, v, x, y)
	}
	return v
}

// dots takes the products of a sliced matrix with x.
func (a *assembler) dots() {
	const indexBytes = 4
	a.function("dotsSIMD", "slices int, out, x, value *float64, index, depth, line *int32", "")
	out, x, value := a.parameter("out"), a.parameter("x"), a.parameter("value")
	index, depth, line := a.parameter("index"), a.parameter("depth"), a.parameter("line")
	// element returns the address in an array of the next of some numbers.
	element := func(array, numbers register) register {
		address := a.newRegister()
		a.line("MOVW.P ?(?), ?", number(indexBytes), numbers, address)
		a.line("ADD ?<<3, ?, ?", address, array, address)
		return address
	}
	a.repeat(a.parameter("slices"), 1, func() {
		sums, left := a.zeros(lanes/2), a.newRegister()
		a.line("MOVW.P ?(?), ?", number(indexBytes), depth, left)
		a.repeat(left, 1, func() {
			for half, factor := range a.load(len(sums), value, 0) {
				v := a.newVector()
				a.line("FMOVD (?), F?", element(x, index), v)
				a.line("VLD1 (?), V?.D[1]", element(x, index), v)
				a.do(mulAdd, sums[half], factor, v)
			}
			a.advance(value, lanes*wordBytes)
		})
		for lane := range lanes {
			a.line("VST1 V?.D[?], (?)", sums[lane/2], number(lane%2), element(out, line))
		}
	})
	a.line("RET")
}
