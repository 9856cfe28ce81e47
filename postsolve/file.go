package postsolve

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"strconv"

	"github.com/james-bowman/sparse/blas"

	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/lp"
)

// A history file is a header, the five arrays that it counts, and a CRC-32 of
// all that, in little-endian order.
const (
	fileMagic   = "lpabo history\n"
	fileVersion = 1
	crcBytes    = 4
)

type fileHeader struct {
	Magic                                         [len(fileMagic)]byte
	Version                                       uint16
	Model                                         [sha256.Size]byte
	KeptRows, KeptCols, Records, Numbers, Indices uint32
}

var (
	order      = binary.LittleEndian
	errDamaged = errors.New("the history file is damaged or cut short; run presolve again")
)

// fingerprint identifies a model by its numbers. Names, and the order of the
// entries within a column, do not count. Integrality counts only if presolve has heeded it.
func fingerprint(m *lp.Model, integer bool) [sha256.Size]byte {
	var text []byte
	put := func(values ...float64) {
		for _, v := range values {
			text = order.AppendUint64(text, math.Float64bits(v+0)) // −0 is 0
		}
	}
	put(float64(len(m.RowLower)), float64(len(m.Cost)), m.Sense.Sign(), m.Offset)
	for _, values := range [][]float64{m.Cost, m.ColLower, m.ColUpper, m.RowLower, m.RowUpper} {
		put(values...)
	}
	putMatrix := func(a *blas.SparseMatrix) {
		rows := make([][]float64, a.J)
		for j := range m.Cost {
			for p := a.Indptr[j]; p < a.Indptr[j+1]; p++ {
				if a.Data[p] != 0 {
					rows[a.Ind[p]] = append(rows[a.Ind[p]], float64(j), a.Data[p])
				}
			}
		}
		for _, row := range rows {
			put(float64(len(row)))
			put(row...)
		}
	}
	putMatrix(m.A.RawMatrix())
	if m.IsQuadratic() {
		putMatrix(m.Q.RawMatrix())
	}
	for j := 0; integer && j < len(m.Cost); j++ {
		text = strconv.AppendBool(text, discrete.IsInteger(m, j))
		put(discrete.Threshold(m, j))
	}
	return sha256.Sum256(text)
}

// Write stores the history of the given model.
func (h *History) Write(w io.Writer, original *lp.Model) error {
	if err := h.fits(original); err != nil {
		return err
	}
	t := h.tape()
	header := fileHeader{
		Magic: [len(fileMagic)]byte([]byte(fileMagic)), Version: fileVersion, Model: fingerprint(original, t.Integer),
		KeptRows: uint32(len(t.KeptRows)), KeptCols: uint32(len(t.KeptCols)),
		Records: uint32(len(t.Records)), Numbers: uint32(len(t.Numbers)), Indices: uint32(len(t.Index)),
	}
	sum := crc32.NewIEEE()
	both := io.MultiWriter(w, sum)
	return errors.Join(binary.Write(both, order, header),
		binary.Write(both, order, t.KeptRows), binary.Write(both, order, t.KeptCols),
		binary.Write(both, order, t.Records), binary.Write(both, order, t.Numbers), binary.Write(both, order, t.Index),
		binary.Write(w, order, sum.Sum32()))
}

// Read reads a stored history, and refuses that of any other model.
func Read(r io.Reader, original *lp.Model) (*History, error) {
	if err := original.Validate(); err != nil {
		return nil, err
	}
	sum := crc32.NewIEEE()
	var header fileHeader
	err := binary.Read(io.TeeReader(r, sum), order, &header)
	switch {
	case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
		return nil, err
	case err != nil || string(header.Magic[:]) != fileMagic:
		return nil, errors.New("this is not a history file; lpabo presolve --history writes one")
	case header.Version != fileVersion:
		return nil, fmt.Errorf("the history file has format %d, and this release reads format %d; use a newer lpabo",
			header.Version, fileVersion)
	}
	integer := header.Model != fingerprint(original, false)
	if integer && header.Model != fingerprint(original, true) {
		return nil, errors.New("the history belongs to another model, or to this one with another sense; " +
			"run presolve again")
	}
	const indexBytes, numberBytes = 4, 8
	size := indexBytes*(int64(header.KeptRows)+int64(header.KeptCols)+int64(header.Indices)) +
		int64(binary.Size(record.Record{}))*int64(header.Records) + numberBytes*int64(header.Numbers)
	const copies = 4 // the pieces that are read, their sum, the arrays, and a buffer for each
	if err := memory.Require("the history", float64(size), float64(memory.Total()/copies)); err != nil {
		return nil, fmt.Errorf("%w, unless the file is damaged", err)
	}
	// The arrays are allocated only once the file has proved that long.
	body, err := io.ReadAll(io.LimitReader(r, size+crcBytes+1))
	if err != nil {
		return nil, err
	}
	if int64(len(body)) != size+crcBytes ||
		crc32.Update(sum.Sum32(), crc32.IEEETable, body[:size]) != order.Uint32(body[size:]) {
		return nil, errDamaged
	}
	return decode(header, bytes.NewReader(body), original, integer)
}

func decode(header fileHeader, body io.Reader, original *lp.Model, integer bool) (*History, error) {
	h := new(History)
	t := h.tape()
	*t = record.Tape{
		Integer: integer,
		Rows:    len(original.RowLower), Cols: len(original.Cost), Maximize: original.Sense == lp.Maximize,
		KeptRows: make([]int32, header.KeptRows), KeptCols: make([]int32, header.KeptCols),
		Records: make([]record.Record, header.Records),
		Numbers: make([]float64, header.Numbers), Index: make([]int32, header.Indices),
	}
	err := errors.Join(binary.Read(body, order, t.KeptRows), binary.Read(body, order, t.KeptCols),
		binary.Read(body, order, t.Records), binary.Read(body, order, t.Numbers), binary.Read(body, order, t.Index))
	if err != nil || !wellFormed(t) {
		return nil, errDamaged
	}
	return h, nil
}

// wellFormed reports whether a replay of t stays within its arrays.
func wellFormed(t *record.Tape) bool {
	within := func(axis record.Axis, indices ...int32) bool {
		limit := [...]int{record.Rows: t.Rows, record.Columns: t.Cols}[axis]
		for _, k := range indices {
			if k < 0 || int(k) >= limit {
				return false
			}
		}
		return true
	}
	numbers, index := 0, t.Index
	for _, r := range t.Records {
		if r.Kind >= record.Kinds || r.Rule >= record.Rules || r.Entries < 0 || int(r.Entries) > len(index) {
			return false
		}
		shape := record.Shapes[r.Kind]
		if shape.Row && !within(record.Rows, r.Row) || shape.Col && !within(record.Columns, r.Col) ||
			shape.Other != record.Unused && !within(shape.Other, r.Other) ||
			!within(shape.Entries, index[:r.Entries]...) {
			return false
		}
		numbers, index = numbers+shape.Numbers+int(r.Entries), index[r.Entries:]
	}
	return numbers == len(t.Numbers) && len(index) == 0 &&
		within(record.Rows, t.KeptRows...) && within(record.Columns, t.KeptCols...)
}
