package store

const (
	// LookAhead is how many keys are best sought together: enough to overlap their cache misses, and few enough to stay in the cache.
	LookAhead = 512
	// A set of fewer than cachedKeys members, or a table of fewer than cachedRows rows, stays in
	// the cache. Gathering its look-ups would only cost time.
	cachedKeys = 1 << 15
	cachedRows = 1 << 18
	// A whole number is found by its value if that is below denseValues, or below denseSpread times the
	// size of its set. So the array takes no more room than a few hash slots for each key.
	denseValues = 1 << 20
	denseSpread = 8
	// mostLoad is the share of a set's slots that may be in use. Beside a cache miss, a few more probes cost little.
	// In a set that stays in the cache they are most of the cost, and the room is not worth saving.
	mostLoad       = 0.75
	mostCachedLoad = 0.25
	// mostShards limits the places that rows are scattered to at once, which must all stay in the cache.
	mostShards = 1 << 10
	// Only a repeated row has its keys read. After manyRepeats in a shard, as when each edge is listed from both ends, all are read ahead.
	manyRepeats = 32
	// tailsPerBucket is the mean load of a shape's index. A tail then costs about five bytes, and a bucket is one short scan.
	tailsPerBucket = 4
)
