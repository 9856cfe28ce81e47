// Package lpformat reads and writes linear programs in CPLEX LP format:
//
//	Maximize
//	 profit: 3 chairs + 5 tables
//	Subject To
//	 wood: 2 chairs + 4 tables <= 40
//	Bounds
//	 chairs <= 12
//	End
//
// The reader also takes the spellings of textbooks, LINDO's and lp_solve's languages,
// and gzip, bzip2, xz and zstd. docs/formats.md in the repository lists how it reads
// each point on which dialects differ.
package lpformat
