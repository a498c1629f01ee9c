package main

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"
	"os"
)

// A colour is red, green and blue, from 0 to 255.
type colour [3]float64

func (c colour) squaredDistance(d colour) (sum float64) {
	for i := range c {
		sum += (c[i] - d[i]) * (c[i] - d[i])
	}
	return sum
}

// A picture has its pixels row by row.
type picture struct {
	width, height int
	pixels        []colour
}

// readPicture reads a PNG of at most so many pixels. What is transparent counts as white.
func readPicture(path string, maxPixels int) (*picture, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	size, err := png.DecodeConfig(bytes.NewReader(content))
	if err != nil {
		return nil, fmt.Errorf("%s is not a whole PNG file: %w", path, err)
	}
	if size.Width > maxPixels/size.Height {
		return nil, fmt.Errorf("%s has %d × %d pixels, and the limit with this many labels is %d: scale it down", path, size.Width, size.Height, maxPixels)
	}
	decoded, err := png.Decode(bytes.NewReader(content))
	if err != nil {
		return nil, fmt.Errorf("%s is not a whole PNG file: %w", path, err)
	}
	opaque := image.NewRGBA(decoded.Bounds())
	draw.Draw(opaque, opaque.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(opaque, opaque.Rect, decoded, image.Point{}, draw.Over)
	p := &picture{width: size.Width, height: size.Height}
	for i := range p.width * p.height {
		c := opaque.RGBAAt(i%p.width, i/p.width)
		p.pixels = append(p.pixels, colour{float64(c.R), float64(c.G), float64(c.B)})
	}
	return p, nil
}

func (c colour) rgba() color.RGBA {
	return color.RGBA{uint8(math.Round(c[0])), uint8(math.Round(c[1])), uint8(math.Round(c[2])), 255}
}

func (p *picture) image() image.Image {
	m := image.NewRGBA(image.Rect(0, 0, p.width, p.height))
	for i, c := range p.pixels {
		m.SetRGBA(i%p.width, i/p.width, c.rgba())
	}
	return m
}

// labelled returns a picture of the same size in which a pixel's index in the palette is its label.
func (p *picture) labelled(palette []colour, labels []int) image.Image {
	m := image.NewPaletted(image.Rect(0, 0, p.width, p.height), nil)
	for _, c := range palette {
		m.Palette = append(m.Palette, c.rgba())
	}
	for i, label := range labels {
		m.Pix[i] = uint8(label)
	}
	return m
}

func writePNG(path string, m image.Image) error {
	var content bytes.Buffer
	if err := png.Encode(&content, m); err != nil {
		return err
	}
	return os.WriteFile(path, content.Bytes(), 0o666)
}
