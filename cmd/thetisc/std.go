package main

import (
	"fmt"
	"strings"

	"github.com/thetis-lp/thetis/lang"
	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/tree"
	"github.com/thetis-lp/thetis/stdlib"
)

type stdCommand struct {
	Name string `arg:"" optional:"" help:"The model to print, such as vertex-cover."`
}

// Help adds to the command's help.
func (*stdCommand) Help() string {
	return `  thetisc std
  thetisc std set-cover > model.thx`
}

// Run prints one standard model, or lists them all.
func (c *stdCommand) Run() error {
	if c.Name != "" {
		source, err := standardModel(strings.TrimPrefix(c.Name, "std:"))
		if err != nil {
			return badInput(err)
		}
		return show(string(source))
	}
	var list strings.Builder
	for _, name := range stdlib.ModelNames() {
		source, _ := stdlib.Model(name)
		model, err := lang.Parse(name, source)
		if err != nil {
			return err
		}
		fmt.Fprintf(&list, "std:%s\n  %s\n  Data: %s\n\n", name, firstSentence(string(source)), filesRead(model))
	}
	return show(list.String() + "Solve one with `thetisc std:NAME DATA...`, or start from its text with `thetisc std NAME > model.thx`.\n")
}

func standardModel(name string) ([]byte, error) {
	if source, found := stdlib.Model(name); found {
		return source, nil
	}
	hint := "they are std:" + strings.Join(stdlib.ModelNames(), ", std:")
	if closest := diag.Closest(name, stdlib.ModelNames()); closest != "" {
		hint = "did you mean std:" + closest + "?"
	}
	return nil, fmt.Errorf("there is no standard model std:%s; %s", name, hint)
}

// firstSentence returns that of a model's opening comment.
func firstSentence(source string) string {
	var words []string
	for line := range strings.Lines(source) {
		comment, isComment := strings.CutPrefix(line, "#")
		if !isComment {
			break
		}
		words = append(words, strings.Fields(comment)...)
	}
	sentence, _, _ := strings.Cut(strings.Join(words, " ")+" ", ". ")
	return sentence + "."
}

// filesRead lists the columns of each file, with brackets around those that have a default.
func filesRead(model *tree.Model) string {
	var files []string
	for _, table := range model.Tables {
		if table.From != nil {
			continue
		}
		var list string
		for _, column := range columnsRead(model, table.Name.Text) {
			if column.Default == nil {
				list += ", " + column.Name.Text
			} else {
				list += "[, " + column.Name.Text + "]"
			}
		}
		file := table.Name.Text + "(" + strings.TrimPrefix(list, ", ") + ")"
		if table.Optional {
			file = "optional " + file
		}
		files = append(files, file)
	}
	return strings.Join(files, ", ")
}
