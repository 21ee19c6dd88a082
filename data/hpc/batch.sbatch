#!/usr/bin/env bash
# A job list over the tasks of a Slurm array, into one shared folder:
#
#   sbatch batch.sbatch JOBS.jsonl OUT [flags of `conelift batch`]
#
# Each task takes its shard and its threads from Slurm. Submit it again to finish what a time limit cut short.
# Set CONELIFT if the binary is not on the PATH.
#
#SBATCH --job-name=conelift
#SBATCH --array=0-15
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --mem-per-cpu=2G
#SBATCH --time=04:00:00
#SBATCH --output=conelift-%A-%a.log
set -euo pipefail

jobs=${1:?give the job list}
out=${2:?give the output folder}
shift 2
exec "${CONELIFT:-conelift}" batch "$jobs" --out "$out" --checkpoint "$out/.checkpoints" "$@"
