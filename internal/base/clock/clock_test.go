package clock

import (
	"testing"
	"time"
)

func TestASleepIsSeen(t *testing.T) {
	const sleep = 20 * time.Millisecond
	began := Now()
	time.Sleep(sleep)
	if passed := Since(began); passed < sleep/10 || passed > time.Hour {
		t.Errorf("%v passed", passed)
	}
}
