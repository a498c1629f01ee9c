package main

import (
	"strings"

	"github.com/alecthomas/kong"

	"github.com/thetis-lp/thetis/cmd/thetisc/internal/completion"
	"github.com/thetis-lp/thetis/plugins/host"
	"github.com/thetis-lp/thetis/stdlib"
)

type completionCommand struct {
	Shell string  `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish."`
	Line  *string `hidden:"" help:"Print what may end this command line. The scripts ask so."`
}

// Help adds to the command's help.
func (*completionCommand) Help() string {
	return `Add one line to your shell's start-up file:

  eval "$(thetisc completion bash)"    # ~/.bashrc
  eval "$(thetisc completion zsh)"     # ~/.zshrc
  thetisc completion fish | source     # ~/.config/fish/config.fish`
}

// Run prints the script, or answers it.
func (c *completionCommand) Run(parsed *kong.Context) error {
	if c.Line == nil {
		return show(completion.Script(c.Shell))
	}
	return show(strings.Join(completion.Complete(parsed.Model.Node, *c.Line, valuesOf), "\n") + "\n")
}

// valuesOf returns what a flag or an argument may be, as far as its declaration does not say. It starts no plugin.
func valuesOf(command *kong.Node, value *kong.Value) (words []string) {
	switch value.Name {
	case "model":
		for _, name := range stdlib.ModelNames() {
			words = append(words, "std:"+name)
		}
		return append(words, completion.Files)
	case "repair", "round", "improve":
		for _, s := range stdlib.Schemes() {
			if string(s.Info().Stage) == value.Name {
				words = append(words, s.Info().Name)
			}
		}
		if value.Name != "round" {
			words = append(words, "none")
		}
		return append(words, host.List(host.SearchPath())...)
	case "name":
		if command.Name == "std" {
			return stdlib.ModelNames()
		}
		if command.Name == "test" {
			return host.List(host.SearchPath())
		}
	case "delimiter":
		return strings.Fields("comma semicolon tab pipe space none")
	case "decimal":
		return strings.Fields("point comma")
	case "format":
		return strings.Fields("table dimacs metis mtx")
	default:
		if value.Flag == nil || value.Flag.PlaceHolder == "FILE" || value.Flag.PlaceHolder == "DIR" {
			return []string{completion.Files}
		}
	}
	return nil
}
