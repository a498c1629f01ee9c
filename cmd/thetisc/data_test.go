package main

import (
	"math"
	"os"
	"path/filepath"
	"testing"
)

func publicData(t *testing.T) func(name string) string {
	folder := os.Getenv("THETIS_DATA")
	if folder == "" {
		t.Skip("THETIS_DATA is not set")
	}
	return func(name string) string { return filepath.Join(folder, name) }
}

func TestPublicRelaxationsAreBracketed(t *testing.T) {
	data := publicData(t)
	for _, c := range []struct {
		model, file string
		optimum     float64
	}{
		{"std:vertex-cover", "graphs/com-dblp.txt.gz", 141904},
		{"std:vertex-cover", "graphs/frb59-26-1.mis.gz", 767},
		{"std:set-cover", "cover/rail507.csv.gz", 172.145567},
	} {
		report := solve(t, c.model, data(c.file), "--relax", "--gap", "0.001")
		if report("status") != "optimal" || !(number(report("bound")) <= c.optimum && c.optimum <= number(report("objective")) && number(report("gap")) <= 0.001) {
			t.Errorf("%s: %s in [%s, %s]", c.file, report("status"), report("bound"), report("objective"))
		}
	}
}

func TestThePapersPipelineReachesThePapersFigures(t *testing.T) {
	data := publicData(t)
	for _, c := range []struct {
		args      []string
		low, high float64
	}{
		{[]string{"std:vertex-cover", data("graphs/com-dblp.txt.gz")}, 164949, 2.06e5},
		{[]string{"std:vertex-cover", data("graphs/frb59-26-1.mis.gz")}, 1475, 1534},
		{[]string{"std:independent-set", data("graphs/com-dblp.txt.gz")}, 1.34e5, 317080 - 164949},
		{[]string{"std:independent-set", data("graphs/frb59-26-2.mis.gz")}, 17, 59},
		{[]string{"std:set-cover", data("cover/rail507.csv.gz")}, 174, 174 * 1.25},
		{[]string{"std:multiway-cut", data("graphs/frb59-26-1.mis.gz"), data("multiway/frb59-26-1.terminals.csv")}, 539, 539 * 1.02},
		{[]string{"std:multiway-cut", data("multiway/N640_M8N_K40_1.edges.csv.gz"), data("multiway/N640_M8N_K40_1.terminals.csv")}, 10225, 10225 * 1.02},
	} {
		if got := number(solve(t, append(c.args, "--improve", "none", "--no-presolve")...)("objective")); !(c.low <= got && got <= c.high) {
			t.Errorf("%v: %v is not in [%v, %v]", c.args, got, c.low, c.high)
		}
	}
}

func TestPublicGraphicalModels(t *testing.T) {
	data := publicData(t)
	for name, energy := range map[string]float64{"Segmentation_12": 51.151, "Promedas_68": 43.613, "ImageAlignment_12": 1005.468, "GeomSurf-7-gm256": 1078.430} {
		if report := solve(t, data("uai/"+name+".uai.gz")); report("status") != "optimal" || math.Abs(number(report("objective"))-energy) > 1e-3 {
			t.Errorf("%s: %s with %s, not optimal with %v", name, report("status"), report("objective"), energy)
		}
	}
	const pedigree = 282.997 // most of its entries are forbidden
	if report := solve(t, data("uai/pedigree9.uai.gz"), "--threads", "1"); !(number(report("bound")) < pedigree && math.Abs(number(report("objective"))/pedigree-1) < 0.005) {
		t.Errorf("pedigree9: %s, with the bound %s", report("objective"), report("bound"))
	}
}

func TestOneThreadGivesTheSameBytes(t *testing.T) {
	data := publicData(t)
	answer := func(seed string) string {
		return succeed(t, "", "thetisc", "-q", "std:set-cover", data("cover/scpnrg1.csv.gz"), "--threads", "1", "--seed", seed)
	}
	if first := answer("7"); first != answer("7") || first == answer("8") {
		t.Error("the answer must depend on the seed, and on nothing else")
	}
}
