//! The `cltlb` command.

fn main() {}
