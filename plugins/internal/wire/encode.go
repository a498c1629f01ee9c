package wire

import (
	"context"
	"io"
	"unsafe"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
)

// Element is a type that an Array can hold. Every platform that Thetis builds
// for is little-endian, so an array's memory is its encoding.
type Element interface {
	float64 | int32 | uint32 | ~uint8 | bool
}

// Bytes returns the memory of a slice.
func Bytes[E Element](list []E) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(list))), len(list)*int(unsafe.Sizeof(*new(E))))
}

// Encoder appends requests to a data file. An array that it has written for the
// request before is not written again, so the stages of a run share one problem.
type Encoder struct {
	File    io.WriterAt
	size    int64
	err     error
	stopped func() error
	// The keys keep the arrays alive, so that no other can take their address.
	written, earlier map[memory]int64
}

type memory struct {
	start *byte
	size  int
}

func put[E Element](e *Encoder, list []E) *Array {
	if list == nil {
		return nil
	}
	data := Bytes(list)
	key := memory{unsafe.SliceData(data), len(data)}
	offset, known := e.written[key]
	if !known {
		offset, known = e.earlier[key]
	}
	if !known && len(data) > 0 && e.err == nil {
		const alignment, piece = 64, 8 << 20
		offset = (e.size + alignment - 1) / alignment * alignment
		e.size = offset + int64(len(data))
		for done := 0; done < len(data) && e.err == nil; done += piece {
			if e.err = e.stopped(); e.err == nil {
				_, e.err = e.File.WriteAt(data[done:min(done+piece, len(data))], offset+int64(done))
			}
		}
	}
	e.written[key] = offset
	return &Array{Offset: uint64(offset), Count: uint64(len(list))}
}

// Encode writes a request's arrays, and returns its message without the paths.
// After an error, the encoder is of no more use.
func (e *Encoder) Encode(ctx context.Context, info scheme.Info, request *scheme.Request) (*Start, error) {
	e.stopped = ctx.Err
	e.earlier, e.written = e.written, map[memory]int64{}
	p := request.Problem
	start := &Start{
		Scheme: info.Name, Stage: string(info.Stage), Bound: request.Bound, Options: request.Options,
		Seed: request.Seed, Threads: uint32(request.Threads),
		Point: put(e, request.Point), Multipliers: put(e, request.Multipliers), Answer: put(e, request.Answer),
		Problem: &Problem{
			Maximize: p.Maximize, Offset: p.Offset, Cost: put(e, p.Cost), Lower: put(e, p.Lower), Upper: put(e, p.Upper),
			Binary: put(e, p.Binary), RowStart: put(e, p.Rows.Start), Index: put(e, p.Rows.Index), Value: put(e, p.Rows.Value),
			Kind: put(e, p.Kind), RowLower: put(e, p.RowLower), RowUpper: put(e, p.RowUpper), Weight: put(e, p.Weight),
		},
	}
	if info.WantsNames && p.Names != nil {
		start.Problem.ColumnFamilies, start.Problem.RowFamilies = e.families(p.Names.Columns), e.families(p.Names.Rows)
	}
	start.DataSize, e.earlier = uint64(e.size), nil
	return start, e.err
}

func (e *Encoder) families(families []lp.Family) (messages []*Family) {
	for _, f := range families {
		message := &Family{Name: f.Name, Line: uint32(f.Line), First: uint64(f.First), Count: uint64(f.Count), Helper: f.Helper, Listed: f.Listed}
		for _, key := range f.Keys {
			message.Keys = append(message.Keys, &KeyColumn{Label: key.Label, Ids: put(e, key.IDs), Text: put(e, key.Texts.Bytes), Ends: put(e, key.Texts.End)})
		}
		messages = append(messages, message)
	}
	return messages
}
