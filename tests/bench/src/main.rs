//! Builds the commands, measures them against their targets, and prints a Markdown table.

mod analysis;
mod client;
mod debugging;
mod engines;
mod fractals;
mod harness;
mod measure;
mod programs;
mod screen;
mod table;
mod workloads;

use std::{hint::black_box, path::PathBuf, process::ExitCode};

use clap::{Parser, Subcommand};

use crate::{fractals::Fractal, harness::Harness, table::Row, workloads::WORKLOADS};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Benchmark = fn(&Harness) -> Result<Vec<Row>>;

/// The linter comes first: a child's peak memory is never reported below its parent's.
const BENCHMARKS: [(&str, Benchmark); 9] = [
    ("lint", analysis::lint),
    ("server", analysis::server),
    ("workloads", engines::workloads),
    ("fractal", engines::fractals),
    ("sieve", engines::sieve),
    ("rewrite", engines::unfavourable),
    ("brainfuck", engines::brainfuck),
    ("viewer", debugging::full_speed),
    ("back", debugging::step_back),
];

/// Measures the gpx commands against their targets. Exits 1 if one is missed.
#[derive(Parser)]
struct Args {
    /// A folder of programs by others, for more rows: bench/mandelbrot-large.gpx, bench/make-grid,
    /// bench/history-stack.gpx, bench/history-stride.gpx, corpus/gammaplex/tron3kpong.gpx and
    /// corpus/brainfuck/mandelbrot.b
    #[arg(long, value_name = "FOLDER")]
    inputs: Option<PathBuf>,

    /// Run only these benchmarks
    #[arg(long, value_delimiter = ',', value_parser = BENCHMARKS.map(|(name, _)| name))]
    only: Vec<String>,

    /// Time processes by their use of the processor, which other work disturbs less than the clock
    #[arg(long)]
    cpu_time: bool,

    #[command(subcommand)]
    child: Option<Child>,
}

/// The processes that the benchmarks start in order to time them whole.
#[derive(Subcommand)]
enum Child {
    #[command(hide = true)]
    Fractal { fractal: Fractal },
    #[command(hide = true)]
    Workload { index: usize },
    #[command(hide = true)]
    Watch { file: PathBuf },
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    match run(Args::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(args: Args) -> Result<bool> {
    match args.child {
        Some(Child::Fractal { fractal }) => _ = black_box(fractal.draw()),
        Some(Child::Workload { index }) => {
            let workload = WORKLOADS.get(index).ok_or("there is no such workload")?;
            black_box(workload.run_twin(workload.size));
        }
        Some(Child::Watch { file }) => debugging::watch(&file)?,
        None => return measure_all(&args),
    }
    Ok(true)
}

fn measure_all(args: &Args) -> Result<bool> {
    let harness = Harness::open(args.inputs.clone(), args.cpu_time)?;
    let is_chosen = |name: &str| args.only.is_empty() || args.only.iter().any(|one| one == name);
    let mut all_hold = true;
    println!("{}", table::HEADER);
    for (name, benchmark) in BENCHMARKS.into_iter().filter(|(name, _)| is_chosen(name)) {
        match benchmark(&harness) {
            Ok(rows) => {
                all_hold &= rows.iter().all(Row::holds);
                rows.iter().for_each(|row| println!("{row}"));
            }
            Err(error) => {
                all_hold = false;
                eprintln!("error: the {name} benchmark could not be measured: {error}");
            }
        }
    }
    Ok(all_hold)
}
