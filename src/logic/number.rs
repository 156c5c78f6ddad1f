//! Exact rationals: machine integers while they fit, `dashu` beyond.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// An exact rational number of any size.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

/// In lowest terms with a positive denominator, and `Small` whenever it fits, so that equal
/// numbers have equal representations.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, i64),
    Big(Box<RBig>),
}

impl Number {
    pub(crate) const ZERO: Number = Number(Repr::Small(0, 1));
    pub(crate) const ONE: Number = Number(Repr::Small(1, 1));

    /// Reads `-12`, `0.25` or `7/3`. Anything else, a zero denominator included, gives `None`.
    pub fn parse(text: &str) -> Option<Number> {
        let digits = |part: &str| -> Option<UBig> {
            let plain = !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
            plain.then(|| part.parse().ok())?
        };
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let (numerator, denominator) = if let Some((above, below)) = unsigned.split_once('/') {
            (digits(above)?, digits(below).filter(|n| !n.is_zero())?)
        } else if let Some((whole, fraction)) = unsigned.split_once('.') {
            let scale = UBig::from(10u8).pow(fraction.len());
            (digits(whole)? * &scale + digits(fraction)?, scale)
        } else {
            (digits(unsigned)?, UBig::ONE)
        };
        let value = Number::from_big(RBig::from_parts(numerator.into(), denominator));
        Some(if text.starts_with('-') { -value } else { value })
    }

