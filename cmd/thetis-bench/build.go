package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

const (
	// leastMathProgRatio is how many times faster than MathProg a vertex cover is to be built.
	leastMathProgRatio = 50
	// mostArrowRatio is how many times pyarrow's reading of its largest table a whole model may take to build.
	mostArrowRatio = 4
	// buildLimit is the seconds after which a peer is ended. None comes near it.
	buildLimit = 3600
)

type buildBenchmark struct {
	Models string `type:"existingdir" placeholder:"DIR" help:"A folder with ad_allocation.thx and generate.py. Without it, a generated model stands in."`
}

// Run has the other modelling tools build vertex covers, and pyarrow read the table of a large model.
func (b buildBenchmark) Run(s *settings) error {
	fast := target{title: fmt.Sprintf("At least %d× MathProg", leastMathProgRatio)}
	near := target{title: fmt.Sprintf("At most %d× pyarrow's time", mostArrowRatio)}
	graphs, err := s.graphsToBuild()
	if err != nil {
		return err
	}
	printHeader("Instance", "Thetis", "MathProg", "Memory", "Ratio", "linopy", "Memory", "Ratio")
	err = eachRow(s.ctx, graphs, func(in instance) error { return s.buildCover(in, &fast) })

	allocations := slices.DeleteFunc(everydayModels(), func(m everydayModel) bool { return m.name != "ad_allocation" })
	printHeader("Instance", "Load", "Compile", "Thetis", "pyarrow", "Its settings", "Thetis ÷ pyarrow")
	err = errors.Join(err, eachRow(s.ctx, allocations, func(model everydayModel) error {
		in, err := everydayPart{Models: b.Models}.instanceOf(s, model, 1)
		if err != nil || !s.wants(in) {
			return err
		}
		return s.buildAgainstArrow(in, &near)
	}))
	printTargets(&fast, &near)
	return err
}

func (s *settings) graphsToBuild() ([]instance, error) {
	if s.Data == "" {
		return s.generatedAll(500_000, "power-law vertex-cover", "grid vertex-cover")
	}
	return s.chosen([]instance{s.public("vertex-cover", "graphs/com-dblp.txt.gz"), s.public("vertex-cover", "graphs/road-NY.gr.gz")}), nil
}

// justBuild runs thetisc with a gap that the first point meets.
func (s *settings) justBuild(in instance) (measured, error) {
	return s.solve(in, "--relax", "--gap", "1")
}

// buildCover has each tool build the vertex cover of a graph from the same CSV file.
func (s *settings) buildCover(in instance, fast *target) error {
	in, _, err := s.graphAsCSV(in, false)
	if err != nil {
		return err
	}
	model, data := filepath.Join(s.scratch, "cover.mod"), filepath.Join(s.scratch, "cover.dat")
	if err := errors.Join(os.WriteFile(model, []byte(script("cover.mod")), 0o600), os.WriteFile(data, fmt.Appendf(nil, "data; param file := %q; end;\n", in.files[0]), 0o600)); err != nil {
		return err
	}
	runs, err := s.inTurn(
		func() (measured, error) { return s.justBuild(in) },
		func() (m measured, err error) {
			err = s.execute(&m, nil, "glpsol", "--check", "--model", model, "--data", data)
			return m, err
		},
		func() (measured, error) { return s.peer("cover.py", buildLimit, in.files[0]) })
	if err != nil {
		return err
	}
	if ours, theirs := runs[0][0].Size.Nonzeros, runs[2][0].Size.Nonzeros; ours != theirs {
		return fmt.Errorf("the matrices differ: Thetis has %v nonzeros, and linopy %v", ours, theirs)
	}
	ours, mathProg, linopy := medianOf(runs[0], building), medianOf(runs[1], wall), medianOf(runs[2], solving)
	printRow(in.name, duration(ours),
		duration(mathProg), inMegabytes(medianOf(runs[1], megabytes)), fast.judge(fmt.Sprintf("%.0f×", mathProg/ours), mathProg/ours >= leastMathProgRatio),
		duration(linopy), inMegabytes(medianOf(runs[2], megabytes)), fmt.Sprintf("%.1f×", linopy/ours))
	return nil
}

// buildAgainstArrow holds the building of a whole model against pyarrow's reading of its largest file, at the fastest of some settings.
func (s *settings) buildAgainstArrow(in instance, near *target) error {
	table, err := largestFile(in.files)
	if err != nil {
		return err
	}
	contenders, settings := []func() (measured, error){func() (measured, error) { return s.justBuild(in) }}, []string{""}
	for _, when := range []string{"during", "after"} {
		for _, blockMiB := range []int{1, 4, 16} {
			contenders = append(contenders, func() (measured, error) {
				return s.peer("read_table.py", buildLimit, table, s.Threads, blockMiB, when)
			})
			settings = append(settings, fmt.Sprintf("%d MiB blocks, encoded %s reading", blockMiB, when))
		}
	}
	runs, err := s.inTurn(contenders...)
	if err != nil {
		return err
	}
	best := 1
	for at := 2; at < len(runs); at++ {
		if medianOf(runs[at], solving) < medianOf(runs[best], solving) {
			best = at
		}
	}
	ours, arrow := medianOf(runs[0], building), medianOf(runs[best], solving)
	load, compile := medianOf(runs[0], func(m measured) float64 { return m.Seconds.Load }), medianOf(runs[0], func(m measured) float64 { return m.Seconds.Compile })
	printRow(in.name, duration(load), duration(compile), duration(ours), duration(arrow), settings[best],
		near.judge(fmt.Sprintf("%.1f×", ours/arrow), ours/arrow <= mostArrowRatio))
	return nil
}

func largestFile(paths []string) (string, error) {
	sizes := map[string]int64{}
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return "", err
		}
		sizes[path] = info.Size()
	}
	return slices.MaxFunc(paths, func(a, b string) int { return cmp.Compare(sizes[a], sizes[b]) }), nil
}
