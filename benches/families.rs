//! Criterion benchmarks on generated families of formulas. Each checks its verdict.

use cltlb::{Formula, Options, Question, Tail, Verdict};
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};

/// A binary counter that has to reach all ones, which takes 2^bits instants.
fn counter(bits: usize) -> String {
    let mut text = String::new();
    let mut carry = "true".to_owned();
    for bit in 0..bits {
        text += &format!("!b{bit} & G (X b{bit} <-> (b{bit} xor ({carry})));\n");
        carry += &format!(" & b{bit}");
    }
    text + &format!("F ({carry})")
}

/// Clients that are granted in turn. If `starved`, the last is in the end never granted.
fn fairness(clients: usize, starved: bool) -> String {
    let mut text = String::new();
    for client in 0..clients {
        text += &format!("G F r{client} & G (r{client} -> F g{client});\n");
        text.extend((0..client).map(|other| format!("G !(g{client} & g{other});\n")));
    }
    if starved { text + &format!("F G !g{}", clients - 1) } else { text }
}

/// About `bytes` of statements with constraints.
fn long_file(bytes: usize) -> String {
    let mut text = String::new();
    while text.len() < bytes {
        let n = text.len();
        text += &format!("G (p{n} -> X x{n} = x{n} + {n} | (q U Y y < 2 * x{n}));\n");
    }
    text
}

fn decide(criterion: &mut Criterion, id: &str, text: &str, question: Question, expected: Verdict) {
    let formula = Formula::parse(text).expect("generated text parses");
    let options = Options::new().question(question).threads(1);
    criterion.bench_function(id, |bencher| {
        bencher.iter(|| {
            let answer = formula.sat(&options).expect("the question is in range");
            assert_eq!(answer.verdict(), expected, "{id}");
        });
    });
}

fn counters(criterion: &mut Criterion) {
    for bits in [4, 7, 10] {
        let id = format!("counter/{bits}");
        decide(criterion, &id, &counter(bits), Question::Infinite, Verdict::Sat);
    }
}

fn fair_arbiters(criterion: &mut Criterion) {
    for clients in [4, 8, 16] {
        for (starved, expected) in [(false, Verdict::Sat), (true, Verdict::Unsat)] {
            let id = format!("fairness/{expected}/{clients}");
            decide(criterion, &id, &fairness(clients, starved), Question::Infinite, expected);
        }
    }
}

fn growth_in_k(criterion: &mut Criterion) {
    for bound in [100, 1_000, 10_000] {
        let question = Question::Partial { bound, tail: Tail::Consistent };
        let rising = "x = 0 & G (X x = x + 1) & G (x >= 0)";
        decide(criterion, &format!("growth/{bound}"), rising, question, Verdict::Sat);
    }
}

fn reading(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("reading");
    for bytes in [20_000, 2_000_000] {
        let text = long_file(bytes);
        group.throughput(Throughput::Bytes(text.len() as u64));
        group.bench_function(BenchmarkId::from_parameter(bytes), |bencher| {
            bencher.iter(|| Formula::parse(&text).expect("generated text parses"));
        });
    }
    group.finish();
}

criterion_group! {
    name = families;
    config = Criterion::default().sample_size(10);
    targets = counters, fair_arbiters, growth_in_k, reading
}
criterion_main!(families);
