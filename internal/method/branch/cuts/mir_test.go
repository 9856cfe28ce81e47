package cuts

import "testing"

func TestRoundedCoefficients(t *testing.T) {
	const stretch = 2 // of a side whose fraction is a half
	for a, want := range map[float64]float64{
		3: 3, 2.25: 2, 2.5: 2, 2.75: 2.5, -0.75: -1, -0.25: -0.5, 1e-9: 0,
		-4.2736347263e-8: stretch * -4.2736347263e-8, // to its last digit
	} {
		if got := rounded(a, stretch); got != want {
			t.Errorf("%v gives %v, want %v", a, got, want)
		}
	}
}
