#!/bin/bash
# Writes a project for the NAO and one for the example humanoid, and opens their worlds in a headless Webots.
# Fails on a missing result, and on any warning or error in Webots' output.
# Usage: open_worlds.sh COMMAND..., where COMMAND starts Webots. `gait-opt` must be on the PATH.
set -euo pipefail
webots=("$@")
cd "$(mktemp -d)"

# check WORLD SECONDS STATUS PATTERN: within that time, Webots ends with that status and prints that pattern.
check() {
  local status=0
  echo "== $1"
  timeout "$2" "${webots[@]}" --batch --stdout --stderr --no-rendering --minimize --mode=fast "$1" \
    > webots.log 2>&1 || status=$?
  cat webots.log
  [ "$status" = "$3" ] || { echo "$1 ended with status $status"; exit 1; }
  [ -z "$4" ] || grep -qE "$4" webots.log || { echo "$1 printed no result"; exit 1; }
  # Two notes are expected: a runner has no graphics card, and the humanoid's armature has a stand-in.
  if grep -iE '\b(warning|error):|Traceback' webots.log | grep -vE 'minimal requirements|has no armature'; then
    exit 1
  fi
}

# try PROJECT ITEM...: search briefly with these further controllerArgs, replay the winner, and stand.
try() {
  local worlds=$1/webots_world items
  shift
  items=$(printf '"%s" ' --population=4 --generations=2 --set=problem.walk_s=2 --set=robustness.worlds=1 \
    --set=search.selection_trials=2 "$@")
  sed -i "s|\"configs/.*\\.yaml\"|& $items|" "$worlds/optimize.wbt"
  check "$worlds/optimize.wbt" 1200 0 'walks [0-9.]+ m'
  check "$worlds/replay.wbt" 600 0 'best.yaml: walked [0-9.]+ m$'
  check "$worlds/drive.wbt" 60 124 ''  # It has no end of its own.
}

gait-opt init default nao
try nao --start-from=default
gait-opt init humanoid humanoid --robot humanoid
try humanoid
