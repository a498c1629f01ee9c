package main

import (
	"context"
	"log/slog"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/lang"
	"github.com/thetis-lp/thetis/lang/tree"
)

// compileInTime reads and compiles the problem. With 0 threads it uses all cores.
func (c *modelFlags) compileInTime(ctx context.Context, log *slog.Logger, relaxed bool, threads int) (*compiler.Compiled, error) {
	return inTime(ctx, func() (*compiler.Compiled, error) { return c.compile(ctx, log, relaxed, threads) })
}

// lacksData reports whether only the model could be read.
func (c *modelFlags) lacksData() bool {
	return c.dataOptional && len(c.Data) == 0 && c.parsed != nil && len(c.parsed.Tables) > 0
}

func (c *modelFlags) compile(ctx context.Context, log *slog.Logger, relaxed bool, threads int) (*compiler.Compiled, error) {
	params, err := c.params()
	if err != nil {
		return nil, err
	}
	options := compiler.Options{Params: params, MaxMemory: uint64(c.MaxMemory), Log: log, Threads: threads}
	limitMemory(options.MemoryLimit())
	collect := putOffCollecting(float64(c.MaxMemory))
	defer collect()
	var files opener
	defer files.close()
	if compiler.FileTypeOf(c.Model) != "" || compiler.IsUAI(c.Model) {
		return c.readWhole(ctx, &files, relaxed, options)
	}
	model, err := readModel(ctx, c.Model, &files)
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
	if err := c.applyFormats(model, inputs); err != nil {
		return nil, err
	}
	return compiler.Compile(ctx, model, inputs, options)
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

func readModel(ctx context.Context, path string, files *opener) (*tree.Model, error) {
	if name, isStandard := strings.CutPrefix(path, "std:"); isStandard {
		source, err := standardModel(name)
		if err != nil {
			return nil, err
		}
		return lang.Parse(path, source)
	}
	name, source, err := readText(path, files)
	if err != nil {
		return nil, err
	}
	model, err := lang.Parse(name, source)
	return model, blameFormat(ctx, err, name, source)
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
