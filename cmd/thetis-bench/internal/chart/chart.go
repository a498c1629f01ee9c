// Package chart draws ratios as horizontal bars on a logarithmic scale.
package chart

import (
	"bytes"
	"fmt"
	"html"
	"math"
)

// Chart has a group of bars for each label, with one from each series. Bars start at 1.
type Chart struct {
	Title  string
	Labels []string
	Series []Series
	Marks  []float64 // where the grid lines are
}

// Series is the bars of one colour.
type Series struct {
	Name string
	Bars []Bar
}

// Bar is a ratio.
type Bar struct {
	Value float64
	// AtLeast marks a lower bound.
	AtLeast bool
}

const (
	width, left, right, top = 820.0, 270.0, 60.0, 70.0
	barHeight, groupGap     = 11.0, 8.0
)

// SVG returns the picture.
func (c Chart) SVG() []byte {
	least, most := 0.5, 2.0
	for _, series := range c.Series {
		for _, bar := range series.Bars {
			least, most = min(least, bar.Value), max(most, bar.Value)
		}
	}
	at := func(value float64) float64 {
		return left + (width-left-right)*math.Log(value/least)/math.Log(most/least)
	}
	group := barHeight*float64(len(c.Series)) + groupGap
	bottom := top + group*float64(len(c.Labels))
	var b bytes.Buffer
	text := func(x, y float64, style, content string) {
		fmt.Fprintf(&b, `<text x="%.0f" y="%.0f" %s>%s</text>`+"\n", x, y, style, html.EscapeString(content))
	}
	box := func(x, y, wide, high float64, colour string) {
		fmt.Fprintf(&b, `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"/>`+"\n", x, y, wide, high, colour)
	}
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %.0f %.0f" font-family="sans-serif" font-size="12" fill="#222">`+"\n", width, bottom+10)
	box(0, 0, width, bottom+10, "#fff")
	text(16, 26, `font-size="16" font-weight="bold"`, c.Title)
	for _, mark := range c.Marks {
		if mark <= most {
			box(at(mark), top-6, 1, bottom-top+6, "#ccc")
			text(at(mark), top-12, `text-anchor="middle"`, fmt.Sprintf("%v×", mark))
		}
	}
	for row, label := range c.Labels {
		text(left-10, top+group*(float64(row)+0.5), `text-anchor="end"`, label)
	}
	colours := []string{"#8fb8de", "#1f5a96", "#e0a030"}
	for number, series := range c.Series {
		colour, legend := colours[number%len(colours)], width-100*float64(len(c.Series)-number)
		box(legend, 16, 12, 12, colour)
		text(legend+18, 26, "", series.Name)
		for row, bar := range series.Bars {
			y, from, to := top+group*float64(row)+barHeight*float64(number), at(min(bar.Value, 1)), at(max(bar.Value, 1))
			box(from, y, to-from, barHeight-1, colour)
			figure := fmt.Sprintf("%.1f", bar.Value)
			if bar.AtLeast {
				figure = fmt.Sprintf("> %.0f", math.Floor(bar.Value))
			}
			text(to+4, y+barHeight-2, `font-size="10"`, figure)
		}
	}
	b.WriteString("</svg>\n")
	return b.Bytes()
}
