//! The lengths at which a growing unrolling is solved.

/// 1, 2, 3, 4, 6, 9, …, up to and including `longest`. Solving at every length would cost a long
/// unrolling quadratic time.
pub(super) fn lengths(longest: Option<usize>) -> impl Iterator<Item = usize> {
    let longest = longest.unwrap_or(usize::MAX);
    let after = move |&length: &usize| {
        (length < longest).then(|| (length + (length / 2).max(1)).min(longest))
    };
    std::iter::successors((longest > 0).then_some(1), after)
}
