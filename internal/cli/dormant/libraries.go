//go:build gc && !go1.27

package dormant

import _ "unsafe" // for go:linkname

// Each library follows those that it imports. A name that the linker does not know is an empty task.
var (
	//go:linkname tiff golang.org/x/image/tiff..inittask
	tiff task
	//go:linkname raster golang.org/x/image/vector..inittask
	raster task
	//go:linkname texSymbols codeberg.org/go-latex/latex/mtex/symbols..inittask
	texSymbols task
	//go:linkname texUnicode codeberg.org/go-latex/latex/internal/tex2unicode..inittask
	texUnicode task
	//go:linkname texFonts codeberg.org/go-latex/latex/font/ttf..inittask
	texFonts task
	//go:linkname tex codeberg.org/go-latex/latex/mtex..inittask
	tex task
	//go:linkname canvas git.sr.ht/~sbinet/gg..inittask
	canvas task
	//go:linkname pdf codeberg.org/go-pdf/fpdf..inittask
	pdf task
	//go:linkname font gonum.org/v1/plot/font..inittask
	font task
	//go:linkname draw gonum.org/v1/plot/vg/draw..inittask
	draw task
	//go:linkname toEPS gonum.org/v1/plot/vg/vgeps..inittask
	toEPS task
	//go:linkname toImage gonum.org/v1/plot/vg/vgimg..inittask
	toImage task
	//go:linkname toPDF gonum.org/v1/plot/vg/vgpdf..inittask
	toPDF task
	//go:linkname toSVG gonum.org/v1/plot/vg/vgsvg..inittask
	toSVG task
	//go:linkname toTeX gonum.org/v1/plot/vg/vgtex..inittask
	toTeX task
	//go:linkname plot gonum.org/v1/plot..inittask
	plot task
	//go:linkname plotter gonum.org/v1/plot/plotter..inittask
	plotter task

	//go:linkname snappy github.com/klauspost/compress/internal/snapref..inittask
	snappy task
	//go:linkname huffman github.com/klauspost/compress/huff0..inittask
	huffman task
	//go:linkname zstd github.com/klauspost/compress/zstd..inittask
	zstd task
	//go:linkname flate github.com/klauspost/compress/flate..inittask
	flate task
	//go:linkname gzip github.com/klauspost/compress/gzip..inittask
	gzip task
	//go:linkname lzma github.com/ulikunitz/xz/lzma..inittask
	lzma task
	//go:linkname xz github.com/ulikunitz/xz..inittask
	xz task
)

func init() {
	plots = putOff(&tiff, &raster, &texSymbols, &texUnicode, &texFonts, &tex, &canvas, &pdf,
		&font, &draw, &toEPS, &toImage, &toPDF, &toSVG, &toTeX, &plot, &plotter)
	archives = putOff(&snappy, &huffman, &zstd, &flate, &gzip, &lzma, &xz)
}
