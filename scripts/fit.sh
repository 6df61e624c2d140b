#!/bin/bash
# Usage: fit.sh [objects | particles | boxes]. Fits on generated scenes, and rewrites the weights in models/.
source "$(dirname "$0")/common.sh"

scenes=$(mktemp -d)
trap 'rm -rf "$scenes"' EXIT
export OMP_NUM_THREADS=1
python=build/fitting-venv/bin/python

case ${1:-objects} in
  objects)
    build_target icsegMergeScenes
    make_environment build/fitting-venv -r fitting/requirements.txt
    $python fitting/fit_objects.py build/fitting/icsegMergeScenes "$scenes" models/objects/weights.txt
    ;;
  particles)
    make_environment build/fitting-venv -r fitting/requirements.txt torch==2.16.0
    $python fitting/fit_particles.py 2 models/particles/planes.txt &
    $python fitting/fit_particles.py 3 models/particles/volumes.txt
    wait $!
    build_target icsegPartSpecimens
    $python fitting/fit_clumps.py build/fitting/icsegPartSpecimens "$scenes" models/particles
    ;;
  boxes)
    make_environment build/fitting-venv -r fitting/requirements.txt torch==2.16.0
    $python fitting/fit_boxes.py 2 models/boxes/planes.txt &
    $python fitting/fit_boxes.py 3 models/boxes/volumes.txt
    wait $!
    ;;
  *)
    echo "Usage: $0 [objects | particles | boxes]" >&2
    exit 2
    ;;
esac