    /// Whether the number is whole.
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, denominator) => *denominator == 1,
            Repr::Big(value) => value.denominator().is_one(),
        }
    }

    /// The number as a machine integer, if it is whole and fits.
    pub fn to_i128(&self) -> Option<i128> {
        match &self.0 {
            Repr::Small(numerator, 1) => Some(i128::from(*numerator)),
            Repr::Big(value) if self.is_integer() => value.numerator().try_into().ok(),
            _ => None,
        }
    }

    /// The nearest float: for drawing and for guesses, never for a verdict.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(numerator, denominator) => *numerator as f64 / *denominator as f64,
            Repr::Big(value) => value.to_f64().value(),
        }
    }

    /// The numerator in lowest terms, which carries the sign.
    pub fn numerator(&self) -> Number {
        match &self.0 {
            Repr::Small(numerator, _) => Number::from(*numerator),
            Repr::Big(value) => Number::from_big(value.numerator().clone().into()),
        }
    }

    /// The denominator in lowest terms, which is positive.
    pub fn denominator(&self) -> Number {
        match &self.0 {
            Repr::Small(_, denominator) => Number::from(*denominator),
            Repr::Big(value) => Number::from_big(value.denominator().clone().into()),
        }
    }

    pub(crate) fn to_usize(&self) -> Option<usize> {
        self.to_i128()?.try_into().ok()
    }

    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    /// How the number compares with zero.
    pub(crate) fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(numerator, _) => numerator.cmp(&0),
            Repr::Big(value) => value.numerator().cmp(&IBig::ZERO),
        }
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    pub(crate) fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    pub(crate) fn abs(&self) -> Number {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub(crate) fn floor(&self) -> Number {
        match &self.0 {
            Repr::Small(numerator, denominator) => Number::from(numerator.div_euclid(*denominator)),
            Repr::Big(value) => Number::from_big(value.floor().into()),
        }
    }

    pub(crate) fn ceil(&self) -> Number {
        -(-self).floor()
    }

    /// The largest rational of which both are whole multiples; zero for two zeros.
    pub(crate) fn gcd(&self, other: &Number) -> Number {
        if self.is_zero() || other.is_zero() {
            return (self + other).abs();
        }
        if let (Repr::Small(a, 1), Repr::Small(b, 1)) = (&self.0, &other.0) {
            return Number::from_i128(binary_gcd(a.unsigned_abs(), b.unsigned_abs()).into());
        }
        let (a, b) = (self.to_big(), other.to_big());
        let common = (a.numerator() * b.denominator()).gcd(b.numerator() * a.denominator());
        Number::from_big(RBig::from_parts(common.into(), a.denominator() * b.denominator()))
    }

    /// Roughly the machine words the number fills: a measure of what arithmetic on it costs.
    pub(crate) fn words(&self) -> usize {
        match &self.0 {
            Repr::Small(..) => 1,
            Repr::Big(value) => {
                2 + (value.numerator().unsigned_abs().bit_len() + value.denominator().bit_len())
                    / 64
            }
        }
    }

    pub(crate) fn from_i128(value: i128) -> Number {
        match i64::try_from(value) {
            Ok(small) => Number::from(small),
            Err(_) => Number(Repr::Big(Box::new(RBig::from(value)))),
        }
    }

    /// `numerator / denominator` for a positive denominator.
    fn reduced(numerator: i128, denominator: i128) -> Number {
        if denominator == 1 || numerator == 0 {
            return Number::from_i128(numerator);
        }
        if let (Ok(above), Ok(below)) = (i64::try_from(numerator), i64::try_from(denominator)) {
            return Number(match binary_gcd(above.unsigned_abs(), below.unsigned_abs()) as i64 {
                1 => Repr::Small(above, below),
                common => Repr::Small(above / common, below / common),
            });
        }
        Number::from_big(RBig::from_parts(numerator.into(), denominator.unsigned_abs().into()))
    }

    /// `a/b + c/d`. Adding a whole number leaves a fraction in lowest terms.
    fn sum_of([a, b, c, d]: [i128; 4]) -> Number {
        if b == d {
            return Number::reduced(a + c, b);
        }
        match (i64::try_from(a * d + c * b), i64::try_from(b * d)) {
            (Ok(above), Ok(below)) if b == 1 || d == 1 => Number(Repr::Small(above, below)),
            _ => Number::reduced(a * d + c * b, b * d),
        }
    }

    /// `a/b * c/d`. Most factors in a simplex are 1 or -1, which cancel nothing.
    fn product_of([a, b, c, d]: [i128; 4]) -> Number {
        let has_unit = (a.abs(), b) == (1, 1) || (c.abs(), d) == (1, 1);
        match (i64::try_from(a * c), i64::try_from(b * d)) {
            (Ok(above), Ok(below)) if has_unit => Number(Repr::Small(above, below)),
            _ => Number::reduced(a * c, b * d),
        }
    }

    fn from_big(value: RBig) -> Number {
        match (value.numerator().try_into(), value.denominator().try_into()) {
            (Ok(numerator), Ok(denominator)) => Number(Repr::Small(numerator, denominator)),
            _ => Number(Repr::Big(Box::new(value))),
        }
    }

    fn to_big(&self) -> std::borrow::Cow<'_, RBig> {
        match &self.0 {
            Repr::Small(numerator, denominator) => std::borrow::Cow::Owned(RBig::from_parts(
                (*numerator).into(),
                denominator.unsigned_abs().into(),
            )),
            Repr::Big(value) => std::borrow::Cow::Borrowed(value),
        }
    }

    /// Both fractions widened, so that no sum of two of their products overflows.
    #[inline]
    fn widened(&self, other: &Number) -> Option<[i128; 4]> {
        match (&self.0, &other.0) {
            (Repr::Small(a, b), Repr::Small(c, d)) => {
                Some([(*a).into(), (*b).into(), (*c).into(), (*d).into()])
            }
            _ => None,
        }
    }
}

