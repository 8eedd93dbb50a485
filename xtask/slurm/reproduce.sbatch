#!/usr/bin/env bash
# One shard of `cargo xtask reproduce` for each task of a job array. From the workspace's folder:
#
#   cargo build --release --package xtask
#   job=$(sbatch --parsable xtask/slurm/reproduce.sbatch --profile paper)
#   sbatch --dependency=afterany:"$job" --wrap 'target/release/xtask merge --profile paper'
#
# Arguments after the script's name go to `reproduce`. The array may have any size, but no gaps.
# Submitting it again does only the runs that are missing.
#
#SBATCH --job-name=sdors
#SBATCH --array=1-140
#SBATCH --cpus-per-task=1
#SBATCH --mem=16G
#SBATCH --time=4:00:00
#SBATCH --output=sdors-%A_%a.log
set -euo pipefail
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
exec target/release/xtask reproduce --jobs 1 --shard "$shard/$SLURM_ARRAY_TASK_COUNT" "$@"
