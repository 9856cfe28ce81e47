// Package mps reads and writes linear programs in MPS format.
//
// The reader tells fixed format, free format and Netlib's packed form apart, and gzip,
// bzip2, xz or zstd compression from plain text, by the content. docs/formats.md in the
// repository lists how it reads each point on which MPS dialects differ.
package mps
