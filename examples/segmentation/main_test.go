package main

import (
	"image"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/examples/internal/exampletest"
	"github.com/thetis-lp/thetis/runtime"
)

func TestReadme(t *testing.T) { exampletest.FollowReadme(t, &program{}) }

func save(t *testing.T, m image.Image) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "picture.png")
	if err := writePNG(path, m); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestOwnPicture(t *testing.T) {
	// Dark on the left and transparent on the right, with a speck of the other in each.
	m := image.NewNRGBA(image.Rect(0, 0, 30, 10))
	for i := range 300 {
		if x, y := i%30, i/30; (x < 15) != (y == 5 && x%15 == 7) {
			m.Set(x, y, color.Black)
		}
	}
	output := filepath.Join(t.TempDir(), "out.png")
	exampletest.Run(t, &program{}, save(t, m), "-o", output, "--labels", "2", "--smoothness", "100")
	decoded, err := png.Decode(strings.NewReader(exampletest.Read(t, output)))
	if err != nil || decoded.Bounds() != m.Rect {
		t.Fatal(err, decoded)
	}
	for i := range 300 {
		if red, _, _, _ := decoded.At(i%30, i/30).RGBA(); (red < 0x8000) != (i%30 < 15) {
			t.Errorf("the pixel at %d, %d is on the wrong side", i%30, i/30)
		}
	}
}

func TestOnePixel(t *testing.T) {
	out := exampletest.Run(t, &program{}, save(t, image.NewGray(image.Rect(0, 0, 1, 1))), "-o", filepath.Join(t.TempDir(), "out.png"))
	if !strings.Contains(out, "1 × 1 pixels, 1 labels") {
		t.Errorf("got\n%s", out)
	}
}

func TestModelAgainstEnumeration(t *testing.T) {
	const smoothness = 3
	random, palette := rand.New(rand.NewPCG(1, 0)), []colour{{0}, {2}, {4}}
	for range 10 {
		p := &picture{width: 4, height: 2}
		for range 8 {
			p.pixels = append(p.pixels, colour{float64(random.IntN(5))})
		}
		energy := func(labels []int) (sum float64) {
			for i, label := range labels {
				sum += p.pixels[i].squaredDistance(palette[label])
				if i%4 > 0 && labels[i-1] != label {
					sum += smoothness
				}
				if i >= 4 && labels[i-4] != label {
					sum += smoothness
				}
			}
			return sum
		}
		least, labels := math.Inf(1), make([]int, 8)
		for code := range 6561 {
			for i := range labels {
				labels[i], code = code%3, code/3
			}
			least = min(least, energy(labels))
		}
		labels, _, err := segment(t.Context(), p, palette, 0.5, smoothness, runtime.Options{})
		if err != nil || energy(labels) != least {
			t.Errorf("%v: got %v and %v, want an energy of %g", p.pixels, labels, err, least)
		}
	}
}

func TestBadInput(t *testing.T) {
	picture := save(t, image.NewGray(image.Rect(0, 0, 200, 100)))
	whole := exampletest.Read(t, picture)
	t.Chdir(t.TempDir())
	for want, args := range map[string][]string{
		"words.png is not a whole PNG file": {exampletest.Write(t, ".", "words.png", "words")},
		"cut.png is not a whole PNG file":   {exampletest.Write(t, ".", "cut.png", whole[:len(whole)-20])},
		"200 × 100 pixels, and the limit":   {picture, "--labels", "256"},
		"would replace the input":           {picture, "-o", picture},
		"cannot write":                      {"-o", "missing/out.png"},
		"--labels must be":                  {"--labels", "0"},
		"--size must give":                  {"--size", "100000"},
		"--smoothness must be":              {"--smoothness", "NaN"},
	} {
		exampletest.WantError(t, want, &program{}, args...)
	}
}
