// Package completion completes command lines from the flag parser's own
// description of them. The shell lists and quotes file names, which only it does well.
package completion

import (
	"embed"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// Files is the candidate that asks the shell to add file names.
const Files = "<files>"

//go:embed scripts
var scripts embed.FS

// Script returns the set-up for bash, zsh or fish.
func Script(shell string) string {
	text, _ := scripts.ReadFile("scripts/thetisc." + shell) // it is embedded
	return string(text)
}

// Complete returns what the last word of a line may become. valuesOf lists the values of a flag or an argument that has no enum.
func Complete(root *kong.Node, line string, valuesOf func(*kong.Node, *kong.Value) []string) []string {
	words := split(line)
	if len(words) < 2 {
		return nil
	}
	word, before := words[len(words)-1], words[1:len(words)-1]
	command := root
	for len(before) > 0 {
		at := slices.IndexFunc(command.Children, func(child *kong.Node) bool { return child.Name == before[0] })
		if at < 0 {
			break
		}
		command, before = command.Children[at], before[1:]
	}
	var candidates []string
	if len(before) == 0 {
		for _, child := range command.Children {
			candidates = append(candidates, child.Name)
		}
	}
	if command.DefaultCmd != nil {
		command = command.DefaultCmd
	}
	flags, names := flagsOf(command)
	var value *kong.Value // what the word is a value of
	arguments := 0
	for _, earlier := range before {
		switch flag := flags[earlier]; {
		case value != nil:
			value = nil
		case flag != nil && !flag.IsBool() && !flag.IsCounter():
			value = flag.Value
		case earlier == "-" || !strings.HasPrefix(earlier, "-"):
			arguments++
		}
	}
	prefix := ""
	switch name, _, joined := strings.Cut(word, "="); {
	case value != nil:
	case joined && flags[name] != nil:
		value, prefix = flags[name].Value, name+"="
	case strings.HasPrefix(word, "-"):
		candidates = names
	case arguments < len(command.Positional):
		value = command.Positional[arguments]
	case len(command.Positional) > 0 && command.Positional[len(command.Positional)-1].IsSlice():
		value = command.Positional[len(command.Positional)-1]
	}
	if value != nil && value.Enum != "" {
		candidates = append(candidates, value.EnumSlice()...)
	} else if value != nil {
		candidates = append(candidates, valuesOf(command, value)...)
	}
	var matching []string
	for _, candidate := range candidates {
		if candidate == Files {
			matching = append(matching, Files)
		} else if strings.HasPrefix(prefix+candidate, word) {
			matching = append(matching, prefix+candidate)
		}
	}
	return matching
}

// flagsOf returns a command's flags by each spelling, and the long ones to offer.
func flagsOf(command *kong.Node) (flags map[string]*kong.Flag, names []string) {
	flags = map[string]*kong.Flag{}
	for _, flag := range slices.Concat(command.AllFlags(true)...) {
		flags["--"+flag.Name], names = flag, append(names, "--"+flag.Name)
		if flag.Short != 0 {
			flags["-"+string(flag.Short)] = flag
		}
	}
	return flags, names
}

// split cuts a line into words as a shell does. The last is the one being typed, and may be empty or have an open quote.
func split(line string) (words []string) {
	var word strings.Builder
	var quote rune
	escaped, begun := false, false
	for _, r := range line {
		switch {
		case escaped:
			escaped = false
			word.WriteRune(r)
		case r == '\\' && quote != '\'':
			escaped = true
		case r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		case quote == 0 && (r == ' ' || r == '\t' || r == '\n'):
			if begun {
				words = append(words, word.String())
			}
			word.Reset()
			begun = false
			continue
		default:
			word.WriteRune(r)
		}
		begun = true
	}
	return append(words, word.String())
}
