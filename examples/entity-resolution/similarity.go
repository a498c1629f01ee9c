package main

import (
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"
)

// A vector holds a text's terms with their TF-IDF weights. It is sorted by term,
// and has length 1 or no terms.
type vector []entry

type entry struct {
	term   int
	weight float64
}

// vectorize weighs the terms of each text by how few of the texts have them.
func vectorize(texts []string, terms func(string) []string) []vector {
	numbers, textsWith := map[string]int{}, map[int]float64{}
	vectors := make([]vector, len(texts))
	for i, text := range texts {
		present := map[int]bool{}
		for _, term := range terms(text) {
			if _, known := numbers[term]; !known {
				numbers[term] = len(numbers)
			}
			present[numbers[term]] = true
		}
		for _, term := range slices.Sorted(maps.Keys(present)) {
			vectors[i] = append(vectors[i], entry{term: term})
			textsWith[term]++
		}
	}
	for _, v := range vectors {
		length := 0.0
		for k := range v {
			v[k].weight = math.Log(1 + float64(len(texts))/textsWith[v[k].term])
			length = math.Hypot(length, v[k].weight)
		}
		for k := range v {
			v[k].weight /= length
		}
	}
	return vectors
}

// compare returns the cosine of two vectors, and the larger share of either that
// lies in the other, which stays high when a text is cut short.
func compare(a, b vector) (cosine, containment float64) {
	var ofA, ofB float64
	for len(a) > 0 && len(b) > 0 {
		switch x, y := a[0], b[0]; {
		case x.term < y.term:
			a = a[1:]
		case x.term > y.term:
			b = b[1:]
		default:
			cosine, ofA, ofB = cosine+x.weight*y.weight, ofA+x.weight*x.weight, ofB+y.weight*y.weight
			a, b = a[1:], b[1:]
		}
	}
	return cosine, max(ofA, ofB)
}

func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// trigrams still match when a word is misspelt or broken in two.
func trigrams(text string) (terms []string) {
	runes := []rune(strings.Join(words(text), ""))
	for i := 0; i < len(runes) && (i == 0 || i+3 <= len(runes)); i++ {
		terms = append(terms, string(runes[i:min(i+3, len(runes))]))
	}
	return terms
}

// numerals are the years, volumes and pages, in whichever field they were put.
func numerals(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsDigit(r) })
}

// views holds several ways to see the records, each with a vector for every record.
// The first is the words of the whole record.
type views [][]vector

func newViews(d *dataset) views {
	texts := make([]string, len(d.records))
	for i, r := range d.records {
		texts[i] = strings.Join(r.fields, " ")
	}
	all := views{vectorize(texts, words), vectorize(texts, trigrams), vectorize(texts, numerals)}
	for f := range d.records[0].fields {
		for i, r := range d.records {
			texts[i] = r.fields[f]
		}
		all = append(all, vectorize(texts, words), vectorize(texts, trigrams))
	}
	return all
}

// features describes a pair to the scorer. Each view also says whether both records
// have it, as an empty field is no sign that they differ.
func (v views) features(p pair) []float64 {
	features := append(make([]float64, 0, 1+3*len(v)), 1)
	for _, view := range v {
		a, b := view[p[0]], view[p[1]]
		cosine, containment := compare(a, b)
		features = append(features, cosine, containment, float64(min(len(a), len(b), 1)))
	}
	return features
}
