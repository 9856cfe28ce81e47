//go:build !(amd64 || arm64) || purego

package vector

// Without assembly, head is always 0 and these are never called.

const noAssembly = "vector: no kernels in this build"

type array = *float64

func invertSIMD(int, array, array, array, array, array, float64)  { panic(noAssembly) }
func correctSIMD(int, array, array, array, array, array, float64) { panic(noAssembly) }
func multiplySIMD(int, array, array, array)                       { panic(noAssembly) }
func mulSubSIMD(int, array, array, array)                         { panic(noAssembly) }
func mixSIMD(int, array, array, float64, float64)                 { panic(noAssembly) }
func dotsSIMD(int, array, array, array, *int32, *int32, *int32)   { panic(noAssembly) }

func centreSIMD(int, array, array, array, array, array, array, float64, float64, float64, float64) {
	panic(noAssembly)
}

func recoverSIMD(int, array, array, array, array, array) (primal, dual float64) { panic(noAssembly) }

func productsSIMD(int, array, array, array, array, float64, float64) float64 { panic(noAssembly) }

func sharesSIMD(int, array, array, array, float64) (first, second, third float64) { panic(noAssembly) }
