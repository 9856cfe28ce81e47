package workspace

import "reflect"

var poisoning bool

// Poison is for tests, before any space is in use. From then on, all bytes that are handed back or handed
// out unset are ones. A number that is read from them is NaN, and an index is −1. Even the shortest
// array then comes from the workspace, and one whose elements hold pointers causes a panic.
func Poison() { poisoning = true }

// poison returns how many bytes it has written.
func poison(bytes []byte) int {
	bytes[0] = 0xff
	for done := 1; done < len(bytes); done *= 2 {
		copy(bytes[done:], bytes[:done])
	}
	return len(bytes)
}

func refusePointers[T any]() {
	if t := reflect.TypeFor[T](); hasPointers(t) {
		panic("workspace: " + t.String() + " holds a pointer")
	}
}

func hasPointers(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return hasPointers(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if hasPointers(field.Type) {
				return true
			}
		}
		return false
	}
	return t.Kind() > reflect.Complex128 // the kinds up to that one are numbers
}
