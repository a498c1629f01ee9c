package main

import (
	"math"
	"math/rand/v2"
	"slices"
)

// findPalette returns up to k colours that stand for the picture, and the variance of a channel
// around them. It clusters a blurred copy, as clusters of the raw pixels would follow the noise.
func findPalette(p *picture, k int, seed uint64) (palette []colour, variance float64) {
	const restarts, sampleSize = 10, 5000
	blurred, random := blur(p), rand.New(rand.NewPCG(seed, 0))
	var sample []colour
	for _, i := range random.Perm(len(blurred))[:min(sampleSize, len(blurred))] {
		sample = append(sample, blurred[i])
	}
	least := math.Inf(1)
	for range restarts {
		if centres, spread := kMeans(sample, k, random); spread < least {
			palette, least = centres, spread
		}
	}
	for i, c := range p.pixels {
		variance += c.squaredDistance(palette[nearest(palette, blurred[i])])
	}
	return palette, max(variance/float64(3*len(p.pixels)), 1)
}

// blur averages each pixel with those up to two places away.
func blur(p *picture) []colour {
	const radius = 2
	blurred := make([]colour, len(p.pixels))
	for i := range blurred {
		x, y := i%p.width, i/p.width
		var m mean
		for row := max(y-radius, 0); row <= min(y+radius, p.height-1); row++ {
			for column := max(x-radius, 0); column <= min(x+radius, p.width-1); column++ {
				m.add(p.pixels[row*p.width+column])
			}
		}
		blurred[i] = m.colour
	}
	return blurred
}

// kMeans is Lloyd's algorithm from a k-means++ start. It returns fewer than k centres
// if there are fewer colours, and the sum of the squared distances to them.
func kMeans(points []colour, k int, random *rand.Rand) (centres []colour, spread float64) {
	const rounds = 20
	centres = []colour{points[random.IntN(len(points))]}
	for len(centres) < k {
		sums := runningSpread(points, centres)
		if sums[len(sums)-1] == 0 {
			break
		}
		drawn, _ := slices.BinarySearch(sums, (1-random.Float64())*sums[len(sums)-1])
		centres = append(centres, points[drawn])
	}
	for range rounds {
		means := make([]mean, len(centres))
		for _, c := range points {
			means[nearest(centres, c)].add(c)
		}
		for i, m := range means {
			if m.count > 0 {
				centres[i] = m.colour
			}
		}
	}
	return centres, runningSpread(points, centres)[len(points)-1]
}

// runningSpread adds up the points' squared distances to their nearest centres.
func runningSpread(points, centres []colour) []float64 {
	sums, sum := make([]float64, len(points)), 0.0
	for i, c := range points {
		sum += c.squaredDistance(centres[nearest(centres, c)])
		sums[i] = sum
	}
	return sums
}

func nearest(palette []colour, c colour) (best int) {
	for i := range palette {
		if c.squaredDistance(palette[i]) < c.squaredDistance(palette[best]) {
			best = i
		}
	}
	return best
}

type mean struct {
	colour colour
	count  float64
}

func (m *mean) add(c colour) {
	m.count++
	for i := range c {
		m.colour[i] += (c[i] - m.colour[i]) / m.count
	}
}
