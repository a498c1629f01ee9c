package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// kept is the peers' results, which a file keeps for later runs unless its path is "".
type kept[T any] struct {
	path  string
	byKey map[string]T
}

func loadKept[T any](path string) (*kept[T], error) {
	k := &kept[T]{path: path, byKey: map[string]T{}}
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return k, nil
	}
	if err == nil {
		err = json.Unmarshal(text, &k.byKey)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return k, nil
}

// of returns the result that is kept under a key, or else finds and keeps it.
func (k *kept[T]) of(key string, find func() (T, error)) (T, error) {
	result, known := k.byKey[key]
	if known {
		return result, nil
	}
	result, err := find()
	if err != nil || k.path == "" {
		return result, err
	}
	k.byKey[key] = result
	text, err := json.MarshalIndent(k.byKey, "", " ")
	if err != nil {
		return result, err
	}
	return result, os.WriteFile(k.path, text, 0o644)
}
