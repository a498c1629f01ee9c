package decide

import (
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// A Table fills the model's table of that name. Its first row names the columns.
type Table struct {
	Name string
	Rows [][]any
}

// NewTable returns a table without rows of data.
func NewTable(name string, columns ...any) Table { return Table{name, [][]any{columns}} }

// Add appends a row.
func (t *Table) Add(cells ...any) { t.Rows = append(t.Rows, cells) }

// Save writes each table to NAME.csv in a folder, for thetisc to read.
func Save(folder string, tables ...Table) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, t := range tables {
		rows := make([][]string, len(t.Rows))
		for i, row := range t.Rows {
			for _, cell := range row {
				rows[i] = append(rows[i], fmt.Sprint(cell))
			}
		}
		file, err := os.Create(filepath.Join(folder, t.Name+".csv"))
		if err != nil {
			return err
		}
		if err := errors.Join(csv.NewWriter(file).WriteAll(rows), file.Close()); err != nil {
			return err
		}
	}
	return nil
}
