// Package stdlib holds the standard schemes and the standard models. The schemes
// use only what any plugin can: packages scheme and lp.
package stdlib

import (
	"embed"
	"strings"

	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/stdlib/internal/covering"
	"github.com/thetis-lp/thetis/stdlib/internal/general"
	"github.com/thetis-lp/thetis/stdlib/internal/graphical"
	"github.com/thetis-lp/thetis/stdlib/internal/labelling"
	"github.com/thetis-lp/thetis/stdlib/internal/local"
	"github.com/thetis-lp/thetis/stdlib/internal/packing"
	"github.com/thetis-lp/thetis/stdlib/internal/search"
)

// Schemes returns the standard schemes in order of preference: for each stage,
// the first that fits a problem is the default.
func Schemes() []scheme.Scheme {
	return []scheme.Scheme{
		covering.Scaling{}, packing.Scaling{}, local.Repair{}, labelling.Projection{},
		covering.Randomized{}, covering.Threshold{}, packing.Alteration{}, labelling.Multiway{}, graphical.Tree{}, graphical.Node{}, general.Propagate{},
		search.Search{},
	}
}

//go:embed models/*.thx
var models embed.FS

// Model returns the source of a standard model, such as "vertex-cover".
func Model(name string) (source []byte, found bool) {
	source, err := models.ReadFile("models/" + name + ".thx")
	return source, err == nil
}

// ModelNames lists the standard models.
func ModelNames() (names []string) {
	entries, _ := models.ReadDir("models") // it is embedded
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), ".thx"))
	}
	return names
}
