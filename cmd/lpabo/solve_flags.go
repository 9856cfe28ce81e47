package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo"
)

type solveCommand struct {
	modelFlags
	options                     lpabo.Options
	json, quiet, verbose        bool
	muteModel, twoSided, trace  bool
	optima                      natural
	solution, basis             string
	startBasis, startSolution   string
	gap                         share
	rangesOf                    []string
	log                         *iterationLog
	method, presolve, crossover *choice
	tolerance                   tolerance
	threads, iterations, nodes  natural
	timeLimit                   seconds
	memoryLimit                 byteSize
}

func (s *solveCommand) command() *cobra.Command {
	command := &cobra.Command{
		Use:   "solve MODEL",
		Short: "Solve a model",
		Long: `Solve a model in MPS, LP, MathProg or .nl format, which may be compressed. "-" reads
standard input. Results go to standard output; the log and warnings go to standard error.`,
		Example: `  lpabo solve production.lp --ranging --set timber=117
  lpabo solve big.mps.gz --time-limit 60 --json --solution big.json`,
		Args: operands("a model file"),
		RunE: action(s.run),
	}
	s.add(command)
	flags := command.Flags()
	flags.SortFlags = false
	flags.BoolVar(&s.json, "json", false, "print only the report as JSON, or with --solution - all of that")
	flags.StringVar(&s.solution, "solution", "",
		"write `FILE`: .json, .csv, or else a table; - prints it")
	flags.StringVar(&s.basis, "basis", "", "write the last basis to `FILE` in MPS basis format")
	s.method = addChoice(command, "method",
		"auto lets the simplex method take a model where it is quicker", "auto", "ipm", "simplex")
	flags.StringVar(&s.startBasis, "start-basis", "", "start the simplex method from `FILE` in MPS basis format")
	s.presolve = addChoice(command, "presolve", "reduce the model first", "on", "off")
	flags.BoolVar(&s.options.CheckPostsolve, "check-postsolve", false, "test optimality after every undone reduction")
	s.crossover = addChoice(command, "crossover",
		"move to a vertex; auto gives up when that gets costly", "auto", "on", "off")
	flags.BoolVar(&s.options.Exact, "exact", false, "prove the status in rational arithmetic, and give fractions")
	flags.BoolVar(&s.options.Ranging, "ranging", false, "add cost and right-hand-side ranges to the solution")
	flags.StringArrayVar(&s.rangesOf, "ranging-of", nil,
		"range only `NAME`, where * is any text; may be repeated")
	flags.BoolVar(&s.twoSided, "two-sided", false, "give each shadow price in both directions")
	flags.Var(&s.optima, "optima", "say whether the optimum is unique, and list up to N optimal vertices")
	flags.BoolVar(&s.trace, "trace", false, "show each iterate, tableau or node")
	flags.BoolVar(&s.options.IIS, "iis", false, "narrow an infeasible model down to an irreducible conflict")
	flags.Var(&s.gap, "gap", "end the search for integers at this relative gap")
	flags.Var(&s.nodes, "node-limit", "stop that search after this many nodes")
	flags.StringVar(&s.startSolution, "start-solution", "",
		"give that search a first solution, whole or in part, in `FILE`")
	addTolerance(command, &s.tolerance, "the error to aim at (default 1e-8)")
	flags.Var(&s.threads, "threads", "the most threads to use (default: one for each processor)")
	flags.Var(&s.timeLimit, "time-limit", "stop after this long, reading included")
	flags.Var(&s.iterations, "iteration-limit", "stop after this many iterations, or pivots of --method simplex")
	flags.Var(&s.memoryLimit, "memory-limit", "stop rather than use more memory, such as 500M or 2G")
	flags.BoolVar(&s.muteModel, "mute-model", false, "let a MathProg model print nothing, and write no file")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "print no iteration log")
	flags.BoolVarP(&s.verbose, "verbose", "v",
		false, "add step lengths, presolve's counts and the factor's size to the log")
	command.MarkFlagsMutuallyExclusive("quiet", "verbose")
	groupFlags(command,
		flagGroup{"The model", "data set objective maximize minimize relax"},
		flagGroup{"Output", "solution json basis trace quiet verbose mute-model"},
		flagGroup{"Analysis", "exact ranging ranging-of two-sided optima iis"},
		flagGroup{"Method (the first choice is the default)",
			"method presolve crossover tolerance start-basis check-postsolve"},
		flagGroup{"Integers", "gap node-limit start-solution"},
		flagGroup{"Limits", "time-limit iteration-limit memory-limit threads"})
	return command
}

// completeOptions turns the flags into the library's options.
func (s *solveCommand) completeOptions() error {
	o := &s.options
	o.Relax, o.NoPresolve, o.Tolerance = s.relax, s.presolve.value == "off", float64(s.tolerance)
	s.asWritten, s.exact = o.Exact || s.twoSided || s.optima.given, o.Exact
	s.readers, s.output = s.threads.value, s.modelOutput()
	o.Threads, o.MemoryLimit = s.threads.value, int64(s.memoryLimit)
	o.Crossover = map[string]lpabo.Crossover{
		"auto": lpabo.CrossoverAuto, "on": lpabo.CrossoverOn, "off": lpabo.CrossoverOff,
	}[s.crossover.value]
	o.Method = map[string]lpabo.Method{"ipm": lpabo.MethodIPM, "simplex": lpabo.MethodSimplex}[s.method.value]
	o.Integer, o.Gap = true, float64(s.gap)
	if s.nodes.given {
		o.NodeLimit = max(1, s.nodes.value) // the root is always solved
	}
	if s.iterations.given {
		o.IterationLimit = cmp.Or(s.iterations.value, -1)
	}
	o.Ranging, s.log = o.Ranging || s.rangesOf != nil, newIterationLog(s.verbose)
	if !s.quiet && !s.trace {
		o.Progress = s.log.add
	}
	switch {
	case (o.Ranging || o.Exact || s.basis != "") && o.Crossover == lpabo.CrossoverOff:
		return usage("--exact, --ranging and --basis need a vertex, so they cannot go with --crossover off")
	case s.startBasis != "" && o.Method == lpabo.MethodIPM:
		return usage("--start-basis starts the simplex method, so it cannot go with --method ipm")
	case (s.twoSided || s.optima.given) && o.Crossover == lpabo.CrossoverOff:
		return usage("--two-sided and --optima need a vertex, so they cannot go with --crossover off")
	case s.json && s.basis == "-":
		return usage("--json prints nothing else, so --basis needs a file")
	case s.basis != "" || s.twoSided || s.optima.given:
		o.Crossover = lpabo.CrossoverOn
	}
	return nil
}
