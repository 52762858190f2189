#!/usr/bin/env bash
# Snakemake runs this inside the new environment, in the project's folder.
set -euo pipefail
python -m pip install --no-deps --editable .
