package uai

import (
	"log/slog"
	"slices"

	"github.com/thetis-lp/thetis/compiler/internal/input"
)

// placed is a number and where it stands.
type placed struct {
	value        int64
	line, column int
}

// Observe reads evidence: a count, then that many pairs of a variable and its label.
// The older layout starts with the number of samples, and so has an even count of numbers.
func (m *Model) Observe(lines *input.Lines, log *slog.Logger) error {
	numbers, err := m.readNumbers(&words{Lines: lines})
	if err != nil {
		return err
	}
	if len(numbers) == 0 {
		log.Warn("the file of evidence is empty, so nothing is observed", "file", lines.Name)
		return nil
	}
	fault := func(at placed, format string, args ...any) error {
		return lines.ErrorAt(at.line, at.column, format, args...)
	}
	fits := func(numbers []placed) bool {
		return len(numbers)%2 == 1 && numbers[0].value == int64(len(numbers)/2)
	}
	switch first := numbers[0]; {
	case fits(numbers):
	case first.value == 1 && len(numbers) > 1 && (fits(numbers[1:]) || len(numbers) > 2):
		numbers = numbers[1:]
	case first.value > 1 && holdsSamples(numbers):
		return fault(first, "the file holds %d samples of evidence, and a run takes one", first.value)
	}
	if !fits(numbers) {
		return fault(numbers[0], "the count of observed variables is %d, each with a label, but %d numbers follow it", numbers[0].value, len(numbers)-1)
	}
	m.observed = slices.Repeat([]int32{-1}, len(m.labels))
	for pair := range slices.Chunk(numbers[1:], 2) {
		switch v, label := pair[0].value, pair[1].value; {
		case v >= int64(len(m.labels)):
			return fault(pair[0], "there is no variable %d: the model has %d, counted from 0", v, len(m.labels))
		case label >= int64(m.labels[v]):
			return fault(pair[1], "variable %d has no label %d: it has %d, counted from 0", v, label, m.labels[v])
		case m.observed[v] >= 0 && m.observed[v] != int32(label):
			return fault(pair[1], "variable %d is observed as both %d and %d", v, m.observed[v], label)
		default:
			m.observed[v] = int32(label)
		}
	}
	log.Info("read evidence", "file", lines.Name, "observations", numbers[0].value)
	return nil
}

func (m *Model) readNumbers(w *words) (numbers []placed, err error) {
	const spare = 1 << 16 // for repeats, and to recognise several samples
	for word := w.next(); word != nil; word = w.next() {
		value, ok := countOf(word)
		if !ok {
			return nil, w.misread(word, "a whole number from 0 up", "each word of evidence")
		}
		if len(numbers) > 4*len(m.labels)+spare {
			return nil, w.fault("this is more than one sample of evidence for %d variables", len(m.labels))
		}
		numbers = append(numbers, placed{value, w.Number(), w.start + 1})
	}
	return numbers, w.Err()
}

// holdsSamples reports whether the numbers are a count and so many samples.
func holdsSamples(numbers []placed) bool {
	left, rest := numbers[0].value, numbers[1:]
	for ; len(rest) > 0 && rest[0].value <= int64(len(rest)-1)/2; left-- {
		rest = rest[1+2*rest[0].value:]
	}
	return left == 0 && len(rest) == 0
}
