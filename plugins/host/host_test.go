//go:build unix

package host_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/host"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/plugins/sdk"
)

const asPlugin = "-as-plugin"

// The test binary is also the plugin.
func TestMain(m *testing.M) {
	if len(os.Args) == 2 && os.Args[1] == asPlugin {
		sdk.Serve(probe{"echo", scheme.Round}, probe{"other", scheme.Round}, probe{"late", scheme.Improve})
	}
	os.Exit(m.Run())
}

func request() *scheme.Request {
	texts := &lp.Texts{Bytes: []byte("aé"), End: []uint32{1, 3}}
	return &scheme.Request{
		Problem: &lp.Problem{
			Maximize: true, Offset: 2, Cost: []float64{1, -2}, Lower: []float64{0, -1}, Upper: []float64{1, math.Inf(1)}, Binary: []bool{true, false},
			Rows: lp.Matrix{Start: []int32{0, 2, 3}, Index: []int32{0, 1, 1}, Value: []float64{1, 2, 3}},
			Kind: []lp.RowKind{lp.Cover, lp.Abs}, RowLower: []float64{1, 4}, RowUpper: []float64{math.Inf(1), 4}, Weight: []float64{0, 5},
			Names: &lp.Names{
				Columns: []lp.Family{{Name: "x", Line: 3, Count: 2, Keys: []lp.KeyColumn{{Label: "S", IDs: []int32{1, 0}, Texts: texts}}}},
				Rows:    []lp.Family{{Name: "r", Count: 2, Helper: true}},
			},
		},
		Point: []float64{0.5, 0.25}, Multipliers: []float64{7, 8}, Answer: []float64{1, 0}, Bound: math.Inf(-1),
		Options: scheme.Options{"depth": "3"}, Seed: 1 << 63, Threads: 5,
	}
}

type probe struct {
	name  string
	stage scheme.Stage
}

func (p probe) Info() scheme.Info {
	return scheme.Info{Name: p.name, Stage: p.stage, WantsNames: true, Options: []scheme.Option{{Name: "depth", Type: scheme.Count, Default: "1", Summary: "s"}}}
}

func (p probe) Run(ctx context.Context, got *scheme.Request, submit scheme.Submit) (*scheme.Guarantee, error) {
	switch {
	case p.name == "late":
		<-ctx.Done()
		return nil, submit([]float64{1, 9})
	case p.name == "other":
		_ = syscall.Kill(os.Getpid(), syscall.SIGSTOP)
		time.Sleep(time.Hour)
	case !reflect.DeepEqual(got, request()):
		return nil, fmt.Errorf("the request changed on the way: %+v", got)
	case syscall.Ftruncate(3, 0) == nil:
		return nil, errors.New("the data is writable")
	}
	return &scheme.Guarantee{Factor: 2, Expected: true}, errors.Join(submit([]float64{1, 1}), submit([]float64{0, 0.5}))
}

func start(t *testing.T, patience time.Duration) *host.Plugin {
	self, _ := os.Executable()
	plugin, err := host.Start(t.Context(), host.Config{Name: "probe", Path: self, Args: []string{asPlugin}, Patience: patience})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(plugin.Close)
	return plugin
}

func run(ctx context.Context, plugin *host.Plugin, stage scheme.Stage, member string) (points [][]float64, guarantee *scheme.Guarantee, err error) {
	s, err := plugin.Scheme(stage, member)
	if err != nil {
		return nil, nil, err
	}
	guarantee, err = s.Run(ctx, request(), func(x []float64) error {
		points = append(points, slices.Clone(x))
		return nil
	})
	return points, guarantee, err
}

