// Package scaffold creates a plugin project from a template.
package scaffold

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"text/template"
)

//go:embed templates
var templates embed.FS

const module = "github.com/thetis-lp/thetis"

// Project is what to create.
type Project struct {
	Name     string
	Language string // "go" or "python"
	Folder   string
	// Clone is a clone of Thetis, or "" to look for one. The SDKs are not
	// published, so a project refers to them by path.
	Clone string
}

// values is what a template may use.
type values struct {
	Project
	Module   string // the name as a Python identifier
	Requires string // the clone's go.mod without its module line
}

var validName = regexp.MustCompile(`^[a-z][a-z0-9]*([-_][a-z0-9]+)*$`)

// Create writes the project into a new or empty folder, and returns what to do next.
func Create(project Project) (next string, err error) {
	if !validName.MatchString(project.Name) {
		return "", fmt.Errorf("%q cannot be a plugin's name: use lower-case letters, digits and -, starting with a letter", project.Name)
	}
	if existing, err := os.ReadDir(project.Folder); len(existing) > 0 || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("%s already exists, and is not an empty folder", project.Folder)
	}
	v := values{Project: project, Module: strings.ReplaceAll(project.Name, "-", "_") + "_plugin"}
	if v.Clone, v.Requires, err = findClone(project.Clone); err != nil {
		return "", err
	}
	files, err := render(v)
	if err != nil {
		return "", err
	}
	if project.Language == "go" {
		if files["go.sum"], err = os.ReadFile(filepath.Join(v.Clone, "go.sum")); err != nil {
			return "", err
		}
	}
	if err := os.MkdirAll(project.Folder, 0o777); err != nil {
		return "", err
	}
	for name, content := range files {
		mode := fs.FileMode(0o666)
		if bytes.HasPrefix(content, []byte("#!")) {
			mode = 0o777
		}
		if err := os.WriteFile(filepath.Join(project.Folder, name), content, mode); err != nil {
			return "", err
		}
	}
	_, commands, _ := strings.Cut(string(files["README.md"]), "```sh\n")
	commands, _, _ = strings.Cut(commands, "```")
	return fmt.Sprintf("Created %s. In that folder:\n\n%s", project.Folder, commands), nil
}

// render fills in a language's templates. NAME and MODULE in a file's name are filled in too.
func render(v values) (map[string][]byte, error) {
	parsed, err := template.ParseFS(templates, "templates/"+v.Language+"/*")
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, t := range parsed.Templates() {
		var content bytes.Buffer
		if err := t.Execute(&content, v); err != nil {
			return nil, err
		}
		files[strings.NewReplacer("NAME", v.Name, "MODULE", v.Module, ".tmpl", "").Replace(t.Name())] = content.Bytes()
	}
	return files, nil
}

// findClone tries the given folder, or else the one that this file was compiled
// in and those around the current one.
func findClone(given string) (clone, requires string, err error) {
	starts := []string{given}
	if _, source, _, ok := runtime.Caller(0); given == "" && ok {
		starts = []string{filepath.Dir(source), "."}
	}
	for _, start := range starts {
		for folder, _ := filepath.Abs(start); folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
			manifest, _ := os.ReadFile(filepath.Join(folder, "go.mod")) // most folders have none
			if rest, found := strings.CutPrefix(strings.ReplaceAll(string(manifest), "\r", ""), "module "+module+"\n"); found {
				return folder, strings.TrimSpace(rest), nil
			}
		}
	}
	return "", "", errors.New("the project needs the SDK from a clone of Thetis, and none was found: pass --thetis DIR")
}
