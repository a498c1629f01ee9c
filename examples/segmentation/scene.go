package main

import (
	"math"
	"math/rand/v2"
)

// A scene is a drawing whose right labels are known: a house on a hill, under the sun.
type scene struct {
	colours []colour
	truth   []int // by pixel
	noisy   *picture
}

func newScene(size int, noise float64, seed uint64) *scene {
	const sky, hill, house, sun = 0, 1, 2, 3
	s := &scene{
		colours: []colour{sky: {110, 160, 220}, hill: {70, 150, 80}, house: {190, 80, 70}, sun: {235, 205, 90}},
		noisy:   &picture{width: size, height: size},
	}
	random := rand.New(rand.NewPCG(seed, 0))
	for i := range size * size {
		x, y := float64(i%size)/float64(size), float64(i/size)/float64(size)
		fromMiddle := math.Abs(x - 0.35) // of the house
		label := sky
		switch {
		case math.Hypot(x-0.77, y-0.22) < 0.13, fromMiddle < 0.06 && math.Abs(y-0.6) < 0.06: // and a lit window
			label = sun
		case y >= 0.48 && y < 0.78 && fromMiddle < 0.17, y < 0.48 && fromMiddle < y-0.25:
			label = house
		case y > 0.72-0.07*math.Sin(6*x):
			label = hill
		}
		c := s.colours[label]
		for k := range c {
			c[k] = math.Round(min(max(c[k]+noise*random.NormFloat64(), 0), 255))
		}
		s.truth, s.noisy.pixels = append(s.truth, label), append(s.noisy.pixels, c)
	}
	return s
}

// accuracy returns the share of pixels whose label's colour is nearest to their true one.
func (s *scene) accuracy(palette []colour, labels []int) float64 {
	right := 0
	for i, label := range labels {
		if nearest(s.colours, palette[label]) == s.truth[i] {
			right++
		}
	}
	return float64(right) / float64(len(labels))
}