func TestEverythingCrossesTheBoundary(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), strings.Repeat("long", 40))) // too long for a socket
	plugin := start(t, 0)
	if got := plugin.Schemes()[0].Info(); !reflect.DeepEqual(got, probe{"echo", scheme.Round}.Info()) {
		t.Errorf("got %+v", got)
	}
	for range 2 {
		points, guarantee, err := run(t.Context(), plugin, scheme.Round, "echo")
		if err != nil || fmt.Sprint(points, *guarantee) != "[[1 1] [0 0.5]] {2 true}" {
			t.Fatalf("got %v, %v, %v", points, guarantee, err)
		}
	}
	if _, _, err := run(t.Context(), plugin, scheme.Round, ""); err == nil || !strings.Contains(err.Error(), "round probe.echo, round probe.other") {
		t.Errorf("an unclear name gave %v", err)
	}
}

func TestAStoppedSchemeMayStillSubmit(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	plugin := start(t, 0)
	time.AfterFunc(50*time.Millisecond, cancel)
	if points, _, err := run(ctx, plugin, scheme.Improve, ""); err != nil || len(points) != 1 {
		t.Errorf("got %v, %v", points, err)
	}
}

func TestAFrozenPluginIsFoundWithoutADeadline(t *testing.T) {
	_, _, err := run(t.Context(), start(t, 2*time.Second), scheme.Round, "other")
	if failure := (&host.Error{}); !errors.As(err, &failure) || !strings.Contains(err.Error(), "plugin probe: it is frozen") {
		t.Errorf("got %v", err)
	}
}

func TestOtherUsersAreKeptOut(t *testing.T) {
	root, err := os.MkdirTemp("/tmp", "t")
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(root)
	t.Setenv("TMPDIR", root)
	defer syscall.Umask(syscall.Umask(0))
	if _, _, err := run(t.Context(), start(t, 0), scheme.Round, "echo"); err != nil {
		t.Fatal(err)
	}
	folders, _ := filepath.Glob(root + "/*")
	inside, _ := filepath.Glob(root + "/*/*")
	folder, _ := os.Stat(folders[0])
	socket, _ := os.Stat(inside[0])
	if len(folders) != 1 || len(inside) != 1 || folder.Mode().Perm() != 0o700 || socket.Mode().Type() != os.ModeSocket {
		t.Errorf("want one private folder with only a socket, got %v with %v", folder.Mode(), inside)
	}
}

func TestSearchOrder(t *testing.T) {
	folders := make([]string, 5)
	for i := range folders {
		folders[i] = t.TempDir()
	}
	t.Setenv("THETIS_PLUGIN_PATH", folders[1])
	t.Setenv("HOME", folders[2])
	t.Setenv("XDG_CONFIG_HOME", folders[2])
	t.Setenv("PATH", ".::"+folders[3])
	t.Chdir(folders[4])
	config, _ := os.UserConfigDir()
	folders[2] = filepath.Join(config, "thetis", "plugins")
	for _, folder := range folders {
		if err := errors.Join(os.MkdirAll(folder, 0o700), os.WriteFile(filepath.Join(folder, "thetis-plugin-p"), nil, 0o700)); err != nil {
			t.Fatal(err)
		}
	}
	for _, folder := range folders[:4] {
		if path, err := host.Find("p", host.SearchPath(folders[0])); err != nil || filepath.Dir(path) != folder || os.Remove(path) != nil {
			t.Fatalf("want the plugin in %s, got %s, %v", folder, path, err)
		}
	}
	if path, err := host.Find("p", host.SearchPath()); err == nil {
		t.Errorf("%s would run from the current folder", path)
	}
	if _, err := host.Find("x/../thetis-plugin-p", folders[4:]); err == nil {
		t.Error("a path was taken for a name")
	}
}

func TestTheSDKIsLight(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", "../sdk", "../conformance", "../../stdlib").Output()
	if err != nil {
		t.Fatal(err)
	}
	for name := range strings.FieldsSeq(string(out)) {
		if inside, ours := strings.CutPrefix(name, "github.com/thetis-lp/thetis/"); ours && inside != "compiler/lp" &&
			(inside == "plugins/host" || !strings.HasPrefix(inside, "plugins/") && !strings.HasPrefix(inside, "stdlib")) {
			t.Errorf("a plugin would pull in %s", name)
		}
	}
}
