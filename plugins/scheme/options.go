package scheme

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Option is a setting that a model may give, as in `round randomized(trials = 20)`.
type Option struct {
	Name    string
	Type    OptionType
	Default string
	Summary string
}

// OptionType says which values an option takes.
type OptionType string

// The types of option.
const (
	Count  OptionType = "count"  // a whole number from 1 to 10⁹
	Amount OptionType = "amount" // a finite number, 0 or more
	Number OptionType = "number" // any finite number
	Flag   OptionType = "flag"   // true or false
	Text   OptionType = "text"
)

// Options is the value of each option, as text.
type Options map[string]string

// Float returns a Count, Amount or Number option.
func (o Options) Float(name string) float64 {
	value, _ := strconv.ParseFloat(o[name], 64) // Resolve has checked it
	return value
}

// Int returns a Count option.
func (o Options) Int(name string) int { return int(o.Float(name)) }

// Bool returns a Flag option.
func (o Options) Bool(name string) bool { return o[name] == "true" }

// Resolve checks the given options and fills in the defaults.
func (info Info) Resolve(given map[string]string) (Options, error) {
	options := Options{}
	var names []string
	for _, option := range info.Options {
		value, ok := given[option.Name]
		if !ok {
			value = option.Default
		}
		if wanted := option.Type.unless(value); wanted != "" {
			return nil, fmt.Errorf("the option %s of %s %s must be %s, not %q", option.Name, info.Stage, info.Name, wanted, value)
		}
		options[option.Name], names = value, append(names, option.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if names == nil {
			return nil, fmt.Errorf("%s %s has no option %q, nor any other", info.Stage, info.Name, name)
		}
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("%s %s has no option %q; it has %s", info.Stage, info.Name, name, strings.Join(names, ", "))
		}
	}
	return options, nil
}

// unless describes what the type takes, unless the value is such.
func (t OptionType) unless(value string) string {
	number, err := strconv.ParseFloat(value, 64)
	finite := err == nil && !math.IsNaN(number) && !math.IsInf(number, 0)
	switch {
	case t == Count && (!finite || number < 1 || number > 1e9 || number != math.Trunc(number)):
		return "a whole number from 1 to 1000000000"
	case t == Amount && (!finite || number < 0):
		return "a number that is not negative"
	case t == Number && !finite:
		return "a number"
	case t == Flag && value != "true" && value != "false":
		return "true or false"
	}
	return ""
}
