package isa

import "testing"

func TestChooseOnlyWhatRuns(t *testing.T) {
	for wanted, want := range map[string]Path{"": AVX2, "go": Go, "avx512": AVX2, "nonsense": AVX2} {
		if got := choose([]Path{AVX2, Go}, wanted); got != want {
			t.Errorf("%q gives %s", wanted, got)
		}
	}
	if paths := Available(); paths[len(paths)-1] != Go {
		t.Errorf("the paths %v do not end with Go", paths)
	}
}