impl Default for Number {
    fn default() -> Number {
        Number::ZERO
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Number {
        Number(Repr::Small(value, 1))
    }
}

macro_rules! arithmetic {
    ($name:ident, $method:ident, $whole:expr, |$a:ident, $b:ident, $c:ident, $d:ident| $small:expr) => {
        impl $name<&Number> for &Number {
            type Output = Number;
            #[inline]
            fn $method(self, other: &Number) -> Number {
                #[inline(never)]
                fn in_general(one: &Number, other: &Number) -> Number {
                    match one.widened(other) {
                        Some([$a, $b, $c, $d]) => $small,
                        None => Number::from_big((&*one.to_big()).$method(&*other.to_big())),
                    }
                }
                if let (Repr::Small(one, 1), Repr::Small(other, 1)) = (&self.0, &other.0)
                    && let Some(whole) = $whole(*one, *other)
                {
                    return Number::from(whole);
                }
                in_general(self, other)
            }
        }
        impl $name<&Number> for Number {
            type Output = Number;
            fn $method(self, other: &Number) -> Number {
                (&self).$method(other)
            }
        }
        impl $name<Number> for &Number {
            type Output = Number;
            fn $method(self, other: Number) -> Number {
                self.$method(&other)
            }
        }
        impl $name<Number> for Number {
            type Output = Number;
            fn $method(self, other: Number) -> Number {
                (&self).$method(&other)
            }
        }
    };
}

/// Stein's algorithm, after one division that brings both to the smaller one's size.
fn binary_gcd(one: u64, other: u64) -> u64 {
    let (small, large) = (one.min(other), one.max(other));
    let Some(rest) = large.checked_rem(small).filter(|&rest| rest > 0) else {
        return if small == 0 { large } else { small };
    };
    let twos = (small | rest).trailing_zeros();
    let (mut one, mut other) = (small >> small.trailing_zeros(), rest >> rest.trailing_zeros());
    while one != other {
        let gap = one.abs_diff(other);
        (one, other) = (one.min(other), gap >> gap.trailing_zeros());
    }
    one << twos
}

fn by_unit(dividend: i64, divisor: i64) -> Option<i64> {
    dividend.checked_mul(divisor).filter(|_| divisor.unsigned_abs() == 1)
}

arithmetic!(Add, add, i64::checked_add, |a, b, c, d| Number::sum_of([a, b, c, d]));
arithmetic!(Sub, sub, i64::checked_sub, |a, b, c, d| Number::sum_of([a, b, -c, d]));
arithmetic!(Mul, mul, i64::checked_mul, |a, b, c, d| Number::product_of([a, b, c, d]));
arithmetic!(Div, div, by_unit, |a, b, c, d| {
    assert!(c != 0, "division by zero");
    Number::product_of([a, b, d * c.signum(), c.abs()])
});

impl AddAssign<&Number> for Number {
    fn add_assign(&mut self, other: &Number) {
        *self = &*self + other;
    }
}

impl SubAssign<&Number> for Number {
    fn sub_assign(&mut self, other: &Number) {
        *self = &*self - other;
    }
}

impl Neg for &Number {
    type Output = Number;
    fn neg(self) -> Number {
        match self.0 {
            Repr::Small(above, below) if above != i64::MIN => Number(Repr::Small(-above, below)),
            _ => Number::from_big(-self.to_big().into_owned()),
        }
    }
}

impl Neg for Number {
    type Output = Number;
    fn neg(self) -> Number {
        -&self
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Number) -> Ordering {
        if let (Repr::Small(one, 1), Repr::Small(other, 1)) = (&self.0, &other.0) {
            return one.cmp(other);
        }
        match self.widened(other) {
            Some([a, b, c, d]) => (a * d).cmp(&(c * b)),
            None => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Writes `-12` or `7/3`.
impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(numerator, 1) => write!(out, "{numerator}"),
            Repr::Small(numerator, denominator) => write!(out, "{numerator}/{denominator}"),
            Repr::Big(value) => write!(out, "{value}"),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn machine_arithmetic_agrees_with_big_arithmetic_at_the_edges() {
        let edges = [i64::MIN, i64::MIN + 1, -6, -1, 0, 1, 4, i64::MAX - 1, i64::MAX];
        let numbers: Vec<Number> = edges
            .iter()
            .flat_map(|&n| [1, 3, 8, 12, i64::MAX].map(|d| Number::from(n) / Number::from(d)))
            .collect();
        for a in &numbers {
            assert_eq!(-(-a), *a);
            assert!(a.floor() <= *a && *a < a.floor() + Number::ONE);
            for b in &numbers {
                let (x, y) = (a.to_big().into_owned(), b.to_big().into_owned());
                assert_eq!(a + b, Number::from_big(&x + &y));
                assert_eq!(a - b, Number::from_big(&x - &y));
                assert_eq!(a * b, Number::from_big(&x * &y));
                assert_eq!(a.cmp(b), x.cmp(&y));
                if !b.is_zero() {
                    assert_eq!(a / b, Number::from_big(&x / &y));
                    assert!((a / a.gcd(b)).is_integer() && (b / a.gcd(b)).is_integer());
                }
            }
        }
    }

    #[test]
    fn parses_exactly_and_refuses_the_rest() {
        let shown = |text| Number::parse(text).map(|n| n.to_string());
        assert_eq!(shown("-0.250").as_deref(), Some("-1/4"));
        assert_eq!(shown("6/4").as_deref(), Some("3/2"));
        assert_eq!(shown("99999999999999999999").as_deref(), Some("99999999999999999999"));
        for bad in ["", "-", "1/0", "1.", "1e3", "+1", "1_0", "1/-2"] {
            assert_eq!(shown(bad), None, "{bad}");
        }
    }
}
