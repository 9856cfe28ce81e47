//go:build !amd64 || purego

package vector

// Without assembly, head is always 0 and these are never called.

const noAssembly = "vector: no AVX2 kernels in this build"

type array = *float64

func invertAVX2(int, array, array, array, array, array, float64)  { panic(noAssembly) }
func correctAVX2(int, array, array, array, array, array, float64) { panic(noAssembly) }
func multiplyAVX2(int, array, array, array)                       { panic(noAssembly) }
func mulSubAVX2(int, array, array, array)                         { panic(noAssembly) }
func mixAVX2(int, array, array, float64, float64)                 { panic(noAssembly) }
func dotsAVX2(int, array, array, array, *int32, *int32, *int32)   { panic(noAssembly) }

func centreAVX2(int, array, array, array, array, array, array, float64, float64, float64, float64) {
	panic(noAssembly)
}

func recoverAVX2(int, array, array, array, array, array) (primal, dual float64) { panic(noAssembly) }

func productsAVX2(int, array, array, array, array, float64, float64) float64 { panic(noAssembly) }

func sharesAVX2(int, array, array, array, float64) (first, second, third float64) { panic(noAssembly) }
