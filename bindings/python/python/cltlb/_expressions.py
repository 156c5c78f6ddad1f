"""Formulas written with Python's operators.

A part only records its operation. The library's builder gives it a meaning, and checks its sorts,
when the formula is used.
"""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from numbers import Rational
from typing import NoReturn, TypeAlias, overload

from . import _native

Number: TypeAlias = int | Fraction | Decimal
ExprLike: TypeAlias = "Expr | bool"
TermLike: TypeAlias = "Term | Number | str"

_BRACKETS = "`&` and `|` bind tighter than comparisons, so write `(x > 0) & (y > 0)`"


class _Part:
    __slots__ = ("_constants", "_operands", "_operation")

    def __init__(self, operation: str, *operands: _Part, of: tuple[object, ...] = ()) -> None:
        self._operation = operation
        self._operands = operands
        self._constants = of

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a formula has no truth value in Python: use `&`, `|`, `~`, `minimum` and `maximum`, "
            "and write `(0 < x) & (x < 5)` for a chain"
        )


class Expr(_Part):
    """A formula under construction. `~`, `&`, `|`, `^`, `==` and `!=` are Boolean operators."""

    __slots__ = ()
    __hash__ = object.__hash__

    def __invert__(self) -> Expr:
        return Expr("!", self)

    def __and__(self, other: ExprLike) -> Expr:
        return Expr("&", self, _expr(other))

    def __or__(self, other: ExprLike) -> Expr:
        return Expr("|", self, _expr(other))

    def __xor__(self, other: ExprLike) -> Expr:
        return Expr("xor", self, _expr(other))

    def __eq__(self, other: ExprLike) -> Expr:  # type: ignore[override]
        return Expr("<->", self, _expr(other))

    def __ne__(self, other: ExprLike) -> Expr:  # type: ignore[override]
        return self ^ other

    __rand__ = __and__
    __ror__ = __or__
    __rxor__ = __xor__

    def implies(self, other: ExprLike) -> Expr:
        """`other` holds if this does."""
        return Expr("->", self, _expr(other))

    def iff(self, other: ExprLike) -> Expr:
        """Both hold or neither does."""
        return self == other

    def until(self, other: ExprLike) -> Expr:
        """`other` holds now or later, and this holds until then."""
        return Expr("U", self, _expr(other))

    def weak_until(self, other: ExprLike) -> Expr:
        """This holds until `other` does, or for ever."""
        return Expr("W", self, _expr(other))

    def release(self, other: ExprLike) -> Expr:
        """`other` holds up to and including the first instant of this, or for ever."""
        return Expr("R", self, _expr(other))

    def strong_release(self, other: ExprLike) -> Expr:
        """As `release`, and this does hold at some instant."""
        return Expr("M", self, _expr(other))

    def since(self, other: ExprLike) -> Expr:
        """`other` holds now or held earlier, and this has held since."""
        return Expr("S", self, _expr(other))

    def trigger(self, other: ExprLike) -> Expr:
        """`other` has held from the latest instant of this, or from instant 0."""
        return Expr("T", self, _expr(other))

    def __str__(self) -> str:
        return str(build(self))

    def __repr__(self) -> str:
        return f"<Expr {self}>"


class Term(_Part):
    """A linear term under construction. `*`, `/`, `//` and `%` take a number, and `/` is exact."""

    __slots__ = ()
    __hash__ = object.__hash__

    def __eq__(self, other: TermLike) -> Expr:  # type: ignore[override]
        return Expr("=", self, _term(other))

    def __ne__(self, other: TermLike) -> Expr:  # type: ignore[override]
        return Expr("!=", self, _term(other))

    def __lt__(self, other: TermLike) -> Expr:
        return Expr("<", self, _term(other))

    def __le__(self, other: TermLike) -> Expr:
        return Expr("<=", self, _term(other))

    def __gt__(self, other: TermLike) -> Expr:
        return Expr(">", self, _term(other))

    def __ge__(self, other: TermLike) -> Expr:
        return Expr(">=", self, _term(other))

    def __add__(self, other: Term | Number) -> Term:
        return Term("+", self, _term(other))

    def __sub__(self, other: Term | Number) -> Term:
        return Term("-", self, _term(other))

    def __rsub__(self, other: Number) -> Term:
        return _term(other) - self

    def __mul__(self, factor: Number) -> Term:
        return Term("*", self, of=(_number(factor),))

    def __truediv__(self, divisor: Number) -> Term:
        return Term("/", self, of=(_number(divisor),))

    def __floordiv__(self, divisor: int) -> Term:
        return Term("div", self, of=(_modulus(divisor),))

    def __mod__(self, divisor: int) -> Term:
        return Term("mod", self, of=(_modulus(divisor),))

    def __neg__(self) -> Term:
        return self * -1

    def __abs__(self) -> Term:
        return Term("abs", self)

    def __and__(self, other: NoReturn) -> NoReturn:
        raise TypeError(f"a term is no formula: {_BRACKETS}")

    __radd__ = __add__
    __rmul__ = __mul__
    __rand__ = __or__ = __ror__ = __and__

    def is_in(self, values: Iterable[TermLike]) -> Expr:
        """The term equals one of `values`."""
        return any_of(self == value for value in values)


def _number(value: object) -> Fraction:
    if isinstance(value, Rational | Decimal):
        return Fraction(value)
    if isinstance(value, float):
        raise TypeError(f"a float is not exact: write Fraction('{value}')")
    if isinstance(value, Term):
        raise TypeError("terms are linear: multiply and divide by numbers only")
    if isinstance(value, Expr):
        raise TypeError(f"a formula is no term: {_BRACKETS}")
    raise TypeError(f"expected an int or a Fraction, not {type(value).__name__}")


