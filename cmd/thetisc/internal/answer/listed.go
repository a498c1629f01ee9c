package answer

import (
	"math"
	"strconv"
	"strings"
)

// parseListed reads the solution files of MIPLIB and of other solvers: a name and a
// value on each line. It reports false if the text is not of that form.
func parseListed(name string, text []byte) (all []located, ok bool) {
	for at, line := range strings.Split(string(text), "\n") {
		fields := strings.Fields(line)
		switch {
		case len(fields) == 0 || fields[0][0] == '#':
			continue
		case len(fields) != 2:
			return nil, false
		}
		value, err := strconv.ParseFloat(fields[1], 64)
		if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			return nil, false
		}
		if ok = true; fields[0] != "=obj=" {
			all = append(all, located{entry{Name: fields[0], Value: value}, name + ":" + strconv.Itoa(at+1)})
		}
	}
	return all, ok
}
