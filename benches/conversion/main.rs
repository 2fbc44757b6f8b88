//! The benchmarks of `docs/performance.md`. Every drawing is generated here.

mod drawings;
#[allow(dead_code)]
#[path = "../../tests/common/plot.rs"]
mod plot;
#[allow(dead_code)]
#[path = "../../tests/common/sheet.rs"]
mod sheet;

use criterion::{AxisScale, BatchSize, BenchmarkId, Criterion, PlotConfiguration, SamplingMode};
use criterion::{criterion_group, criterion_main};
use orthosolid::{Conversion, Engine, Options, Projection, Search};
use std::time::Duration;

fn options() -> Options {
    let mut options = Options::default();
    options.time_limit = Duration::from_secs(600);
    options.projection = Some(Projection::Third);
    options
}

fn convert(drawing: impl AsRef<[u8]>, options: &Options) -> Conversion {
    orthosolid::convert(drawing.as_ref(), options).expect("the generated drawings have solids")
}

fn stage_time(drawing: impl AsRef<[u8]>, options: &Options, name: &str) -> Duration {
    let (conversion, profile) = orthosolid::profile(drawing.as_ref(), options);
    conversion.expect("the generated drawings have solids");
    profile
        .stages
        .iter()
        .filter(|stage| stage.name == name)
        .map(|stage| stage.time)
        .sum()
}

fn stages(criterion: &mut Criterion) {
    let (mut group, dxf) = (criterion.benchmark_group("stage"), drawings::holes(100));
    // The whole conversion runs for each measurement, however short the stage.
    group
        .warm_up_time(Duration::from_millis(5))
        .measurement_time(Duration::from_millis(20));
    for stage in orthosolid::profile(dxf.as_bytes(), &options()).1.stages {
        group.bench_function(stage.name, |bencher| {
            bencher.iter_custom(|runs| {
                (0..runs)
                    .map(|_| stage_time(&dxf, &options(), stage.name))
                    .sum()
            })
        });
    }
}

/// The whole conversion with each search, and the backtracking stage alone.
fn searches(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("search");
    group
        .sampling_mode(SamplingMode::Flat)
        .warm_up_time(Duration::from_millis(5));
    group.plot_config(PlotConfiguration::default().summary_scale(AxisScale::Logarithmic));
    for blocks in [4, 8, 12, 16, 20, 24] {
        let dxf = drawings::holes(blocks - 1);
        group.bench_function(BenchmarkId::new("backtracking stage", blocks), |bencher| {
            bencher.iter_custom(|runs| {
                (0..runs)
                    .map(|_| stage_time(&dxf, &options(), "search"))
                    .sum()
            })
        });
        for (name, search) in [
            ("backtracking", Search::Backtracking),
            ("exhaustive", Search::Exhaustive),
        ] {
            let mut options = options();
            options.search = search;
            group.bench_function(
                BenchmarkId::new(format!("{name} conversion"), blocks),
                |bencher| bencher.iter(|| convert(&dxf, &options)),
            );
        }
    }
}

fn threads(criterion: &mut Criterion) {
    const SOLUTIONS: usize = 256;
    let (mut group, ambiguous, holes) = (
        criterion.benchmark_group("threads"),
        drawings::ambiguous(8),
        drawings::holes(400),
    );
    group.sampling_mode(SamplingMode::Flat);
    for count in [1, 2] {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(count)
            .build()
            .expect("the system gives threads");
        let validate = |mut conversion: Conversion| {
            pool.install(|| assert!(conversion.solution(SOLUTIONS - 1).is_some()))
        };
        group.bench_function(BenchmarkId::new("validation", count), |bencher| {
            bencher.iter_batched(
                || convert(&ambiguous, &options()),
                validate,
                BatchSize::PerIteration,
            )
        });
        group.bench_function(BenchmarkId::new("conversion", count), |bencher| {
            bencher.iter(|| pool.install(|| convert(&holes, &options())))
        });
    }
}

type Family = (&'static str, fn(u32) -> String, [u32; 3]);

fn growth(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("growth");
    group.sampling_mode(SamplingMode::Flat);
    let families: [Family; 3] = [
        ("holes", drawings::holes, [16, 100, 1024]),
        ("pockets", drawings::pockets, [4, 16, 64]),
        ("steps", drawings::steps, [10, 30, 100]),
    ];
    for (name, draw, counts) in families {
        for count in counts {
            let dxf = draw(count);
            group.bench_function(BenchmarkId::new(name, count), |bencher| {
                bencher.iter(|| convert(&dxf, &options()))
            });
        }
    }
}

/// Import, interpretation and the whole conversion of a plot, and of one with ten times the paths.
fn plots(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("pdf");
    group.sampling_mode(SamplingMode::Flat);
    for holes in [16, 160] {
        let pdf = drawings::plotted_holes(holes);
        for stage in ["reading", "views"] {
            group.bench_function(BenchmarkId::new(stage, holes), |bencher| {
                bencher.iter_custom(|runs| {
                    (0..runs).map(|_| stage_time(&pdf, &options(), stage)).sum()
                })
            });
        }
        group.bench_function(BenchmarkId::new("conversion", holes), |bencher| {
            bencher.iter(|| convert(&pdf, &options()))
        });
    }
}

fn engines(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("engine");
    group.sampling_mode(SamplingMode::Flat);
    for (part, dxf) in [
        ("holes", drawings::holes(9)),
        ("pockets", drawings::pockets(4)),
        ("steps", drawings::steps(10)),
    ] {
        for (name, engine) in [("brep", Engine::Brep), ("csg", Engine::Csg)] {
            let mut options = options();
            options.engine = engine;
            group.bench_function(BenchmarkId::new(name, part), |bencher| {
                bencher.iter(|| convert(&dxf, &options))
            });
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    targets = stages, searches, threads, growth, plots, engines
}
criterion_main!(benches);