def _modulus(value: int) -> Fraction:
    if _number(value) < 0:
        raise ValueError("Python and the logic round differently for a negative divisor")
    return _number(value)


def _term(value: object) -> Term:
    if isinstance(value, Term):
        return value
    return (
        Term("value", of=(value,))
        if isinstance(value, str)
        else Term("number", of=(_number(value),))
    )


def _expr(value: object) -> Expr:
    if isinstance(value, Expr):
        return value
    if isinstance(value, bool):
        return Expr("truth", of=(value,))
    raise TypeError(f"expected a formula, not {type(value).__name__}: {_BRACKETS}")


def build(root: ExprLike) -> _native.Formula:
    """Lists the parts of `root` once each, operands first, and without recursion."""
    steps: list[tuple[str, list[int], tuple[object, ...]]] = []
    places: dict[int, int] = {}
    pending: list[_Part] = [_expr(root)]
    while pending:
        part = pending[-1]
        if unlisted := [operand for operand in part._operands if id(operand) not in places]:
            pending += reversed(unlisted)
        elif id(pending.pop()) not in places:
            places[id(part)] = len(steps)
            operands = [places[id(operand)] for operand in part._operands]
            steps.append((part._operation, operands, part._constants))
    return _native.build(steps)


def Bool(name: str) -> Expr:
    """The proposition of this name."""
    return Expr("bool", of=(name,))


def Int(name: str, within: tuple[Number, Number] | None = None) -> Term:
    """The integer variable of this name. `within` bounds it at every instant, ends included."""
    return _variable("int", name, within)


def Real(name: str, within: tuple[Number, Number] | None = None) -> Term:
    """The real variable of this name. `within` bounds it at every instant, ends included."""
    return _variable("real", name, within)


def _variable(sort: str, name: str, within: tuple[Number, Number] | None) -> Term:
    if within is None:
        return Term(sort, of=(name,))
    if not isinstance(within, tuple) or len(within) != 2:
        raise TypeError("within is a pair (least, greatest)")
    return Term(f"{sort} in", of=(name, *map(_number, within)))


def Enum(name: str, values: Iterable[str]) -> Term:
    """The variable of this name that has one of `values`. It compares with them as strings."""
    if isinstance(values, str):
        raise TypeError("values is a list of names, not one string")
    return Term("enum", of=(name, list(values)))


@overload
def X(part: Term) -> Term: ...
@overload
def X(part: ExprLike) -> Expr: ...
def X(part: Term | ExprLike) -> Term | Expr:
    """A term's value at the next instant; or there is a next instant, and a formula holds there."""
    return Term("X", part) if isinstance(part, Term) else Expr("X", _expr(part))


@overload
def Y(part: Term) -> Term: ...
@overload
def Y(part: ExprLike) -> Expr: ...
def Y(part: Term | ExprLike) -> Term | Expr:
    """A term's value one instant earlier; or there was such an instant, and a formula held then."""
    return Term("Y", part) if isinstance(part, Term) else Expr("Y", _expr(part))


def wX(formula: ExprLike) -> Expr:
    """It holds at the next instant, if there is one."""
    return Expr("wX", _expr(formula))


def Z(formula: ExprLike) -> Expr:
    """It held at the previous instant, if there was one."""
    return Expr("Z", _expr(formula))


def F(formula: ExprLike) -> Expr:
    """It holds now or later."""
    return Expr("F", _expr(formula))


def G(formula: ExprLike) -> Expr:
    """It holds from now on."""
    return Expr("G", _expr(formula))


def O(formula: ExprLike) -> Expr:  # noqa: E743
    """It holds now or held earlier."""
    return Expr("O", _expr(formula))


def H(formula: ExprLike) -> Expr:
    """It has held from instant 0 up to now."""
    return Expr("H", _expr(formula))


def all_of(formulas: Iterable[ExprLike]) -> Expr:
    """The conjunction; true if there are none."""
    return reduce(Expr.__and__, [_expr(formula) for formula in formulas] or [_expr(True)])


def any_of(formulas: Iterable[ExprLike]) -> Expr:
    """The disjunction; false if there are none."""
    return reduce(Expr.__or__, [_expr(formula) for formula in formulas] or [_expr(False)])


def count(formulas: Iterable[ExprLike]) -> Term:
    """How many of them hold."""
    return sum((choose(formula, 1, 0) for formula in formulas), _term(0))


@overload
def choose(condition: ExprLike, one: ExprLike, other: ExprLike) -> Expr: ...  # type: ignore[overload-overlap]
@overload
def choose(condition: ExprLike, one: TermLike, other: TermLike) -> Term: ...
def choose(condition: ExprLike, one: object, other: object) -> Expr | Term:
    """`if condition then one else other`, for two formulas or for two terms."""
    if isinstance(one, Expr | bool):
        return Expr("if", _expr(condition), _expr(one), _expr(other))
    return Term("if", _expr(condition), _term(one), _term(other))


def minimum(first: Term | Number, *others: Term | Number) -> Term:
    """The least of the terms."""
    return reduce(lambda least, term: Term("min", least, _term(term)), others, _term(first))


def maximum(first: Term | Number, *others: Term | Number) -> Term:
    """The greatest of the terms."""
    return reduce(lambda most, term: Term("max", most, _term(term)), others, _term(first))
