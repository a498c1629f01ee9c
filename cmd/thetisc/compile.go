package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/klauspost/compress/gzip"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/lang"
	"github.com/thetis-lp/thetis/lang/tree"
)

func (c *modelFlags) compileInTime(ctx context.Context, log *slog.Logger, relaxed bool) (*compiler.Compiled, error) {
	return inTime(ctx, func() (*compiler.Compiled, error) { return c.compile(ctx, log, relaxed) })
}

// inTime reads users' files. It returns as soon as ctx ends, even if read is waiting
// on a pipe that nobody has opened or is between two looks at ctx.
func inTime[Content any](ctx context.Context, read func() (Content, error)) (Content, error) {
	var content, nothing Content
	done := make(chan error, 1)
	go func() {
		done <- guarded(func() (err error) {
			content, err = read()
			return badInput(err)
		})
	}()
	select {
	case err := <-done:
		return content, err
	case <-ctx.Done():
		return nothing, ctx.Err()
	}
}

// lacksData reports whether only the model could be read.
func (c *modelFlags) lacksData() bool {
	return c.dataOptional && len(c.Data) == 0 && c.parsed != nil && len(c.parsed.Tables) > 0
}

func (c *modelFlags) compile(ctx context.Context, log *slog.Logger, relaxed bool) (*compiler.Compiled, error) {
	params, err := c.params()
	if err != nil {
		return nil, err
	}
	options := compiler.Options{Params: params, MaxMemory: uint64(c.MaxMemory), Log: log}
	limitMemory(options.MemoryLimit())
	var files opener
	defer files.close()
	if kind := compiler.FileTypeOf(c.Model); kind != "" {
		return c.readSolverFile(ctx, kind, &files, relaxed, options)
	}
	model, err := readModel(c.Model, &files)
	if err != nil {
		return nil, err
	}
	if c.parsed = model; c.lacksData() {
		return compiler.Compile(ctx, withoutData(model), nil, options)
	}
	inputs := make([]compiler.Input, len(c.Data))
	for i, argument := range c.Data {
		table, path := splitBinding(argument)
		if inputs[i], err = files.open(path); err != nil {
			return nil, err
		}
		inputs[i].Table = table
	}
	if inputs, err = compiler.Bind(model, inputs); err != nil {
		return nil, err
	}
	if err := c.Formats.apply(inputs, func(table string) []*tree.Column { return columnsRead(model, table) }); err != nil {
		return nil, err
	}
	return compiler.Compile(ctx, model, inputs, options)
}

func (c *modelFlags) readSolverFile(ctx context.Context, kind compiler.FileType, files *opener, relaxed bool, options compiler.Options) (*compiler.Compiled, error) {
	if len(c.Data) > 0 {
		return nil, fmt.Errorf("%s holds a whole problem, so it takes no data file such as %s", c.Model, c.Data[0])
	}
	started := time.Now()
	in, err := files.open(c.Model)
	if err != nil {
		return nil, err
	}
	inputs := []compiler.Input{in}
	if err := c.Formats.apply(inputs, func(string) []*tree.Column { return nil }); err != nil {
		return nil, err
	}
	problem, err := compiler.ReadFile(ctx, kind, inputs[0], relaxed, options)
	return &compiler.Compiled{Problem: problem, LoadTime: time.Since(started)}, err
}

// columnsRead returns the columns that the model takes from a table's file, each once.
func columnsRead(model *tree.Model, name string) (columns []*tree.Column) {
	for _, table := range model.Tables {
		if table.Name.Text == name || table.From != nil && table.From.Name.Text == name {
			for _, column := range table.Columns {
				if !slices.ContainsFunc(columns, func(other *tree.Column) bool { return other.Name.Text == column.Name.Text }) {
					columns = append(columns, column)
				}
			}
		}
	}
	return columns
}

var notAModel = regexp.MustCompile(`(?i)\.(csv|tsv|txt|xlsx?|uai)$`)

func readModel(path string, files *opener) (*tree.Model, error) {
	if name, isStandard := strings.CutPrefix(path, "std:"); isStandard {
		source, err := standardModel(name)
		if err != nil {
			return nil, err
		}
		return lang.Parse(path, source)
	}
	in, err := files.open(path)
	if err != nil {
		return nil, err
	}
	reader := in.Reader
	if strings.HasSuffix(strings.ToLower(path), ".gz") {
		if reader, err = gzip.NewReader(reader); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	source, err := io.ReadAll(io.LimitReader(reader, lang.MaxSize+1))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	model, err := lang.Parse(in.Name, source)
	if err != nil && notAModel.MatchString(strings.TrimSuffix(path, ".gz")) {
		return nil, fmt.Errorf("%s is not a model; the first argument is a .thx, .mps or .lp file, or std:NAME, and data comes after it", path)
	}
	return model, err
}

var binding = regexp.MustCompile(`^([\p{L}_][\p{L}\p{N}_]*)=(.+)$`)

// splitBinding reads TABLE=FILE, unless a file has just that name.
func splitBinding(argument string) (table, path string) {
	if _, err := os.Stat(argument); err != nil && binding.MatchString(argument) {
		table, path, _ = strings.Cut(argument, "=")
		return table, path
	}
	return "", argument
}

var errStdinTwice = errors.New("standard input can be read only once")

// opener opens input files and closes them together.
type opener struct {
	files     []*os.File
	usedStdin bool
}

func (o *opener) open(path string) (compiler.Input, error) {
	if path == "-" {
		if o.usedStdin {
			return compiler.Input{}, errStdinTwice
		}
		o.usedStdin = true
		return compiler.Input{Name: "standard input", Reader: os.Stdin}, nil
	}
	file, err := os.Open(path)
	if failure := (&fs.PathError{}); errors.As(err, &failure) {
		return compiler.Input{}, fmt.Errorf("cannot read %s: %w", path, failure.Err)
	}
	o.files = append(o.files, file)
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return compiler.Input{}, fmt.Errorf("cannot read %s: it is a folder", path)
	}
	return compiler.Input{Name: printable(path), Reader: file}, nil
}

func (o *opener) close() {
	for _, file := range o.files {
		_ = file.Close() // they were only read
	}
}
