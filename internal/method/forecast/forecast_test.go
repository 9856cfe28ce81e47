package forecast

import "testing"

func TestOnlyAListenerHears(t *testing.T) {
	heard := 0.0
	ctx := WithListener(t.Context(), func(nanoseconds float64) { heard += nanoseconds })
	Tell(t.Context(), 1)
	Tell(ctx, 2)
	if heard != 2 {
		t.Errorf("it heard %v", heard)
	}
}
