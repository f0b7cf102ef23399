# Moves to a clean folder with a copy of examples/.
checkout=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp -r "$checkout/examples" .

fail() {
  echo "$*" >&2
  exit 1
}

# Usage: use_examples PROGRAM [CMAKE_ARGUMENT...]
use_examples() {
  rm -rf out
  "${cmake:-cmake}" -S examples -B out "${@:2}" >/dev/null
  "${cmake:-cmake}" --build out --target first_hit count_hits
  "$1" generate 16-cell -o polytope.off
  # The ray (3t, 3t, 3t, 3t) leaves |x| + |y| + |z| + |w| <= 1 at t = 1/12.
  [[ $(out/first_hit) =~ ^[0-9]+\ 1/12$ ]] || fail "first_hit is wrong"
  [[ $(out/count_hits) == "1 0" ]] || fail "count_hits is wrong"
}
