package main

import (
	"context"
	"fmt"
	"os"

	"github.com/thetis-lp/thetis/lang/lsp"
	"github.com/thetis-lp/thetis/stdlib"
)

type lspCommand struct {
	Stdio bool `help:"Talk over standard input and output, which is the only way. Some editors pass it."`
}

// Help adds to the command's help.
func (*lspCommand) Help() string {
	return "An editor starts this command to get diagnostics, hover, go to definition, completion and formatting. " +
		"docs/editors.md has the set-up for VS Code and Neovim."
}

// Run offers only the standard schemes: opening a model must start no plugin.
func (*lspCommand) Run(ctx context.Context) error {
	var schemes []lsp.Scheme
	for _, standard := range stdlib.Schemes() {
		info, options := standard.Info(), map[string]string{}
		for _, option := range info.Options {
			options[option.Name] = fmt.Sprintf("%s (default %s)", option.Summary, option.Default)
		}
		schemes = append(schemes, lsp.Scheme{Stage: string(info.Stage), Name: info.Name, Summary: info.Summary, Options: options})
	}
	if isTerminal(os.Stdin) {
		fmt.Fprintln(os.Stderr, "waiting for an editor's messages on standard input; see thetisc lsp --help")
	}
	err := lsp.Serve(ctx, os.Stdin, os.Stdout, schemes...)
	if ctx.Err() != nil {
		return &exitError{status: exitInterrupted}
	}
	return err
}
