package vector

// The loops over whole arrays take them a vector at a time, and the assembly
// leaves the entries after the last whole one to Go.

// update projects each multiplier's step, and keeps the row's penalty term in its working value. It adds β·|u·(b − a·x)| to the sums.
func update(working, center []float32, sums *Lanes) {
	center = center[:len(working)]
	for i, r := range working {
		projected, change := max(r, 0), r-center[i]
		working[i], center[i] = projected+change, projected
		sums[i%Width] += max(float32(projected*change), -float32(projected*change))
	}
}

func blend(mean, latest []float32, weight float32) {
	mean = mean[:len(latest)]
	for i, value := range latest {
		mean[i] += float32(weight * (value - mean[i]))
	}
}

// catchUp adds the squares of latest − anchor to the sums, and copies latest to anchor.
func catchUp(anchor, latest []float32, sums *Lanes) {
	anchor = anchor[:len(latest)]
	for i, value := range latest {
		sums[i%Width] += float32((value - anchor[i]) * (value - anchor[i]))
		anchor[i] = value
	}
}

// bulk returns how many entries of an array the assembly can take.
func bulk(list []float32) int {
	if !assembly {
		return 0
	}
	return len(list) &^ (Width - 1)
}

// withSums runs a loop that adds up, the assembly first.
func withSums(a, b []float32, fast func(a, b []float32) Lanes, portable func(a, b []float32, sums *Lanes)) float64 {
	var sums Lanes
	done := bulk(a)
	if done > 0 {
		sums = fast(a[:done], b[:done])
	}
	portable(a[done:], b[done:], &sums)
	return sums.Sum()
}

// Update is the multiplier update of rows whose multipliers lie in [0, ∞). It returns β·Σ |u·(b − a·x)|.
func Update(working, center []float32) float64 {
	return withSums(working, center, updateAVX2, update)
}

// CatchUp copies latest to anchor, and returns the square of the distance between them before.
func CatchUp(anchor, latest []float32) float64 {
	return withSums(anchor, latest, catchUpAVX2, catchUp)
}

// Blend moves mean a share of the way to latest.
func Blend(mean, latest []float32, weight float32) {
	done := bulk(mean)
	if done > 0 {
		blendAVX2(mean[:done], latest[:done], weight)
	}
	blend(mean[done:], latest[done:], weight)
}
