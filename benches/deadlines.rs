//! Time and memory as a constant grows from 10² to 10⁹. Each case runs in a process of its own, so
//! that its memory is its own, and checks its verdict.

use std::process::Command;
use std::time::{Duration, Instant};

use cltlb::{Formula, Options, Verdict};

/// `N` stands for the constant.
const FAMILIES: [(&str, &str, Verdict); 5] = [
    ("count to N", "x = 0 & G (X x = x + 1) & F (x = N)", Verdict::Sat),
    ("a timer that wraps", "t = 0; G (X t = (t < N ? t + 1 : 0)); G F (t = 0)", Verdict::Sat),
    ("a late grant", "G F r; G (r -> G[0,N-1] !g & X[N] g)", Verdict::Sat),
    (
        "deadlines just met",
        "G (a -> F[0,N] b); G (b -> F[0,N] c); F (a & G[0,2*N-1] !c)",
        Verdict::Sat,
    ),
    (
        "deadlines add up",
        "G (a -> F[0,N] b); G (b -> F[0,N] c); F (a & G[0,2*N] !c)",
        Verdict::Unsat,
    ),
];
const EXPONENTS: [u32; 4] = [2, 4, 6, 9];
const SAMPLING: Duration = Duration::from_millis(1);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if let [_, flag, family, exponent] = &Vec::from_iter(std::env::args())[..]
        && flag == "--case"
    {
        return measure(family.parse()?, exponent.parse()?);
    }
    println!("| N |{}", EXPONENTS.map(|exponent| format!(" 10^{exponent} |")).concat());
    println!("| --- |{}", " --- |".repeat(EXPONENTS.len()));
    for (family, (name, ..)) in FAMILIES.iter().enumerate() {
        print!("| {name} |");
        for exponent in EXPONENTS {
            let arguments = ["--case", &family.to_string(), &exponent.to_string()];
            let output = Command::new(std::env::current_exe()?).args(arguments).output()?;
            if !output.status.success() {
                return Err(String::from_utf8_lossy(&output.stderr).into());
            }
            print!(" {} |", String::from_utf8(output.stdout)?);
        }
        println!();
    }
    Ok(())
}

fn measure(family: usize, exponent: u32) -> Result<(), Box<dyn std::error::Error>> {
    let (_, text, expected) = FAMILIES[family];
    let run = std::thread::spawn(move || {
        let began = Instant::now();
        let formula = Formula::parse(&format!("const N = {}; {text}", 10u64.pow(exponent)))?;
        formula.sat(&Options::new().threads(1)).map(|answer| (answer.verdict(), began.elapsed()))
    });
    let mut peak = 0;
    while peak == 0 || !run.is_finished() {
        peak = peak.max(memory_stats::memory_stats().ok_or("no memory figures")?.physical_mem);
        std::thread::sleep(SAMPLING);
    }
    let (verdict, took) = run.join().map_err(|_| "the search panicked")??;
    assert_eq!(verdict, expected, "{text}");
    print!("{} ms, {} MiB", took.as_millis(), peak >> 20);
    Ok(())
}
