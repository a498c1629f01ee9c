package main

import (
	"bytes"
	"compress/gzip"
	"path/filepath"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/examples/internal/exampletest"
)

func TestReadme(t *testing.T) { exampletest.FollowReadme(t, &program{}) }

func TestFoundPairsAreWrittenAsText(t *testing.T) {
	folder := t.TempDir()
	formulas := func(name string) string {
		return exampletest.Write(t, folder, name, strings.ReplaceAll(exampletest.Read(t, "sample/"+name), "\nc", "\n=c"))
	}
	truth, found := formulas("same-goods.csv"), filepath.Join(folder, "found.csv")
	exampletest.Run(t, &program{}, formulas("catalogue.csv"), "sample/stock.csv", truth, "-o", found)
	rows := strings.Fields(exampletest.Read(t, found))[1:]
	if len(rows) != 9 {
		t.Fatalf("got %q, want the test half's 9 true pairs", rows)
	}
	for _, row := range rows {
		if bare, guarded := strings.CutPrefix(row, "'"); !guarded || !strings.Contains(exampletest.Read(t, truth), "\n"+bare+"\n") {
			t.Errorf("%s is not a true pair behind an apostrophe", row)
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	plain := exampletest.Read(t, "sample/shops.csv")
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	if _, err := w.Write([]byte(plain)); err != nil || w.Close() != nil {
		t.Fatal("cannot gzip")
	}
	for name, content := range map[string]string{
		"gzip":        zipped.String(),
		"Latin-1":     strings.ReplaceAll(plain, "é", "\xe9"),
		"full width":  strings.ReplaceAll(plain, "Heron Bakers", "Ｈｅｒｏｎ Ｂａｋｅｒｓ"),
		"pipes":       strings.NewReplacer(",", "|", "\n", "|\n").Replace(plain),
		"tabs":        strings.ReplaceAll(plain, ",", "\t"),
		"spreadsheet": "\ufeff" + strings.NewReplacer(",", ";", "\n", "\r\n").Replace(plain) + ";;;\r\n",
	} {
		out := exampletest.Run(t, &program{}, exampletest.Write(t, t.TempDir(), "shops", content), "sample/same-shops.csv")
		if !strings.Contains(out, "24 of them among 62") || !strings.Contains(out, "21 of them among 43") || exampletest.Figure(t, out, "Thetis", "F1") != 0.95 {
			t.Errorf("%s gives\n%s", name, out)
		}
	}
}

func TestBadInput(t *testing.T) {
	const records = "id,name\n1,a b\n2,a b\n3,c d\n4,c d\n"
	for _, c := range []struct{ records, pairs, want string }{
		{"", "1,2", "records.csv is empty"},
		{"id,name\n1,\x81\x8d\x8f\x90\n", "1,2", "save the file as UTF-8"},
		{"id\n1\n", "1,2", "records.csv:1: the first row must name the id and at least one field"},
		{records + "2,e\n", "1,2", `records.csv:6: the id "2", in the first column, is also at`},
		{records + "5,e,f\n", "1,2", "records.csv:6: 3 fields, but the header has 2"},
		{records + ",e\n", "1,2", "records.csv:6: the id, in the first column, is empty"},
		{records + "5,\"e\n", "1,2", "line 6"},
		{records, "1,2\n3,9\n", `pairs.csv:2: the second id, "9", is not in`},
		{records, "1,2\n3\n", "pairs.csv:2: each row must be a true pair"},
		{records, "a,b\n1,2\n", "too few true pairs"},
		{"id,name\n1,a\n2,b\n3,c\n4,d\n", "1,2\n3,4\n", "have an uncommon word in common"},
	} {
		folder := t.TempDir()
		exampletest.WantError(t, c.want, &program{}, exampletest.Write(t, folder, "records.csv", c.records), exampletest.Write(t, folder, "pairs.csv", c.pairs))
	}
	exampletest.WantError(t, "one or two files of records", &program{}, "sample/shops.csv")
	exampletest.WantError(t, "no field in common", &program{}, "sample/shops.csv", "sample/same-goods.csv", "sample/same-shops.csv")
	own := exampletest.Write(t, t.TempDir(), "records.csv", records)
	exampletest.WantError(t, "would replace the input", &program{}, own, "sample/same-shops.csv", "-o", own)
}

func TestPublicMatching(t *testing.T) {
	folder := exampletest.Public(t, "linking/dblp-acm")
	out := exampletest.Run(t, &program{}, folder+"/DBLP2.csv.gz", folder+"/ACM.csv.gz", folder+"/DBLP-ACM_perfectMapping.csv.gz")
	if f1 := exampletest.Figure(t, out, "Thetis", "F1"); f1 < 0.95 || f1 < exampletest.Figure(t, out, "thresholding", "F1") {
		t.Errorf("got\n%s", out)
	}
}

// Choosing the model's threshold takes many solves, so this leaves it at even odds.
func TestPublicClustering(t *testing.T) {
	folder := exampletest.Public(t, "linking/cora")
	all, err := load(t.Context(), []string{folder + "/cora.csv.gz"}, folder+"/cora_gt.csv.gz")
	if err != nil {
		t.Fatal(err)
	}
	if pairs := all.count(nil).True; len(all.records) != 1295 || pairs != 17184 {
		t.Fatalf("read %d records and %d true pairs", len(all.records), pairs)
	}
	training, test := all.split(1)
	scorer, err := trainScorer(training)
	if err != nil {
		t.Fatal(err)
	}
	if counts := test.count(mustResolve(t, test, scorer.candidates(test))); counts.F1() < 0.8 {
		t.Error(counts)
	}
}
