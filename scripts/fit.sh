#!/bin/bash
# Usage: fit.sh [objects | particles]. Fits on generated scenes, and rewrites the fitted numbers in the source.
source "$(dirname "$0")/common.sh"

scenes=$(mktemp -d)
trap 'rm -rf "$scenes"' EXIT
export OMP_NUM_THREADS=1
python=build/fitting-venv/bin/python

case ${1:-objects} in
  objects)
    build_target icsegJoinScenes
    make_environment build/fitting-venv -r fitting/requirements.txt
    $python fitting/fit_objects.py build/fitting/icsegJoinScenes "$scenes" src/graph/icsegJoinWeights.cxx
    ;;
  particles)
    make_environment build/fitting-venv -r fitting/requirements.txt torch==2.16.0
    $python fitting/fit_particles.py 2 src/particles/icsegWeightsForPlanes.cxx &
    $python fitting/fit_particles.py 3 src/particles/icsegWeightsForVolumes.cxx
    wait $!
    build_target icsegPartSpecimens
    $python fitting/fit_clumps.py build/fitting/icsegPartSpecimens "$scenes" src/particles/icsegShapeCosts.cxx
    ;;
  *)
    echo "Usage: $0 [objects | particles]" >&2
    exit 2
    ;;
esac
