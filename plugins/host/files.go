package host

import (
	"os"
	"os/exec"
	"path/filepath"
)

// files carries the large arrays: the request to the plugin, and its points back.
type files struct {
	data, points        *os.File
	readOnly            *os.File // the plugin's view of data, where it is passed as a descriptor
	dataPath, pointPath string   // as the plugin opens them
}

func (f *files) create(cmd *exec.Cmd, folder string) (err error) {
	const flags, private = os.O_RDWR | os.O_CREATE | os.O_EXCL, 0o600
	f.dataPath, f.pointPath = filepath.Join(folder, "data"), filepath.Join(folder, "points")
	if f.data, err = os.OpenFile(f.dataPath, flags, private); err != nil {
		return err
	}
	if f.points, err = os.OpenFile(f.pointPath, flags, private); err != nil {
		return err
	}
	return f.share(cmd)
}

func (f *files) close() {
	for _, file := range []*os.File{f.data, f.points, f.readOnly} {
		_ = file.Close() // nothing in them matters any more, and nil is harmless
	}
}
