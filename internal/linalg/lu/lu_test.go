package lu

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/linalg/csc"
)

func never() bool { return false }

// column returns column j of a, or the unit column that stands in for Missing.
func column(f *Factors, a *csc.Matrix, j int32, position int) *Vector {
	v := NewVector(nil, a.Rows, 0)
	if j == Missing {
		v.Set(f.RowAt(position), -1)
		return v
	}
	rows, values := a.Column(int(j))
	for p, i := range rows {
		v.Set(i, values[p])
	}
	return v
}

// checkInverse tests B⁻¹B = I by columns and by rows.
func checkInverse(t *testing.T, f *Factors, a *csc.Matrix, basis []int32) {
	t.Helper()
	for k, j := range basis {
		solved, row := column(f, a, j, k), NewVector(nil, a.Rows, 0)
		row.Set(int32(k), 1)
		solved.density, row.density = float64(k%3)/4, float64(k%3)/4 // for each kind of sweep
		f.FTRAN(solved)
		f.BTRAN(row)
		for n, other := range basis {
			want, product := 0.0, 0.0
			if n == k {
				want = 1
			}
			for i, v := range column(f, a, other, n).Value {
				product += v * row.Value[i]
			}
			if math.Abs(solved.Value[n]-want) > 1e-8 || math.Abs(product-want) > 1e-8 {
				t.Fatalf("entry (%d, %d) is %g by columns and %g by rows", k, n, solved.Value[n], product)
			}
		}
	}
}

// randomColumns returns a matrix of small integers, with up to length entries in a column.
func randomColumns(random *rand.Rand, rows, cols, length int) *csc.Matrix {
	a := csc.New(nil, rows, 0, 0)
	for range cols {
		for _, i := range random.Perm(rows)[:1+random.IntN(min(rows, length))] {
			a.Push(int32(i), float64(1+random.IntN(3))*float64(1-2*random.IntN(2)))
		}
		a.EndColumn()
	}
	return a
}

// replace brings column j into the basis at its largest pivot.
func replace(t *testing.T, f *Factors, a *csc.Matrix, basis []int32, j int32, halves bool) {
	t.Helper()
	v, row := column(f, a, j, 0), NewVector(nil, a.Rows, 0)
	f.FTRANColumn(v)
	position := slices.MaxFunc(v.Index, func(p, q int32) int {
		return cmp.Compare(math.Abs(v.Value[p]), math.Abs(v.Value[q]))
	})
	if halves {
		f.PrepareColumn(column(f, a, j, 0))
		f.PrepareRow(position, row)
	} else {
		f.BTRANRow(position, row)
	}
	pivot := f.NextPivot()
	if math.Abs(pivot/v.Value[position]-1) > 1e-8 {
		t.Fatalf("the pivot is %v by halves, and %v by its column", pivot, v.Value[position])
	}
	f.Replace(position, pivot)
	basis[position] = j
}

func TestFactorAndReplace(t *testing.T) {
	var f Factors // one for all, since it keeps its space
	blocks := 0
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := 1 + random.IntN(150)
		a := randomColumns(random, m, 2*m, []int{2, 4, 12, 100}[seed%4])
		var candidates []int32
		for j := range int32(2 * m) {
			if random.IntN(4) < 1+int(seed%3) { // too few, about right, too many
				candidates = append(candidates, j)
			}
		}
		basis := f.Factor(a, candidates, 1e-9, never)
		checkInverse(t, &f, a, basis)
		for _, j := range candidates { // each one left out lies in the span of those taken
			v := column(&f, a, j, 0)
			f.FTRAN(v)
			outside := func(k int32) bool { return basis[k] == Missing && math.Abs(v.Value[k]) > 1e-8 }
			if slices.ContainsFunc(v.Index, outside) {
				t.Fatalf("seed %d: column %d was independent", seed, j)
			}
		}
		for k := range 40 {
			replace(t, &f, a, basis, int32(random.IntN(2*m)), k%2 == 0)
		}
		checkInverse(t, &f, a, basis)
		if f.blockFrom < m {
			blocks++
		}
	}
	if blocks < 20 || blocks > 100 {
		t.Errorf("%d bases had a dense block", blocks)
	}
}

// On independent blocks, a pivot's work must not grow with their number.
func TestWorkIsLocal(t *testing.T) {
	workFor := func(blocks int) int64 {
		a := csc.New(nil, 2*blocks, 0, 0)
		var candidates []int32
		for j := range int32(3 * blocks) {
			a.Push(j/3*2, 1)
			a.Push(j/3*2+1, float64(1+j%3))
			a.EndColumn()
			if j%3 < 2 {
				candidates = append(candidates, j)
			}
		}
		var f Factors
		basis := f.Factor(a, candidates, 1e-9, never)
		before := f.Work
		for k := range 200 {
			replace(t, &f, a, basis, int32(k*(blocks/200)*3+2), false)
		}
		return f.Work - before
	}
	if few, many := workFor(400), workFor(40_000); many > 3*few/2 {
		t.Errorf("the work is %d, and %d for a hundred times the blocks", few, many)
	}
}

