package pipe

import (
	"cmp"
	"flag"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/face/option"
	"github.com/lpabo/lpabo/plot"
)

var update = flag.Bool("update", false, "write Python's keywords anew")

const keywordsFile = "../../../python/lpabo/_keywords.py"

const keywordsHead = `"""The keywords of each call. Code generated from Go's options by "make generate". DO NOT EDIT."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Literal, TypeAlias, TypedDict

if TYPE_CHECKING:
    from ._arrays import VectorLike
    from ._lazy import LazyFunction
    from ._progress import Progress
    from ._result import Point, Result

PathLike: TypeAlias = str | os.PathLike[str]
`

// functionKeywords are those that no flag can stand for.
const functionKeywords = `    verbose: bool
    progress: "Callable[[Progress], object] | bool | None"
    incumbent: "Callable[[Point], object] | None"
    lazy: "LazyFunction | None"
    lazy_at_fractions: bool
`

func pythonType(o *option.Option) string {
	special := map[string]string{
		"start-basis": `"Result | PathLike | None"`, "start-solution": `"VectorLike | Result | PathLike | None"`,
		"set": "Mapping[str, object] | Sequence[str]", "window": "Sequence[float]",
	}
	byArgument := map[string]string{
		"": "bool", "N": "int | None", "X": "float | None", "SHARE": "float", "SECONDS": "float | None",
		"SIZE": "int | str | None", "FILE": "PathLike | None",
	}
	if choices := o.Choices(); choices != nil {
		return `Literal["` + strings.Join(choices, `", "`) + `"]` +
			map[bool]string{true: " | bool"}[slices.Contains(choices, "on")]
	}
	return cmp.Or(special[o.Name], byArgument[o.Argument], "str | Sequence[str]")
}

// Python's keywords are made from the declarations in Go, and must be the current ones.
func TestKeywordsAreGenerated(t *testing.T) {
	text, paths := keywordsHead, []string{}
	for _, class := range []struct {
		name, own string
		options   option.List
	}{
		{"Keywords", functionKeywords, option.Of(&api.Options{})},
		{"ReadKeywords", "", option.Of(&api.ReadOptions{})[1:]}, // data is an argument
		{"WriteKeywords", "", option.Of(&api.WriteOptions{})},
		{"PlotKeywords", "", option.Of(&plot.Options{})},
	} {
		text += "\n\nclass " + class.name + "(TypedDict, total=False):\n" + class.own
		for _, o := range class.options {
			if text += "    " + o.Keyword() + ": " + pythonType(o) + "\n"; o.Argument == "FILE" {
				paths = append(paths, strconv.Quote(o.Keyword()))
			}
		}
	}
	text += "\n\nFILES = (" + strings.Join(paths, ", ") + ")\n"
	if *update {
		if err := os.WriteFile(keywordsFile, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if stored, err := os.ReadFile(keywordsFile); err != nil || strings.ReplaceAll(string(stored), "\r", "") != text {
		t.Errorf("%s is out of date (%v); run make generate", keywordsFile, err)
	}
}
