package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/cmd/thetis-bench/internal/generate"
)

// instance is the arguments that give thetisc a problem.
type instance struct {
	name  string
	model string // a standard model, or "" if the first file is the model or a solver file
	files []string
	flags []string
}

func (in instance) String() string { return in.name }

// public returns an instance whose files are in the data folder.
func (s *settings) public(model string, files ...string) instance {
	name, _, _ := strings.Cut(strings.TrimPrefix(filepath.Base(files[0]), "out."), ".") // KONECT's names start so
	in := instance{name: strings.TrimSpace(name + " " + model), model: model}
	if model == "multiway-cut" {
		files = append(files, "multiway/"+name+".terminals.csv")
	}
	for _, file := range files {
		in.files = append(in.files, filepath.Join(s.Data, file))
	}
	return in
}

// inFolder returns the instance of a model whose tables are the CSV files in a folder.
func inFolder(name, model, folder string) (instance, error) {
	in := instance{name: name, files: []string{model}}
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		if filepath.Ext(strings.TrimSuffix(entry.Name(), ".gz")) == ".csv" {
			in.files = append(in.files, filepath.Join(folder, entry.Name()))
		}
	}
	return in, err
}

// generated writes an instance of a family with about so many nonzeros, unless the cache has it.
// The model is a standard one, or "" for the family's own.
func (s *settings) generated(family, model string, nonzeros int) (instance, error) {
	name := family + "-" + millions(float64(nonzeros))
	data := filepath.Join(s.cache, fmt.Sprintf("%s-%d-seed-%d.csv", family, nonzeros, s.Seed))
	in := instance{name: strings.TrimSpace(name + " " + model), model: model, files: []string{data}}
	if !s.wants(in) {
		return in, nil
	}
	err := once(data, func(path string) error {
		file, err := os.Create(path)
		if err != nil {
			return err
		}
		return errors.Join(writeFamily(file, family, nonzeros, s.Seed), file.Close())
	})
	if err != nil {
		return in, err
	}
	if model == "set-packing" {
		in.flags = []string{"--columns", "size=-"} // or the spare column cost is read as sizes, and no subset fits
	}
	if model == "" {
		in.files = []string{filepath.Join(s.scratch, family+".thx"), data}
		return in, os.WriteFile(in.files[0], generate.Model(family), 0o600)
	}
	if model != "multiway-cut" {
		return in, nil
	}
	in.files = append(in.files, filepath.Join(s.scratch, "terminals.csv"))
	return in, os.WriteFile(in.files[1], []byte("node\n0\n50\n100\n"), 0o600)
}

// cacheIn keeps generated data in a folder from now on, unless that is "".
func (s *settings) cacheIn(folder string) error {
	if folder == "" {
		return nil
	}
	s.cache = folder
	return os.MkdirAll(folder, 0o750)
}

// once makes a file or a folder, unless it is there. It gets its name only when it is complete.
func once(path string, write func(path string) error) error {
	if _, err := os.Stat(path); err == nil {
		return nil
	}
	partial := path + ".partial"
	if err := write(partial); err != nil {
		return errors.Join(err, os.RemoveAll(partial))
	}
	return os.Rename(partial, path)
}

func writeFamily(w io.Writer, family string, nonzeros int, seed uint64) error {
	buffered := bufio.NewWriterSize(w, 1<<20)
	generate.Families()[family](buffered, nonzeros, seed)
	return buffered.Flush()
}

// families returns a cover of each generated family.
func (s *settings) families(nonzeros int) ([]instance, error) {
	return s.generatedAll(nonzeros, "power-law vertex-cover", "grid vertex-cover", "sets set-cover")
}

func (s *settings) generatedAll(nonzeros int, kinds ...string) (list []instance, err error) {
	for _, kind := range kinds {
		family, model, _ := strings.Cut(kind, " ")
		in, err := s.generated(family, model, nonzeros)
		if err != nil {
			return nil, err
		}
		list = append(list, in)
	}
	return s.chosen(list), nil
}

// suite returns the instances of the LP benchmarks.
func (s *settings) suite() (list []instance, err error) {
	if s.Data == "" {
		return s.generatedAll(500_000, "power-law vertex-cover", "power-law independent-set", "power-law multiway-cut",
			"grid vertex-cover", "grid independent-set", "sets set-cover", "sets set-packing")
	}
	for _, file := range []string{"frb59-26-1.mis", "com-dblp.txt", "soc-Slashdot0902.txt", "road-NY.gr"} {
		list = append(list, s.public("vertex-cover", "graphs/"+file+".gz"), s.public("independent-set", "graphs/"+file+".gz"))
	}
	for _, name := range []string{"rail507", "rail582", "scpnrg1", "scpnrh1"} {
		list = append(list, s.public("set-cover", "cover/"+name+".csv.gz"))
	}
	for _, name := range []string{"in601", "pb_2000rnd0100"} {
		list = append(list, s.public("set-packing", "packing/"+name+".csv.gz"))
	}
	for _, file := range []string{"graphs/frb59-26-1.mis.gz", "multiway/N640_M8N_K40_1.edges.csv.gz", "graphs/com-dblp.txt.gz"} {
		list = append(list, s.public("multiway-cut", file))
	}
	return s.chosen(append(list, s.public("", "mps/air04.mps.gz"))), nil
}

func (s *settings) largeGraph() (instance, error) {
	if s.Data == "" {
		return s.generated("power-law", "vertex-cover", 500_000)
	}
	return s.public("vertex-cover", "graphs/com-dblp.txt.gz"), nil
}

func (s *settings) wants(in instance) bool { return s.Only == nil || s.Only.MatchString(in.name) }

func (s *settings) chosen(list []instance) []instance {
	return slices.DeleteFunc(list, func(in instance) bool { return !s.wants(in) })
}

func (s *settings) needData() error {
	if s.Data == "" {
		return errors.New("this benchmark is about the public instances: pass --data")
	}
	return nil
}

type generateCommand struct {
	Family   string `arg:"" enum:"power-law,grid,sets,auction,depots,projects" help:"power-law or grid for a graph, sets, or the data of the model auction, depots or projects."`
	Nonzeros int    `arg:"" help:"About how many nonzeros its cover or its model has."`
}

// Run writes the instance as CSV.
func (c generateCommand) Run(s *settings) error {
	if c.Nonzeros < 1 {
		return fmt.Errorf("%d is not a count of nonzeros", c.Nonzeros)
	}
	return writeFamily(os.Stdout, c.Family, c.Nonzeros, s.Seed)
}
