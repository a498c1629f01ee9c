// Package command is the start and the end of each example program.
package command

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/alecthomas/kong"
)

// A Program is a struct of flags, in kong's notation, that can be run.
type Program interface {
	Run(ctx context.Context, out *log.Logger) error
}

// Run fills in the program's flags from the arguments, and runs it.
func Run(ctx context.Context, program Program, args []string, out *log.Logger, options ...kong.Option) error {
	parser, err := kong.New(program, options...)
	if err != nil {
		return err
	}
	if _, err := parser.Parse(args); err != nil {
		return fmt.Errorf("%w; see --help", err)
	}
	return program.Run(ctx, out)
}

// Main runs the program on the process's arguments, and exits with 1 if it fails.
func Main(name, description string, program Program) {
	err := Run(context.Background(), program, os.Args[1:], log.New(os.Stdout, "", 0), kong.Name(name), kong.Description(description))
	if err != nil {
		log.New(os.Stderr, name+": ", 0).Fatal(err)
	}
}
