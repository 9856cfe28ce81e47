package record

// Rule is the reason for a record. The values are stored in history files.
type Rule uint8

// The rules, which docs/presolve.md describes.
const (
	EmptyRow Rule = iota
	SingletonRow
	RedundantRow
	ForcingRow
	EmptyColumn
	FixedColumn
	CostSign
	SingletonColumn
	DoubletonEquation
	FreeColumn
	DuplicateRow
	DuplicateColumn
	BoundTightening
	ImpliedBound
	DualBounds
	DependentEquation
	Sparsification

	// Rules is the number of rules.
	Rules
)

func (r Rule) String() string {
	return [Rules]string{
		"empty row", "singleton row", "redundant row", "forcing row",
		"empty column", "fixed column", "reduced-cost sign", "singleton column",
		"doubleton equation", "free column", "duplicate row", "duplicate column",
		"bound tightening", "implied bound", "dual bounds", "dependent equation", "sparsification",
	}[r]
}
