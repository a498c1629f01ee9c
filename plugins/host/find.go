package host

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/plugins/scheme"
)

// Prefix starts the name of every plugin's executable.
const Prefix = "thetis-plugin-"

// SearchPath returns the folders to look in, in order: the given ones,
// THETIS_PLUGIN_PATH, the user's config folder, and PATH. A relative entry of
// PATH is left out: nothing runs from the current folder unless the user names it.
func SearchPath(named ...string) []string {
	folders := slices.Concat(named, filepath.SplitList(os.Getenv("THETIS_PLUGIN_PATH")))
	if config, err := os.UserConfigDir(); err == nil && filepath.IsAbs(config) {
		folders = append(folders, filepath.Join(config, "thetis", "plugins"))
	}
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		if filepath.IsAbs(folder) {
			folders = append(folders, folder)
		}
	}
	return slices.DeleteFunc(folders, func(folder string) bool { return folder == "" })
}

// Find returns the executable of the named plugin.
func Find(name string, folders []string) (string, error) {
	if !validName.MatchString(name) {
		return "", fmt.Errorf("%q is not a plugin's name, which is letters, digits, - and _, and never a path; name its folder with --plugin-dir", name)
	}
	hint := ""
	for _, folder := range folders {
		path, err := filepath.Abs(filepath.Join(folder, Prefix+name))
		if err != nil {
			return "", err
		}
		if found, err := exec.LookPath(path); err == nil {
			return found, nil
		}
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			hint = "; " + path + " is not executable"
		}
	}
	return "", fmt.Errorf("the plugin %s is missing: %s%s was not found in --plugin-dir, THETIS_PLUGIN_PATH, the config folder or PATH%s", name, Prefix, name, hint)
}

// List returns the names of the plugins in the folders, sorted.
func List(folders []string) (names []string) {
	for _, folder := range folders {
		entries, _ := os.ReadDir(folder) // a search path may name folders that do not exist
		for _, entry := range entries {
			name, isPlugin := strings.CutPrefix(entry.Name(), Prefix)
			if !isPlugin {
				continue
			}
			if runtime.GOOS == "windows" {
				name = strings.TrimSuffix(name, filepath.Ext(name))
			}
			if _, err := Find(name, []string{folder}); err == nil {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Scheme returns the scheme that NAME or NAME.member means for a stage. Its
// Info has that name. Without a member, the plugin must offer just one scheme
// for the stage, or one of its own name.
func (p *Plugin) Scheme(stage scheme.Stage, member string) (scheme.Scheme, error) {
	var forStage []remote
	var offers []string
	for _, s := range p.schemes {
		offered := *s.(*remote)
		if offers = append(offers, fmt.Sprintf("%s %s.%s", offered.info.Stage, p.config.Name, offered.info.Name)); offered.info.Stage == stage {
			forStage = append(forStage, offered)
		}
	}
	name := strings.TrimSuffix(p.config.Name+"."+member, ".")
	for _, offered := range forStage {
		if offered.info.Name == member || member == "" && (len(forStage) == 1 || offered.info.Name == name) {
			offered.name = name
			return &offered, nil
		}
	}
	return nil, fmt.Errorf("`%s %s` does not name one scheme of the plugin %s, which offers: %s", stage, name, p.config.Name, strings.Join(offers, ", "))
}
