package budget

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/pbnjay/memory"
)

// Available returns the memory of the machine, or of the container if that is less.
func Available() float64 {
	limit := float64(memory.TotalMemory())
	if limit == 0 {
		limit = math.Inf(1)
	}
	groups, _ := os.ReadFile("/proc/self/cgroup") // there is none outside Linux
	return min(limit, groupLimit("/sys/fs/cgroup", string(groups)))
}

// groupLimit returns the least limit of the process's control group and its
// ancestors, under either version of the interface.
func groupLimit(root, membership string) float64 {
	limit := math.Inf(1)
	for line := range strings.Lines(membership) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) != 3 || parts[1] != "" && parts[1] != "memory" {
			continue
		}
		for group := "/" + parts[2]; ; group = filepath.Dir(group) {
			for _, name := range []string{"memory.max", "memory.limit_in_bytes"} {
				text, _ := os.ReadFile(filepath.Join(root, parts[1], group, name))
				if bytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64); err == nil {
					limit = min(limit, bytes)
				}
			}
			if filepath.Dir(group) == group {
				break
			}
		}
	}
	return limit
}
