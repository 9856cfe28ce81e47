package padic

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func unwatched(int) error { return nil }

// randomWhole returns a number that is not 0, of up to the given number of words.
func randomWhole(random *rand.Rand, words int) *big.Int {
	n := big.NewInt(int64((1 + random.IntN(9)) * (1 - 2*random.IntN(2))))
	for range random.IntN(words) {
		n.Add(n.Lsh(n, 64), new(big.Int).SetUint64(random.Uint64()))
	}
	return n
}

func randomFraction(random *rand.Rand, words int) Fraction {
	return over(randomWhole(random, words), randomWhole(random, words))
}

func TestFractionsAgreeWithRat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		f, g := randomFraction(random, 12), randomFraction(random, 12)
		a, b := f.Rat(), g.Rat()
		plain, _ := a.Float64()
		if f.Minus(g).Rat().Cmp(new(big.Rat).Sub(a, b)) != 0 || f.Times(g).Rat().Cmp(new(big.Rat).Mul(a, b)) != 0 ||
			f.Over(g).Rat().Cmp(new(big.Rat).Quo(a, b)) != 0 || f.Cmp(g) != a.Cmp(b) || f.Minus(f).Sign() != 0 ||
			math.Abs(f.Scaled(3)/plain-8) > 1e-14 || f.Cmp(Infinity(1)) != -1 || Infinity(-1).Cmp(f) != -1 {
			t.Fatalf("%v and %v", a, b)
		}
	}
}

func TestPrimeArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, m := range []*prime{firstPrime, firstPrime.next()} {
		for range 200 {
			a, b := randomWhole(random, 3), random.Uint64N(m.p)
			want := new(big.Int).Mul(a, new(big.Int).SetUint64(b))
			got := m.times(m.montgomery(a), b)
			if !m.big.ProbablyPrime(0) || got != want.Mod(want, m.big).Uint64() ||
				m.times(m.reciprocal(m.montgomery(a)), got) != b {
				t.Fatalf("%v · %v modulo %v", a, b, m.p)
			}
		}
	}
}

// product returns the sum of each line times its entry of x.
func product(lines []Line, x []Fraction) []Fraction {
	result := make([]Fraction, len(x))
	for j, line := range lines {
		for _, e := range line {
			result[e.Index] = result[e.Index].Minus(Whole(e.Value).Times(x[j]).Signed(-1))
		}
	}
	return result
}

// checkSparse expects a unit vector from each column, and from each row of the inverse.
func checkSparse(t *testing.T, w *Sparse, columns []Line) {
	one := Whole(bigOne)
	for j, column := range columns {
		if x, err := w.Solve(column); err != nil || len(x) != 1 || int(x[0].Index) != j || x[0].Value.Cmp(one) != 0 {
			t.Fatalf("column %d gives %v, %v", j, x, err)
		}
		terms, _ := w.InverseRow(j)
		y := make([]Fraction, len(columns))
		for _, term := range terms {
			y[term.Index] = term.Value
		}
		for k, v := range product(transpose(columns), y) {
			if k == j && v.Cmp(one) != 0 || k != j && v.Sign() != 0 {
				t.Fatalf("row %d of the inverse fails at %d", j, k)
			}
		}
	}
}

func TestSolutionsSolve(t *testing.T) {
	solved := 0
	for seed := range 400 {
		random := rand.New(rand.NewPCG(uint64(seed), 3))
		n, words := 1+seed%17, 1+seed%3
		columns, b := make([]Line, n), make([]Fraction, n)
		for j, diagonal := range random.Perm(n) {
			for i := range n {
				if i == diagonal || random.IntN(n) < seed%4 {
					columns[j] = append(columns[j], Entry{int32(i), randomWhole(random, words)})
				}
			}
			if random.IntN(3) > 0 {
				b[j] = randomFraction(random, words)
			}
		}
		s, err := Factor(columns, n, 0, unwatched)
		if err != nil {
			continue
		}
		solved++
		x, _ := s.Solve(b)
		y, _ := s.SolveTransposed(b)
		plain, transposed := product(columns, x), product(transpose(columns), y)
		for k := range b {
			if plain[k].Cmp(b[k]) != 0 || transposed[k].Cmp(b[k]) != 0 {
				t.Fatalf("seed %d: equation %d fails", seed, k)
			}
		}
		checkSparse(t, s.Sparse(), columns)
	}
	if solved < 390 {
		t.Errorf("only %d matrices were taken", solved)
	}
}

func TestSingularMatricesSayHowToMend(t *testing.T) {
	line := func(a, b int64) Line { return Line{{0, big.NewInt(a)}, {1, big.NewInt(b)}} }
	_, err := Factor([]Line{line(2, 3), line(4, 6), line(-2, -3)}, 2, 0, unwatched)
	if s, ok := errors.AsType[*Singular](err); !ok || len(s.Columns) != 2 || len(s.Rows) != 1 {
		t.Errorf("got %+v", err)
	}
	unlucky := []Line{line(1, 1), line(1, 1+int64(firstPrime.p))}
	for attempt, singular := range []bool{true, false} {
		if _, err := Factor(unlucky, 2, attempt, unwatched); (err != nil) != singular {
			t.Errorf("attempt %d: %v", attempt, err)
		}
	}
}