// A pivot that is small beside its column would show as a large multiplier in L.
func TestThresholdBoundsTheMultipliers(t *testing.T) {
	const rows, largestMultiplier = 400, 100 // a row singleton may be a hundredth of its column
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 3))
		a, candidates := csc.New(nil, rows, 0, 0), make([]int32, rows)
		for j := range int32(rows) {
			for _, step := range []int32{0, 1, 2 + random.Int32N(5)} {
				a.Push((j+step)%rows, math.Pow(10, -6*random.Float64()))
			}
			a.EndColumn()
			candidates[j] = j
		}
		var f Factors
		f.Factor(a, candidates, 1e-30, never)
		if l := f.lower.lines.Value; len(l) < rows || slices.Max(l) > largestMultiplier ||
			slices.Min(l) < -largestMultiplier {
			t.Errorf("seed %d: %d multipliers from %g to %g", seed, len(l), slices.Min(l), slices.Max(l))
		}
	}
}

func TestMarkowitzKeepsTheFillDown(t *testing.T) {
	const side, mostFill = 40, 9 // the band of a grid's natural order holds 16 times its entries
	a, random := csc.New(nil, side*side, 0, 0), rand.New(rand.NewPCG(1, 4))
	var candidates []int32
	for j := range int32(side * side) {
		a.Push(j, 5)
		for _, i := range []int32{j - side, j - 1, j + 1, j + side} {
			if i >= 0 && i < side*side && (i/side == j/side || i%side == j%side) {
				a.Push(i, -random.Float64())
			}
		}
		a.EndColumn()
		candidates = append(candidates, j)
	}
	var f Factors
	f.Factor(a, candidates, 1e-9, never)
	block := f.rows - f.blockFrom
	if entries := len(f.lower.lines.Index) + len(f.upper.lines.Index) + block*block; entries > mostFill*len(a.Index) {
		t.Errorf("%d entries for %d", entries, len(a.Index))
	}
}

func TestFactorStops(t *testing.T) {
	for _, length := range []int{6, 200} {
		a, all := randomColumns(rand.New(rand.NewPCG(1, 1)), 200, 200, length), make([]int32, 200)
		for j := range all {
			all[j] = int32(j)
		}
		if new(Factors).Factor(a, all, 1e-9, func() bool { return true }) != nil {
			t.Errorf("columns of up to %d entries were factored", length)
		}
	}
}

func TestVectorLists(t *testing.T) {
	v := NewVector(nil, 4, 1e-9)
	v.AddSparse(2, []int32{3, 1}, []float64{1, 1})
	v.AddSparse(-2, []int32{1, 0}, []float64{1, 4})
	v.AddSparse(1, []int32{1}, []float64{1e-12})
	if !slices.Equal(v.Index, []int32{3, 1, 0}) {
		t.Errorf("an entry that cancelled is listed twice: %v", v.Index)
	}
	v.List()
	if !slices.Equal(v.Index, []int32{0, 3}) || !slices.Equal(v.Value, []float64{-8, 0, 0, 2}) {
		t.Errorf("got %+v", v)
	}
}

func TestRollBackUndoesUpdates(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 1))
		m := 2 + random.IntN(60)
		a := randomColumns(random, m, 2*m, []int{2, 4, 30}[seed%3])
		var f Factors
		basis := f.Factor(a, []int32{0, 1}, 1e-9, never)
		for range 5 {
			replace(t, &f, a, basis, int32(random.IntN(2*m)), false)
			mark, other := f.Mark(), slices.Clone(basis)
			for range 1 + random.IntN(10) {
				replace(t, &f, a, other, int32(random.IntN(2*m)), false)
			}
			if !f.RollBack(mark) {
				t.Fatal("the mark was refused")
			}
			checkInverse(t, &f, a, basis)
		}
		mark := f.Mark()
		f.Factor(a, nil, 1e-9, never)
		if f.RollBack(mark) {
			t.Fatal("a mark has outlived its factorisation")
		}
	}
}

func TestBorderAddsARow(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 2))
		m := 2 + random.IntN(40)
		a := randomColumns(random, m, 2*m, []int{2, 4, 30}[seed%3])
		var f Factors
		basis := slices.Clone(f.Factor(a, []int32{0, 1, 2}, 1e-9, never))
		for range 4 {
			for range 6 {
				replace(t, &f, a, basis, int32(random.IntN(2*m)), false)
			}
			larger, row := csc.New(nil, a.Rows+1, 0, 0), NewVector(nil, a.Rows+1, 0)
			for j := range a.Cols() {
				index, value := a.Column(j)
				for p, i := range index {
					larger.Push(i, value[p])
				}
				if entry := float64(random.IntN(3)); entry != 0 && j < 2*m {
					larger.Push(int32(a.Rows), entry)
					if position := slices.Index(basis, int32(j)); position >= 0 {
						row.Set(int32(position), entry)
					}
				}
				larger.EndColumn()
			}
			larger.Append([]int32{int32(a.Rows)}, []float64{-1})
			f.Border(row)
			a, basis = larger, append(basis, int32(a.Cols()))
			checkInverse(t, &f, a, basis)
		}
	}
}
