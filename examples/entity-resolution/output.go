package main

import (
	"bytes"
	"encoding/csv"
	"os"
	"strings"
)

// writePairs writes the pairs' ids as CSV.
func writePairs(path string, d *dataset, pairs []pair) error {
	rows := [][]string{{"a", "b"}}
	for _, p := range pairs {
		rows = append(rows, []string{asText(d.records[p[0]].id), asText(d.records[p[1]].id)})
	}
	var content bytes.Buffer
	if err := csv.NewWriter(&content).WriteAll(rows); err != nil {
		return err
	}
	return os.WriteFile(path, content.Bytes(), 0o666)
}

// asText keeps a spreadsheet from running an id as a formula.
func asText(id string) string {
	if strings.IndexAny(id, "=+-@＝＋－＠") == 0 {
		return "'" + id
	}
	return id
}
