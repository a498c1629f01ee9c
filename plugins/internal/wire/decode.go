package wire

import (
	"errors"
	"unsafe"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
)

type decoder struct {
	data []byte
	err  error
}

// view returns an array in place.
func view[E Element](d *decoder, array *Array) []E {
	size, width := uint64(len(d.data)), uint64(unsafe.Sizeof(*new(E)))
	switch {
	case array == nil:
		return nil
	case array.GetCount() == 0:
		return []E{}
	case array.GetOffset()%width != 0 || array.GetOffset() > size || array.GetCount() > (size-array.GetOffset())/width:
		d.err = errors.New("an array lies outside the data file")
		return nil
	}
	return unsafe.Slice((*E)(unsafe.Pointer(&d.data[array.GetOffset()])), array.GetCount())
}

// Decode returns a request whose slices point into the mapped data.
func Decode(start *Start, data []byte) (*scheme.Request, error) {
	d, p := &decoder{data: data}, start.GetProblem()
	request := &scheme.Request{
		Point: view[float64](d, start.GetPoint()), Multipliers: view[float64](d, start.GetMultipliers()), Answer: view[float64](d, start.GetAnswer()),
		Bound: start.GetBound(), Options: start.GetOptions(), Seed: start.GetSeed(), Threads: int(start.GetThreads()),
		Problem: &lp.Problem{
			Maximize: p.GetMaximize(), Offset: p.GetOffset(), Cost: view[float64](d, p.GetCost()),
			Lower: view[float64](d, p.GetLower()), Upper: view[float64](d, p.GetUpper()), Binary: view[bool](d, p.GetBinary()),
			Rows: lp.Matrix{Start: view[int32](d, p.GetRowStart()), Index: view[int32](d, p.GetIndex()), Value: view[float64](d, p.GetValue())},
			Kind: view[lp.RowKind](d, p.GetKind()), RowLower: view[float64](d, p.GetRowLower()), RowUpper: view[float64](d, p.GetRowUpper()),
			Weight: view[float64](d, p.GetWeight()),
		},
	}
	if p.GetColumnFamilies() != nil {
		request.Problem.Names = &lp.Names{Columns: d.families(p.GetColumnFamilies()), Rows: d.families(p.GetRowFamilies())}
	}
	return request, d.err
}

func (d *decoder) families(messages []*Family) (families []lp.Family) {
	for _, m := range messages {
		family := lp.Family{
			Name: m.GetName(), Line: int(m.GetLine()), First: int(m.GetFirst()), Count: int(m.GetCount()), Helper: m.GetHelper(), Listed: m.GetListed(),
		}
		for _, key := range m.GetKeys() {
			texts := &lp.Texts{Bytes: view[byte](d, key.GetText()), End: view[uint32](d, key.GetEnds())}
			family.Keys = append(family.Keys, lp.KeyColumn{Label: key.GetLabel(), IDs: view[int32](d, key.GetIds()), Texts: texts})
		}
		families = append(families, family)
	}
	return families
}
