package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/lptest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"lpabo": main})
}

var root, _ = filepath.Abs("../..")

// pulpPython returns an interpreter that has PuLP, or "".
func pulpPython() string {
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(python, "-c", "import pulp").Run() == nil {
			return python
		}
	}
	return ""
}

func TestScripts(t *testing.T) {
	python := pulpPython()
	testscript.Run(t, testscript.Params{
		Dir: "testdata", RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			env.Setenv("PYTHON", python)
			return os.CopyFS(filepath.Join(env.WorkDir, "examples"), os.DirFS(filepath.Join(root, "examples")))
		},
		Condition: func(name string) (bool, error) {
			switch name {
			case "pulp":
				return python != "", nil
			case "mounts":
				return exec.Command("unshare", "-m", "true").Run() == nil, nil
			case "asl":
				_, err := os.Stat("/usr/include/ampl-netlib-solvers/asl.h")
				return err == nil, nil
			}
			return false, fmt.Errorf("unknown condition %q", name)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "chain": chain, "samerows": sameRows,
		},
	})
}

// exits runs "CODE PROGRAM ARGUMENTS..." and demands that exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		failure, ok := err.(*exec.ExitError) //nolint:errorlint // it is not wrapped
		if !ok {
			ts.Fatalf("%v", err)
		}
		code = failure.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d", code)
	}
}

// chain writes "FILE ROWS": a generated model.
func chain(ts *testscript.TestScript, _ bool, args []string) {
	rows, err := strconv.Atoi(args[1])
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(lptest.Format(lptest.Chain(rows))), 0o600))
}

// sameRows compares two outputs of bench --json, apart from their times.
func sameRows(ts *testscript.TestScript, _ bool, args []string) {
	type row struct {
		report.Report
		File   string
		Solved bool
	}
	var tables [2][]string
	for k := range tables {
		for line := range strings.Lines(ts.ReadFile(args[k])) {
			var r row
			ts.Check(json.Unmarshal([]byte(line), &r))
			r.Seconds = report.Seconds{}
			text, err := json.Marshal(r)
			ts.Check(err)
			tables[k] = append(tables[k], string(text))
		}
	}
	if len(tables[0]) == 0 || !reflect.DeepEqual(tables[0], tables[1]) {
		ts.Fatalf("the rows differ:\n%s\n%s", tables[0], tables[1])
	}
}

// TestDocs runs the console blocks of the docs, each page in one folder, and
// compares what they print. A line of three dots stands for any lines.
func TestDocs(t *testing.T) {
	need(t, "sh")
	blocks := regexp.MustCompile("(?s)```console\n(.*?)```")
	for _, page := range []string{"docs/tutorial.md", "docs/presolve.md"} {
		text, err := os.ReadFile(filepath.Join(root, page))
		folder := t.TempDir()
		if err != nil || os.CopyFS(filepath.Join(folder, "examples"),
			os.DirFS(filepath.Join(root, "examples"))) != nil || !blocks.Match(text) {
			t.Fatal(page, err)
		}
		for _, block := range blocks.FindAllStringSubmatch(string(text), -1) {
			for _, step := range strings.Split("\n"+block[1], "\n$ ")[1:] {
				line, want, _ := strings.Cut(strings.TrimSuffix(step, "\n")+"\n", "\n")
				var got bytes.Buffer
				command := exec.Command("sh", "-c", line)
				command.Dir, command.Stdout, command.Stderr = folder, &got, &got
				_ = command.Run() // a page shows the exit codes that matter
				pattern := strings.ReplaceAll(regexp.QuoteMeta(want), `\.\.\.`+"\n", "(?s:.*)")
				if !regexp.MustCompile("^" + pattern + "$").Match(got.Bytes()) {
					t.Errorf("%s: %s prints\n%s", page, line, &got)
				}
			}
		}
	}
}

func need(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program + " is not installed")
	}
}
