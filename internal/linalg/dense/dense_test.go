package dense

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/isa"
)

func randomNumbers(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for k := range v {
		v[k] = 2*random.Float64() - 1
	}
	return v
}

// againstTwin runs a kernel on the same random input on every path. The whole
// output is compared, so a write outside its place shows too.
func againstTwin(t *testing.T, kernel func(random *rand.Rand) []float64) {
	t.Helper()
	defer func(path isa.Path) { isa.Active = path }(isa.Active)
	for seed := range uint64(400) {
		isa.Active = isa.Go
		want := kernel(rand.New(rand.NewPCG(seed, 0)))
		for _, isa.Active = range isa.Available() {
			if got := kernel(rand.New(rand.NewPCG(seed, 0))); !floats.EqualApprox(got, want, 1e-12) {
				t.Fatalf("seed %d: %s differs from its Go twin", seed, isa.Active)
			}
		}
	}
}

// shape returns a width, a number of tiles and of columns, and data for them.
func shape(random *rand.Rand) (width, tiles, cols int, data []float64) {
	width, tiles, cols = 1+random.IntN(21), 1+random.IntN(8), 1+random.IntN(Tile)
	return width, tiles, cols, randomNumbers(random, tiles*Tile*max(width, Tile)+Padding)
}

func TestProduct(t *testing.T) {
	againstTwin(t, func(random *rand.Rand) []float64 {
		width, tiles, cols, a := shape(random)
		b, c := a[random.IntN(Tile-cols+1):], randomNumbers(random, Tile*stripStride)
		if random.IntN(2) == 0 {
			product(c, a, b, width, tiles, cols, width*Tile, Tile, stripStride, false)
		} else {
			product(c, a, b, width, tiles, cols, width*Tile, 9*Tile, Tile, true)
		}
		return c
	})
}

func TestScatter(t *testing.T) {
	againstTwin(t, func(random *rand.Rand) []float64 {
		const width, height = 11, 160
		rows, offsets := []int32{0}, make([]int32, height)
		share := random.Float64() * 1.3
		for i := range int32(height) {
			offsets[i] = int32(RowOffset(int(i), width))
			if i > 0 && random.Float64() < share {
				rows = append(rows, i)
			}
		}
		var columns []int
		for _, j := range random.Perm(width)[:1+random.IntN(Tile)] {
			columns = append(columns, j*Tile)
		}
		panel := randomNumbers(random, width*height)
		scatter(panel, randomNumbers(random, Tile*stripStride),
			new(Updater).aim(rows, random.IntN(Tile), offsets), columns, -1)
		return panel
	})
}

func TestSolveTiles(t *testing.T) {
	againstTwin(t, func(random *rand.Rand) []float64 {
		_, tiles, cols, x := shape(random)
		solveTiles(x, randomNumbers(random, Tile*Tile), tiles, cols, Tile*Tile)
		return x
	})
}

func TestProductsWithVectors(t *testing.T) {
	againstTwin(t, func(random *rand.Rand) []float64 {
		width, tiles, _, a := shape(random)
		y := randomNumbers(random, (tiles+1)*Tile)
		subMulVec(y, a, randomNumbers(random, width), width, tiles, width*Tile)
		var sums [Tile]float64
		transMulVec(&sums, a, y, tiles, width*Tile)
		return slices.Concat(y, sums[:])
	})
}
