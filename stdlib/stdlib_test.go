package stdlib_test

import (
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/plugins/conformance"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime"
	"github.com/thetis-lp/thetis/stdlib"
)

func TestSchemesConform(t *testing.T) {
	for _, s := range stdlib.Schemes() {
		if passed, err := conformance.Check(t.Context(), s); err != nil || passed == 0 {
			t.Errorf("%s passed %d problems: %v", s.Info().Name, passed, err)
		}
	}
}

func TestStandardModels(t *testing.T) {
	const path, sets = "u,v\n1,2\n2,3\n3,4\n4,5\n3,3\n", "a,1,3\na,2,3\nb,2,3\nb,3,3\nc,3,4\nd,1,5\n"
	cases := map[string]struct {
		files     []string
		objective float64
		round     string
	}{
		"vertex-cover":      {[]string{path, "id,cost\n2,5\n"}, 3, "threshold"},
		"independent-set":   {[]string{path, "id,value\n2,5\n9,2\n"}, 8, "alteration"},
		"dominating-set":    {[]string{path}, 2, "randomized"},
		"set-cover":         {[]string{"subset,element,cost\n" + sets}, 6, "randomized"},
		"set-partition":     {[]string{"subset,element,cost\n" + sets}, 7, "propagate"},
		"set-packing":       {[]string{"subset,element,value,size\na,1,3,0.6\nb,1,2,0.6\nc,1,1,0.4\nd,1,9,1.5\n"}, 4, "alteration"},
		"multiway-cut":      {[]string{"u,v,weight\n1,4,1\n2,4,2\n3,4,3\n4,4,9\n", "node\n1\n2\n3\n"}, 3, "multiway"},
		"facility-location": {[]string{"customer,site,cost\na,p,1\na,q,5\nb,p,1\nb,q,2\n", "site,cost,capacity\np,3,1\nq,4,2\n"}, 10, "propagate"},
		"assignment":        {[]string{"job,agent,cost\na,p,1\na,q,5\nb,p,1\nb,q,2\n"}, 3, "propagate"},
		"knapsack":          {[]string{"item,value\na,3\nb,4\nc,6\n", "item,budget,amount\na,w,2\nb,w,3\nc,w,4\n", "budget,limit\nw,5\n"}, 7, "alteration"},
		"max-coverage":      {[]string{"subset,element,cost,value\na,1,0.5,2\na,2,0.5,1\nb,2,0.5,1\nb,3,0.5,4\nc,4,1,6\n"}, 7, "propagate"},
		"colouring":         {[]string{"u,v\n1,2\n2,3\n3,1\n3,3\n"}, 3, "propagate"},
		"max-cut":           {[]string{"u,v,weight\n1,2,3\n2,3,2\n3,4,2\n1,4,-1\n3,3,9\n"}, 6, "propagate"},
		"map":               {[]string{"variable,label,cost\np,a,0\np,b,2\nq,a,4\nq,b,1\n", "u,v,factor\np,q,f\n", "factor,a,b,cost\nf,a,b,5\n"}, 3, "tree"},
	}
	// The LPs of these have a gap, so a rounding alone need not be optimal.
	weak := map[string]bool{"colouring": true, "max-coverage": true, "max-cut": true}
	for _, name := range stdlib.ModelNames() {
		c := cases[name]
		solve := func(options runtime.Options) (round string) {
			options.Available = stdlib.Schemes()
			result, err := runtime.Solve(t.Context(), compile(t, name, c.files...), options)
			searches := options.Stages == nil
			if err != nil || result.Answer == nil || (searches || !weak[name]) && result.Objective != c.objective || !weak[name] && result.Status != runtime.Optimal {
				t.Errorf("%s: got %v and %+v", name, err, result)
			}
			return result.Stages[scheme.Round]
		}
		solve(runtime.Options{NoPresolve: true})
		// With no search there is no greedy pass either, which could settle so small a problem before it is rounded.
		round := solve(runtime.Options{NoPresolve: true, Stages: map[scheme.Stage]runtime.Choice{scheme.Improve: {}}})
		if round != c.round {
			t.Errorf("%s was rounded by %q", name, round)
		}
		source, _ := stdlib.Model(name)
		round = solve(runtime.Options{})
		if strings.Contains(string(source), "\nround ") && round != c.round {
			t.Errorf("%s names a scheme, but was rounded by %q", name, round)
		}
	}
}
