#!/bin/sh
# Fetches the Netlib, Kennington and Gondzio sets into FOLDER, under their usual
# names, from pinned commits of public repositories. It needs git.
#
# Usage: fetch-models.sh FOLDER
# Each source is "URL COMMIT", and can be replaced through its variable.
set -eu

folder=${1:?usage: fetch-models.sh FOLDER}
: "${PCX_SOURCE:=https://github.com/lpoo/PCx 9051cb87d17a87efa9c3dac7f71e7b9c5eb0442f}"
: "${TRUSS_SOURCE:=https://github.com/ozy4dm/lp-data-netlib 56257eea85b433ce6aa67d26156b36385318fd6f}"
: "${STOCFOR3_SOURCE:=https://github.com/ERGO-Code/HiGHS 0edab95f84500fef11212ae04a05f8e440c3bf30}"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$folder/netlib" "$folder/kennington" "$folder/gondzio"
failed=0

# use "URL COMMIT" fetches that commit's tree. Files follow as they are read.
use() {
	commit=${1##* }
	repository=$(mktemp -d "$scratch/XXXXXX")
	git init --quiet --bare "$repository"
	# Each fetch may start packing in the background, which races with the next and with rm.
	git -C "$repository" config gc.auto 0
	git -C "$repository" config maintenance.auto false
	git -C "$repository" remote add origin "${1% *}"
	git -C "$repository" fetch --quiet --depth 1 --filter=blob:none origin "$commit" && return
	echo "could not fetch $1" >&2
	failed=1
	return 1
}

# take PATH NAME copies one file, whole or not at all, unless it is there.
take() {
	[ -s "$folder/$2" ] && return
	if git -C "$repository" cat-file blob "$commit:$1" >"$folder/.part"; then
		mv "$folder/.part" "$folder/$2"
	else
		rm -f "$folder/.part"
		failed=1
	fi
}

if use "$PCX_SOURCE"; then
	for path in $(git -C "$repository" ls-tree --name-only "$commit" mps/); do
		name=${path#mps/*-}
		name=${name%.mps.bz2}
		case $path in
		mps/netlib-*) take "$path" "netlib/$(echo "$name" | tr -d .).mps.bz2" ;;
		mps/kennington-*) take "$path" "kennington/$name.mps.bz2" ;;
		mps/meszaros-*)
			for pair in ds90:ch leader:cq9 dbah00:ge emsdz:nl olivier:co9 world:world; do
				if [ "$name" = "${pair%:*}" ]; then take "$path" "gondzio/${pair#*:}.mps.bz2"; fi
			done
			;;
		esac
	done
fi
if use "$TRUSS_SOURCE"; then take mps_files/truss.mps netlib/truss.mps; fi
if use "$STOCFOR3_SOURCE"; then take check/instances/stocfor3.mps netlib/stocfor3.mps; fi

missing=$(tail -n +2 "$(dirname "$0")/optima.tsv" | cut -f 1 | while read -r name; do
	set -- "$folder"/*/"$name".mps*
	[ -e "$1" ] || printf ' %s' "$name"
done)
echo "$(find "$folder" -name '*.mps*' | wc -l | tr -d ' ') models are in $folder."
echo "Missing:${missing:- none}."
echo "co5 and cq5 are not to be had this way: GAMS-dev/gamsworld has them as GAMS models."
exit $failed
