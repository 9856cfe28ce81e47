package main

import (
	"cmp"
	"runtime/debug"
	"strings"
)

// release is set by the linker in "make dist".
var release string

// version always has a number of the form N.N, which Pyomo looks for.
func version() string {
	name := release
	if info, ok := debug.ReadBuildInfo(); ok && name == "" && strings.HasPrefix(info.Main.Version, "v") {
		name = info.Main.Version
	}
	if major, rest, _ := strings.Cut(strings.TrimPrefix(name, "v"), "."); major != "" && rest != "" &&
		strings.Trim(major+rest[:1], "0123456789") == "" {
		return name
	}
	return "0.0-" + cmp.Or(name, "development")
}
