#!/bin/sh
# Prints the table of docs/benchmarks.md, and draws its two plots. Run it from the checkout, on an
# idle machine, with ./lpabo built and with highs, clp and glpsol on PATH. A set that FOLDER lacks is left out.
#
# Usage: sets.sh FOLDER
set -eu

folder=${1:?usage: sets.sh FOLDER}
output=$(mktemp)
trap 'rm -f "$output" "$output.log"' EXIT

# run PEERS FLAG... runs one batch. A model that is not solved in time counts at the limit.
run() {
	./lpabo bench --relax --threads 2 --time-limit 5 --quiet --vs "$@" >"$output" \
		2>"$output.log" || [ $? = 3 ] || { cat "$output.log" >&2; exit 1; }
}

found() { sed -n "s/$1/\\1/p" "$output"; }

ratio() { found "^With unsolved models at the limit, $1 takes \([0-9.]*\) times.*"; }

solved() { found '^\([0-9]* of [0-9]*\) solved.*'; }

# fastest prints the cells on the fastest peer: its ratio, and its wins among the models that both solved.
fastest() {
	printf ' %s | %s |' "$(ratio fastest)" \
		"$(found '^Against fastest: .* wins on \(.*\)\.$' | awk -F, '{ print (NF > 5 ? NF " models" : $0) }')"
}

# row TITLE FLAG... prints a line. Its first batch also takes the flags in $plots.
row() {
	title=$1
	shift
	peers=hipo,ipx,highs-simplex,clp-simplex
	[ "$title" != netlib ] || peers=$peers,glpk-simplex
	# shellcheck disable=SC2086 # several words
	run "$peers,clp-barrier" $plots "$@"
	printf '| %s | %s | %s | %s | %s |' "$title" "$(solved)" \
		"$(found '^Arithmetic mean of postsolving.presolving: \(.*\)\.$')" "$(ratio hipo)" "$(ratio ipx)"
	fastest
	run "$peers" --crossover on --method auto "$@"
	printf ' %s |' "$(solved)"
	fastest
	echo
}

echo '| Set | Solved | Postsolve / presolve | HiPO | IPX | Fastest | It wins on | Solved with a vertex | Fastest | It wins on |'
echo '|---|--:|--:|--:|--:|--:|---|--:|--:|---|'
plots='--profile docs/profile.svg --phases docs/phases.svg'
row 'Table 1' --table1 --repeats 2 "$folder/netlib" "$folder/kennington" "$folder/gondzio"
plots=
for set in netlib kennington gondzio energy miplib; do
	[ ! -d "$folder/$set" ] || row "$set" "$folder/$set"
done
echo
grep -E '^(Machine|Versions):' "$output"
