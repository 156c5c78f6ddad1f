"""A formula built with operators is the one that its text is."""

from decimal import Decimal
from fractions import Fraction

import cltlb
import pytest
from cltlb import Bool, Enum, Expr, F, G, H, Int, O, Real, X, Y, Z, choose, wX

p, q, r = Bool("p"), Bool("q"), Bool("r")
x, y = Int("x"), Int("y")
mode = Enum("mode", ["on", "off"])

PAIRS = [
    (~p & q | (r ^ p), "(!p & q) | (r xor p)"),
    (p.implies(q).iff(r), "(p -> q) <-> r"),
    ((p == q) != r, "(p <-> q) xor r"),
    ((True & p) | False, "(p & true) | false"),
    (X(wX(F(G(p)))) & Y(Z(O(H(q)))), "X wX F G p & Y Z O H q"),
    (p.until(q) & p.weak_until(r) & q.release(r), "p U q & p W r & q R r"),
    (p.strong_release(q) & p.since(r) & q.trigger(r), "p M q & p S r & q T r"),
    (cltlb.all_of([p, q, r]) | cltlb.any_of([q, r]), "(p & q & r) | (q | r)"),
    (cltlb.all_of([]).until(cltlb.any_of([])), "true U false"),
    (
        (x < 1) & (x <= y) & (y > 2) & (x >= 3) & (x != 4),
        "x < 1 & x <= y & y > 2 & x >= 3 & x != 4",
    ),
    (X(X(x)) == 1 + 2 * Y(x) - y / 3, "X X x = 1 + 2 * Y x - y / 3"),
    (5 - x > -y * Fraction(1, 2) + Decimal("0.25"), "5 - x > -y / 2 + 0.25"),
    (x // 3 == y % 4, "x div 3 = y mod 4"),
    (x.is_in([1, 3]), "x in {1, 3}"),
    (choose(p, x, 1) == y, "(if p then x else 1) = y"),
    (cltlb.count([p, q]) == x, "count(p, q) = x"),
    (mode != "on", "enum {on, off} mode; mode != on"),
]


@pytest.mark.filterwarnings("ignore::cltlb.Note")
@pytest.mark.parametrize(("built", "text"), PAIRS, ids=[text for _, text in PAIRS])
def test_operators_spell_the_same_formula(built: Expr, text: str) -> None:
    assert str(built) == str(cltlb.parse(text))


def test_compound_terms_have_their_values() -> None:
    terms = {
        "a": abs(x),
        "b": cltlb.minimum(x, y, 0),
        "c": cltlb.maximum(0, x, y),
        "d": x // 2,
        "e": x % 2,
    }
    named = cltlb.all_of(Int(name) == term for name, term in terms.items())
    chosen = (choose(p, "off", "on") == mode) & choose(p, q, r) & p & ~r
    witness = cltlb.sat(named & (x == -7) & (y == 4) & chosen).witness
    assert witness is not None
    values = [witness.value(name, 0) for name in [*terms, "mode", "q"]]
    assert values == [7, -7, 4, -4, 1, "off", True]


def test_ranges_hold_at_every_instant() -> None:
    n, t = Int("n", (0, 3)), Real("t", (0, Fraction(1, 2)))
    assert cltlb.valid(G((n <= 3) & (t >= 0) & (2 * t <= 1))).verdict == "VALID"
    assert cltlb.sat((n == 3) & (t > 0) & (Real("u") == t)).verdict == "SAT"


def test_depth_and_sharing_cost_nothing() -> None:
    deep = shared = p
    for _ in range(20_000):
        deep = ~deep
    for _ in range(100):
        shared = shared & (shared | q)
    assert cltlb.sat(deep & shared & ~p).verdict == "UNSAT"


@pytest.mark.parametrize(
    ("mistake", "error", "advice"),
    [
        ("p and q", TypeError, "no truth value"),
        ("0 < x < 5", TypeError, "for a chain"),
        ("max(x, y)", TypeError, "maximum"),
        ("x > 0 & y > 0", TypeError, "bind tighter"),
        ("p & x > 0", TypeError, "bind tighter"),
        ("x > 0 & p", TypeError, "bind tighter"),
        ("x * y", TypeError, "linear"),
        ("x < 0.1", TypeError, r"Fraction\('0.1'\)"),
        ("x // -2", ValueError, "negative divisor"),
        ("Int('n', range(2))", TypeError, "a pair"),
        ("Enum('m', 'on off')", TypeError, "list of names"),
        ("cltlb.sat(x / 0 > 1)", cltlb.Error, "divided by zero"),
        ("cltlb.sat(Bool('x') & (x > 0))", cltlb.Error, "two different sorts"),
        ("cltlb.sat(mode == 'of')", cltlb.Error, "no enumeration has"),
    ],
)
def test_mistakes_are_named(mistake: str, error: type[Exception], advice: str) -> None:
    with pytest.raises(error, match=advice):
        eval(mistake)
