package arith

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestBallsHoldTheTrueValue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	decimal := func() (Ball, *big.Rat) {
		text := strconv.Itoa(1+random.IntN(999)) + "e" + strconv.Itoa(random.IntN(24)-12)
		exact, _ := new(big.Rat).SetString(text)
		v, _ := exact.Float64()
		return Datum(v), exact
	}
	for range 5000 {
		got, want := decimal()
		for range 4 {
			switch b, exact := decimal(); random.IntN(4) {
			case 0:
				got, want = got.Plus(b), want.Add(want, exact)
			case 1:
				got, want = got.Minus(b).Snapped(), want.Sub(want, exact)
			case 2:
				got, want = got.Times(b), want.Mul(want, exact)
			default:
				got, want = got.Over(b), want.Quo(want, exact)
			}
		}
		miss, _ := new(big.Rat).Sub(want, new(big.Rat).SetFloat64(got.Value)).Float64()
		if math.Abs(miss) > got.Error*(1+1e-12) || want.Cmp(new(big.Rat).SetFloat64(got.Upper())) > 0 {
			t.Fatalf("%+v misses %s by %v", got, want.FloatString(30), miss)
		}
	}
}

func TestWholeNumbersStayExact(t *testing.T) {
	got := Datum(999_999_999_999_985).Minus(Datum(1e15).Times(Datum(1))).Over(Datum(-5))
	if got != (Ball{Value: 3}) {
		t.Errorf("got %+v", got)
	}
	if got := Datum(math.Inf(1)).Minus(Datum(0.1)); got != (Ball{Value: math.Inf(1)}) {
		t.Errorf("got %+v", got)
	}
}
