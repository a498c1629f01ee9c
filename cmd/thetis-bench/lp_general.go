package main

import (
	"fmt"
	"path/filepath"
	"strings"
)

// leastMIPLIBNonzeros is the size from which a file of MIPLIB is in the general set.
const leastMIPLIBNonzeros = 100_000

// generalSet returns the LPs that people write: the applications, the models in a folder at scale 1,
// and the large pure binary files of MIPLIB. Without the data folder, generated models stand in.
func (s *settings) generalSet(models string) ([]instance, error) {
	applications, err := s.applications(1)
	if err != nil {
		return nil, err
	}
	var list []instance
	for _, application := range applications {
		list = append(list, application.instance)
	}
	everyday, err := s.modelsIn(models, 1)
	if err != nil {
		return nil, err
	}
	list = append(list, everyday...)
	files, err := s.miplib(func(kind string, nonzeros float64) bool { return kind == "binary" && nonzeros >= leastMIPLIBNonzeros })
	for _, file := range files {
		list = append(list, file.instance)
	}
	return s.chosen(list), err
}

// modelsIn returns an instance of each model in a folder that has generate.py, or none if the folder is "".
func (s *settings) modelsIn(folder string, scale float64) (list []instance, err error) {
	if folder == "" {
		return nil, nil
	}
	paths, err := filepath.Glob(filepath.Join(folder, "*.thx"))
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		model := everydayModel{name: strings.TrimSuffix(filepath.Base(path), ".thx"), scale: scale}
		if model.name == "open_pit" && scale > 1 {
			model.flags = []string{"--set", largeMineSide}
		}
		in, err := everydayPart{Models: folder}.instanceOf(s, model, 1)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", model.name, err)
		}
		list = append(list, in)
	}
	return list, nil
}

// halfOf returns every other instance: the first, third and so on to tune on, and the rest to check on.
func halfOf[T any](list []T, half string) (chosen []T) {
	for at, in := range list {
		if half == "both" || (half == "tune") == (at%2 == 0) {
			chosen = append(chosen, in)
		}
	}
	return chosen
}
