// Command thetisc compiles a model and its data, solves it, and writes a checked
// answer with a proven bound. docs/command-line.md describes it.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"github.com/thetis-lp/thetis/plugins/sdk"
	"github.com/thetis-lp/thetis/stdlib"
)

type commands struct {
	Solve  solveCommand  `cmd:"" default:"withargs" help:"Solve a model. The word solve may be left out."`
	Plugin pluginCommand `cmd:"" help:"List, create and test plugins."`

	Editing editingCommands `embed:""`
}

const description = "Thetis solves large yes/no decision problems, checks the answer, and proves how far from optimal it can be."

// Help adds to the solve command's help, which is also the program's.
func (*solveCommand) Help() string {
	return description + `

  thetisc model.thx data.csv
  thetisc std:vertex-cover edges.csv -o cover.csv --report run.json
  thetisc std:multiway-cut edge=roads.csv terminal=depots.csv

For plugins, see thetisc plugin --help.`
}

// serveStandard is the argument with which thetisc starts itself as the standard plugin.
const serveStandard = "--serve-standard-plugin"

func main() {
	done := collectEarly()
	if len(os.Args) == 2 && os.Args[1] == serveStandard {
		sdk.Serve(tidied(stdlib.Schemes())...)
	}
	status := run(os.Args[1:])
	done()
	os.Exit(status)
}

func run(args []string) (status int) {
	// With a handler, a closed pipe is an error from Write and not the end of the process.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second Ctrl-C ends the process at once, but not so soon that a supervisor
	// which signals both the process and its group would lose the answer.
	context.AfterFunc(ctx, func() { time.AfterFunc(300*time.Millisecond, stop) })

	parser := kong.Must(&commands{}, kong.Name("thetisc"), kong.Description(description),
		kong.BindTo(ctx, (*context.Context)(nil)), kong.ConfigureHelp(kong.HelpOptions{WrapUpperBound: 100}))
	if len(args) == 1 && (args[0] == "--help" || args[0] == "-h") {
		args = []string{"solve", "--help"}
	}
	command, err := parser.Parse(args)
	if err != nil {
		err = badInput(fmt.Errorf("%w\nusage: thetisc MODEL [DATA...] [flags]; see thetisc --help", err))
	} else {
		err = guarded(func() error { return command.Run() })
	}
	exit := &exitError{status: exitFailure, error: err}
	if err == nil {
		return exitAnswer
	}
	if errors.As(err, &exit); exit.error != nil {
		fmt.Fprintln(os.Stderr, "error: "+printable(exit.Error()))
	}
	return exit.status
}
