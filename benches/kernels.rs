//! The engine's inner loops: `cargo bench --features workloads`.

use std::time::Instant;

use conelift::workloads::{self, Workload};
use criterion::{Criterion, Throughput};

/// Operations a second, in one call.
fn rate(workload: &mut Workload) -> f64 {
    let start = Instant::now();
    (workload.run)();
    workload.operations as f64 / start.elapsed().as_secs_f64()
}

/// Alternates between the dense kernel and the register-only loop, so that both meet the same machine.
fn report_share_of_peak() {
    for (set, mut dense, mut peak) in workloads::dense_and_peak() {
        let best = (0..100).map(|_| (rate(&mut dense), rate(&mut peak)));
        let (dense, peak) =
            best.fold((0.0, 0.0), |best: (f64, f64), next| (best.0.max(next.0), best.1.max(next.1)));
        let share = 100.0 * dense / peak;
        println!(
            "{set}: dense kernel {:.1}, peak {:.1} billion multiply-adds a second: {share:.0}%",
            dense / 1e9,
            peak / 1e9
        );
    }
}

fn main() {
    report_share_of_peak();
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    for mut workload in workloads::all() {
        let mut group = criterion.benchmark_group(workload.group);
        group.throughput(Throughput::Elements(workload.operations));
        group.bench_function(&workload.name, |bencher| bencher.iter(&mut workload.run));
    }
    criterion.final_summary();
}
