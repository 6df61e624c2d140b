#!/bin/bash
# Fits the rule that joins atoms into objects, on generated scenes, and rewrites its weights in the source.
source "$(dirname "$0")/common.sh"

build_target icsegJoinScenes
make_environment build/venv -r fitting/requirements.txt
scenes=$(mktemp -d)
trap 'rm -rf "$scenes"' EXIT
OMP_NUM_THREADS=1 build/venv/bin/python fitting/fit_objects.py build/fitting/icsegJoinScenes "$scenes" src/graph/icsegJoinWeights.cxx
