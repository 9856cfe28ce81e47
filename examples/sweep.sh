#!/bin/sh
# Solves infeasible.lp for contracts of several sizes, and prints each profit.
model=$(dirname "$0")/infeasible.lp

for pieces in 14 15 16 17 18; do
	report=$(lpabo solve "$model" --set "contract=$pieces" --json --quiet)
	case $? in
	0)
		profit=$(echo "$report" | sed 's/.*"objective":\([^,]*\).*/\1/') # or: jq .objective
		LC_ALL=C printf '%2d pieces: profit %.2f\n' "$pieces" "$profit"
		;;
	10) printf '%2d pieces: cannot be made\n' "$pieces" ;;
	*) echo "$report" >&2; exit 1 ;;
	esac
done
