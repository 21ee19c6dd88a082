#!/usr/bin/env bash
# Runs data/hpc/batch.sbatch on a real one-node Slurm, and compares its answers with those of a plain batch.
#
#   sudo scripts/check_slurm.sh [BINARY]
#
# It needs Debian's slurm-wlm, munge and iproute2. The daemons have a temporary configuration and key, and a network
# namespace of their own with loopback alone. They are stopped at the end.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
CONELIFT=$(realpath "${1:-$root/target/release/conelift}")
export CONELIFT

fail() {
  echo "check_slurm: $*" >&2
  exit 1
}

[ "$(id -u)" = 0 ] || fail "slurmd needs root"
for program in "$CONELIFT" slurmctld slurmd sbatch srun munged mungekey ip unshare; do
  command -v "$program" >/dev/null || fail "$program is missing"
done
[ "${2:-}" = --isolated ] || exec unshare --net --uts bash "$0" "$CONELIFT" --isolated
hostname localhost
ip link set lo up
# Slurm resolves no name on a host whose only address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

work=$(mktemp -d)
daemons=()
finish() {
  local status=$?
  [ "$status" = 0 ] || tail -n 15 "$work"/*.log >&2 || true
  if [ "$status" != 0 ] && [ ${#daemons[@]} = 3 ]; then timeout 10 scancel --name conelift || true; fi
  [ ${#daemons[@]} = 0 ] || kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$work"
}
trap finish EXIT
chmod 755 "$work"
cd "$work"

await() {
  for _ in $(seq 150); do
    "$@" && return
    sleep 0.2
  done
  fail "gave up waiting for: $*"
}

export SLURM_CONF=$work/slurm.conf
mkdir state spool
cat >"$SLURM_CONF" <<EOF
ClusterName=conelift
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=8192
PartitionName=all Nodes=localhost Default=YES State=UP
EOF

mungekey --create --keyfile munge.key
munged --foreground --key-file "$work/munge.key" --socket "$work/munge.socket" --pid-file "$work/munge.pid" \
  --seed-file "$work/munge.seed" >munge.log 2>&1 &
daemons+=($!)
await test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -N localhost >slurmd.log 2>&1 &
daemons+=($!)
idle() { [ "$(timeout 5 sinfo --noheader --format %t 2>/dev/null)" = idle ]; }
await idle

"$CONELIFT" make scroll 1 3 -o scroll.ms
for n in $(seq 12); do
  echo "{\"name\": \"centre-$n\", \"file\": \"scroll.ms\", \"args\": [\"secant\", \"--centre=1,0,$n,1,0,2\"]}"
done >jobs.jsonl
"$CONELIFT" batch jobs.jsonl --out plain --shard 0/1 -q

submit() { timeout 120 sbatch --wait --job-name conelift --cpus-per-task 1 "$@"; }
submit --array 1-3 "$root/data/hpc/batch.sbatch" jobs.jsonl shared
diff -r --exclude '.*' --exclude summary.csv plain shared
[ "$(cat conelift-*.log | grep -c '^4 done, 0 skipped')" = 3 ] || fail "the tasks did not take 4 jobs each"
[ "$(grep -c ',done,' shared/summary.csv)" = 12 ] || fail "the summary lacks jobs"

submit --array 0-1 "$root/data/hpc/batch.sbatch" jobs.jsonl shared
[ "$(cat conelift-*.log | grep -c '^0 done, 6 skipped')" = 2 ] || fail "a second array redid finished jobs"

submit --array 1,5,9 "$root/data/hpc/batch.sbatch" jobs.jsonl listed
diff -r --exclude '.*' --exclude summary.csv plain listed
if submit --array 1,2,9 "$root/data/hpc/batch.sbatch" jobs.jsonl uneven; then fail "an uneven array passed"; fi
grep -q 'not evenly spaced' conelift-*-2.log || fail "an uneven array does not say what is wrong"

tasks() { timeout 120 srun --job-name conelift --ntasks 4 --cpus-per-task 1 "$@"; }
tasks "$CONELIFT" gb scroll.ms -o copies.txt 2>copies.log
"$CONELIFT" gb scroll.ms | cmp - copies.txt
[ "$(grep -c 'srun started 4 tasks' copies.log)" = 1 ] || fail "four tasks do not say once that they work alone"
"$CONELIFT" make cyclic 11 -o endless.ms
if tasks "$CONELIFT" gb endless.ms --checkpoint saved --time-limit 8 2>copies.log; then fail "cyclic-11 ended"; fi
[ "$(grep -c 'another run is using it: srun' copies.log)" = 3 ] || fail "four tasks shared a checkpoint"
# shellcheck disable=SC2016
tasks sh -c '"$CONELIFT" batch jobs.jsonl --out tasks --shard "$SLURM_PROCID/$SLURM_NTASKS"'
diff -r --exclude '.*' --exclude summary.csv plain tasks

# shellcheck disable=SC2016
submit --output threads.log --wrap '"$CONELIFT" gb scroll.ms -v'
grep -q 'threads 1,' threads.log || fail "the threads do not follow the allocation"
echo "$(sinfo --version): arrays and tasks gave the answers of one batch, and threads follow the allocation"
