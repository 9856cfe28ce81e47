package record

import (
	"encoding/binary"
	"slices"
	"testing"
)

// History files store these numbers, so a new kind or rule goes at the end.
func TestStoredValuesStay(t *testing.T) {
	kinds := []Kind{
		FixColumn, DropRow, TightenBound, ForceRow, AddRow, ShiftCost, RemoveSlack, MoveSide, MergeColumns,
		CoverRow, RelaxBound, RelaxSide, PinRow,
	}
	numbers := []int{2, 0, 2, 0, 1, 1, 5, 2, 5, 3, 0, 0, 0}
	for stored, kind := range kinds {
		if int(kind) != stored || Shapes[kind].Numbers != numbers[stored] {
			t.Errorf("kind %d is now %d, with %d numbers", stored, kind, Shapes[kind].Numbers)
		}
	}
	rules := []Rule{
		EmptyRow, SingletonRow, RedundantRow, ForcingRow, EmptyColumn, FixedColumn, CostSign, SingletonColumn,
		DoubletonEquation, FreeColumn, DuplicateRow, DuplicateColumn, BoundTightening, ImpliedBound, DualBounds,
		DependentEquation, Sparsification,
	}
	for stored, rule := range rules {
		if int(rule) != stored {
			t.Errorf("rule %d is now %d", stored, rule)
		}
	}
	if size := binary.Size(Record{}); size != 19 {
		t.Errorf("a record has %d bytes", size)
	}
}

func TestEachRuleHasItsOwnName(t *testing.T) {
	names := []string{""}
	for rule := range Rules {
		if slices.Contains(names, rule.String()) {
			t.Errorf("rule %d is called %q", rule, rule)
		}
		names = append(names, rule.String())
	}
}

func TestNegativeFactorSwapsTheSides(t *testing.T) {
	if Lower.Times(-2) != Upper || Upper.Times(-2) != Lower || Upper.Times(3) != Upper || Upper.String() != "upper" {
		t.Error("the sides are wrong")
	}
}
