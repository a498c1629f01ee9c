package host

import (
	"os"
	"os/exec"
	"syscall"
)

// group keeps the console's Ctrl-C from a plugin. When the host dies, the
// plugin ends with its standard input.
type group struct{}

func (*group) adopt(cmd *exec.Cmd, _ string) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func (*group) kill(cmd *exec.Cmd) { _ = cmd.Process.Kill() } // it fails only when the plugin has ended

func (*group) release() {}

// share leaves the files in the private folder, as descriptors cannot be passed.
func (*files) share(*exec.Cmd) error { return nil }

func socketRoot() string { return os.TempDir() }
