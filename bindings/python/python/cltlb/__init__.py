"""Decides linear temporal logic with past operators and integer or real constraints.

>>> import cltlb
>>> answer = cltlb.sat("x = 0 & G (X x = x + 2)", timeout=10)
>>> answer.verdict
'SAT'
>>> answer.witness.value("x", 10)
20

A formula or model is text, a `pathlib.Path`, or the result of `parse` or `parse_model`. A formula
can also be built from `Bool`, `Int`, `Real` and `Enum`. A model stands for its runs.

The commands take these keywords:

    timeout   seconds after which the verdict is UNKNOWN
    memory    the same for the resident memory of the whole process, in MiB
    threads   how many searches run at once; with 1, every run gives the same witness
    search    the name of one search, to run alone in place of the race
    cancel    a `threading.Event` that ends the run when it is set
    syntax    the notation of text; by default its extension or its content tells
    domain    "int" or "real", the sort of undeclared variables

`sat`, `valid`, `core`, `check` and `audit` ask about infinite traces, unless they are given:

    k                 the partial question; `tail="free"` asks nothing of constraints after k
    k, bounded=True   the bounded question
    finite=True       finite traces
    infinite=True     infinite traces, even for a file that has a bound of its own

With `prove=True`, a verdict of `sat`, `valid`, `check` or `reach` that has no witness has a
`proof`, for `verify`. With `certify=True` the proof has been verified too.
"""

from ._commands import (
    audit,
    automaton,
    check,
    core,
    crosscheck,
    eval,
    explain,
    parse,
    parse_model,
    reach,
    sat,
    separate,
    smt,
    valid,
    verify,
)
from ._errors import Error, Note, ParseError, Stopped
from ._expressions import (
    Bool,
    Enum,
    Expr,
    F,
    G,
    H,
    Int,
    O,
    Real,
    Term,
    X,
    Y,
    Z,
    all_of,
    any_of,
    choose,
    count,
    maximum,
    minimum,
    wX,
)
from ._native import VERSION as __version__
from ._native import (
    Answer,
    Audit,
    Automaton,
    Crosscheck,
    Explanation,
    Formula,
    Model,
    Separation,
    Verification,
    Witness,
)
from ._types import Verdict

__all__ = [
    "Answer",
    "Audit",
    "Automaton",
    "Bool",
    "Crosscheck",
    "Enum",
    "Error",
    "Explanation",
    "Expr",
    "F",
    "Formula",
    "G",
    "H",
    "Int",
    "Model",
    "Note",
    "O",
    "ParseError",
    "Real",
    "Separation",
    "Stopped",
    "Term",
    "Verdict",
    "Verification",
    "Witness",
    "X",
    "Y",
    "Z",
    "__version__",
    "all_of",
    "any_of",
    "audit",
    "automaton",
    "check",
    "choose",
    "core",
    "count",
    "crosscheck",
    "eval",
    "explain",
    "maximum",
    "minimum",
    "parse",
    "parse_model",
    "reach",
    "sat",
    "separate",
    "smt",
    "valid",
    "verify",
    "wX",
]
