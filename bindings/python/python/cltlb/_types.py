"""The shapes of keyword arguments and of plain results."""

from threading import Event
from typing import Any, Literal, TypedDict

Verdict = Literal[
    "SAT", "UNSAT", "VALID", "INVALID", "REACHABLE", "UNREACHABLE", "HOLDS", "FAILS",
    "TRUE", "FALSE", "AGREE", "DISAGREE", "CLEAN", "FLAWED", "VERIFIED", "REJECTED", "UNKNOWN",
]  # fmt: skip
Syntax = Literal["native", "black", "zot", "kripke", "smv", "vmt"]
Domain = Literal["int", "real"]
Tail = Literal["consistent", "free"]
Encoding = Literal["uf", "unrolled"]


class Common(TypedDict, total=False):
    """The keywords that every command takes."""

    syntax: Syntax | None
    domain: Domain
    timeout: float | None
    memory: int | None
    threads: int | None
    search: str | None
    cancel: Event | None


class Asking(Common, total=False):
    """Those, and the keywords that choose a question."""

    k: int | None
    tail: Tail | None
    bounded: bool
    finite: bool
    infinite: bool


class Proving(Asking, total=False):
    """Those, and the keywords that ask for a proof."""

    prove: bool
    certify: bool


class Part(TypedDict):
    """A named statement, or a top-level conjunct of an unnamed one."""

    name: str | None
    line: int | None
    formula: str


class _WithPath(TypedDict, total=False):
    witness: dict[str, Any]


class Finding(_WithPath):
    """One thing that an audit found, or could not rule out."""

    kind: str
    message: str
    subjects: list[Part]
    about: str | None
    causes: list[Part]
    minimal: bool


class SeparationStep(TypedDict):
    """One use of a rule on a subformula."""

    rule: str
    before: str
    after: str
