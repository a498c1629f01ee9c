package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"time"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang"
	"github.com/thetis-lp/thetis/plugins/host"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime"
	"github.com/thetis-lp/thetis/stdlib"
)

type boundaryBenchmark struct{}

// Run times repair and rounding of one LP point in this process, and in a
// plugin that is started and ended for the purpose. The difference is the boundary.
func (boundaryBenchmark) Run(s *settings) error {
	if err := s.needData(); err != nil {
		return err
	}
	printHeader("Instance", "In process", "As a plugin", "Boundary", "Whole command", "Share")
	for _, in := range s.chosen([]instance{s.public("set-cover", "cover/scp41.csv.gz"), s.public("vertex-cover", "graphs/com-dblp.txt.gz")}) {
		problem, err := s.compile(in)
		if err != nil {
			return err
		}
		relaxed, err := runtime.Solve(s.ctx, problem, runtime.Options{Relax: true, Gap: 1e-3, Threads: s.Threads})
		if err != nil {
			return err
		}
		request := scheme.Request{Problem: problem, Point: relaxed.Answer, Multipliers: make([]float64, problem.NumRows()), Threads: s.Threads}
		var inside, outside, whole []float64
		for range s.Runs {
			started := time.Now()
			if err := runStages(s.ctx, stdlib.Schemes(), request); err != nil {
				return err
			}
			inside, started = append(inside, time.Since(started).Seconds()), time.Now()
			if err := s.runInPlugin(request); err != nil {
				return err
			}
			outside = append(outside, time.Since(started).Seconds())
			m, err := s.solve(in, "--round", "threshold", "--improve", "none", "--no-presolve")
			if err != nil {
				return err
			}
			whole = append(whole, m.wall)
		}
		boundary := median(outside) - median(inside)
		fmt.Printf("| %s | %.0f ms | %.0f ms | %.0f ms | %.0f ms | %.0f%% |\n",
			in.name, 1e3*median(inside), 1e3*median(outside), 1e3*boundary, 1e3*median(whole), 100*boundary/median(whole))
	}
	return nil
}

func (s *settings) compile(in instance) (*lp.Problem, error) {
	source, _ := stdlib.Model(in.model) // an unknown one is empty, which Parse refuses
	model, err := lang.Parse(in.model, source)
	if err != nil {
		return nil, err
	}
	var inputs []compiler.Input
	for _, path := range in.files {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close() //nolint:errcheck // it is only read
		inputs = append(inputs, compiler.Input{Name: path, Reader: file})
	}
	compiled, err := compiler.Compile(s.ctx, model, inputs, compiler.Options{})
	if err != nil {
		return nil, err
	}
	return compiled.Problem, nil
}

func (s *settings) runInPlugin(request scheme.Request) error {
	path, err := exec.LookPath(s.Thetisc)
	if err != nil {
		return err
	}
	plugin, err := host.Start(s.ctx, host.Config{Name: "standard", Path: path, Args: []string{"--serve-standard-plugin"}})
	if err != nil {
		return err
	}
	defer plugin.Close()
	return runStages(s.ctx, plugin.Schemes(), request)
}

// runStages runs `repair covering` and then `round threshold` on its point.
func runStages(ctx context.Context, schemes []scheme.Scheme, request scheme.Request) (err error) {
	for _, s := range schemes {
		if info := s.Info(); info.Name == "covering" || info.Name == "threshold" {
			if request.Options, err = info.Resolve(nil); err != nil {
				return err
			}
			next := request
			if _, err := s.Run(ctx, &request, func(point []float64) error {
				next.Point = append([]float64(nil), point...)
				return nil
			}); err != nil {
				return err
			}
			request = next
		}
	}
	return nil
}
