#!/bin/bash
# Runs each fitter on a few scenes, and compares its network's inputs and outputs with the engine's.
source "$(dirname "$0")/common.sh"

build_target icsegMergeScenes icsegPredict
make_environment build/fitting-venv -r fitting/requirements.txt torch==2.16.0 pytest
PYTHONPATH=fitting build/fitting-venv/bin/python -m pytest -q test/fitting
