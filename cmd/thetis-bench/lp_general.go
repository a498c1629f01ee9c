package main

import (
	"fmt"
	"path/filepath"
	"slices"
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
	everyday, err := s.modelsIn(models)
	if err != nil {
		return nil, err
	}
	miplib, err := s.miplibFiles()
	return s.chosen(slices.Concat(list, everyday, miplib)), err
}

// modelsIn returns an instance of each model in a folder that has generate.py, or none if the folder is "".
func (s *settings) modelsIn(folder string) (list []instance, err error) {
	if folder == "" {
		return nil, nil
	}
	paths, err := filepath.Glob(filepath.Join(folder, "*.thx"))
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		model := everydayModel{name: strings.TrimSuffix(filepath.Base(path), ".thx"), scale: 1}
		in, err := everydayPart{Models: folder}.instanceOf(s, model, 1)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", model.name, err)
		}
		list = append(list, in)
	}
	return list, nil
}

func (s *settings) miplibFiles() (list []instance, err error) {
	if s.Data == "" {
		return nil, nil
	}
	rows, err := readColumns(filepath.Join(s.Data, "miplib", "reference.tsv"), "file", "kind", "sense", "best_known", "proven", "nonzeros")
	for _, row := range rows {
		file, kind, nonzeros := row[0], row[1], knownValue(row[5])
		if kind == "binary" && nonzeros >= leastMIPLIBNonzeros {
			list = append(list, s.public("", filepath.Join("miplib", file)))
		}
	}
	return list, err
}

// halfOf returns every other instance: the first, third and so on to tune on, and the rest to check on.
func halfOf(list []instance, half string) (chosen []instance) {
	for at, in := range list {
		if half == "both" || (half == "tune") == (at%2 == 0) {
			chosen = append(chosen, in)
		}
	}
	return chosen
}
