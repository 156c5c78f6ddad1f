"""One function for each command. The package's own docstring lists the keywords they share."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _native
from ._call import Call, FormulaLike, ModelLike, Question, Source, needed_bound
from ._errors import Error, warn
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
from ._types import Asking, Common, Domain, Encoding, Proving, Syntax

if TYPE_CHECKING:
    from typing_extensions import Unpack


def parse(source: FormulaLike, *, syntax: Syntax | None = None, domain: Domain = "int") -> Formula:
    """Reads a formula once, for many questions."""
    return Call(syntax=syntax, domain=domain).formula(source, None)


def parse_model(
    source: ModelLike, *, syntax: Syntax | None = None, domain: Domain = "int"
) -> Model:
    """Reads a model once, for many questions."""
    return Call(syntax=syntax, domain=domain).model(source)


def sat(source: Source, property: FormulaLike | None = None, **options: Unpack[Proving]) -> Answer:
    """Does some trace satisfy the formula? SAT with a witness, UNSAT or UNKNOWN.

    Without `k` or `timeout`, a formula with arithmetic may run until Ctrl-C.
    """
    return _native.sat(*Question(**options).about(source, property))


def valid(source: FormulaLike, **options: Unpack[Proving]) -> Answer:
    """Does every trace satisfy the formula? VALID, INVALID with a counterexample, or UNKNOWN."""
    return _native.valid(*Question(**options).about(source, None))


def core(source: Source, property: FormulaLike | None = None, **options: Unpack[Asking]) -> Answer:
    """As `sat`, but UNSAT comes with a minimal set of statements that conflict, in `core`."""
    return _native.core(*Question(**options).about(source, property))


@overload
def check(
    model: ModelLike, property: FormulaLike, *, exists: bool = False, **options: Unpack[Proving]
) -> Answer: ...
@overload
def check(
    model: ModelLike, *, spec: str, exists: bool = False, **options: Unpack[Proving]
) -> Answer: ...
@overload
def check(model: ModelLike, **options: Unpack[Proving]) -> dict[str, Answer]: ...
def check(
    model: ModelLike,
    property: FormulaLike | None = None,
    *,
    spec: str | None = None,
    exists: bool = False,
    **options: Unpack[Proving],
) -> Answer | dict[str, Answer]:
    """Does every run, or with `exists` some run, have the property? HOLDS, FAILS or UNKNOWN.

    `spec` names one of the model's own properties. With neither, all of those are checked within
    the one timeout, and the answers come in a dict by name.
    """
    if property is not None and spec is not None:
        raise ValueError("give a property or a spec, not both")
    question = Question(**options)
    read = question.model(model)
    if property is not None:
        checked = question.paired(read, property)
    elif spec is not None:
        checked = read._spec(spec)
    elif exists:
        raise ValueError("exists needs a property or a spec")
    else:
        return _check_all(read, question)
    return _warned(_native.check(checked, exists, question.options()))


def _check_all(model: Model, question: Question) -> dict[str, Answer]:
    warn(f"{name} is skipped: only LTL and invariants are checked" for name in model.skipped)
    if not model.specs:
        raise Error("the model states no property that can be checked, so give one")
    answers = _native.check_all(model, question.options())
    warn(dict.fromkeys(warning for answer in answers for warning in answer.warnings))
    return dict(zip(model.specs, answers, strict=True))


def _warned(answer: Answer) -> Answer:
    warn(answer.warnings)
    return answer


def audit(
    source: Source,
    property: FormulaLike | None = None,
    *,
    max_conflicts: int | None = None,
    examples: bool = False,
    **options: Unpack[Asking],
) -> Audit:
    """Looks for conflicts, redundancy and vacuity. CLEAN, FLAWED with `findings`, or UNKNOWN.

    In a model it looks for dead ends, states that cannot be reached and vacuous properties.
    """
    question = Question(**options)
    subject = question.subject(source, property)
    return _native.audit(subject, max_conflicts, examples, question.options())


def reach(
    model: ModelLike,
    target: FormulaLike,
    *,
    k: int | None = None,
    prove: bool = False,
    certify: bool = False,
    **options: Unpack[Common],
) -> Answer:
    """Can the model get to the target, within `k` transitions if given?

    REACHABLE with a shortest path, UNREACHABLE or UNKNOWN.
    """
    call = Call(**options)
    limits = call.limits.proving(prove, certify)
    return _warned(_native.reach(call.paired(model, target), k, limits))


def eval(
    source: Source,
    property: FormulaLike | None = None,
    *,
    trace: Witness | Mapping[str, Any] | str | os.PathLike[str],
    **options: Unpack[Common],
) -> Answer:
    """Does the trace satisfy the formula? TRUE or FALSE, or UNKNOWN at a limit.

    `trace` is a witness, or the JSON of one or of its answer: as a dict, as text or in a file.
    With a model alone, it is judged against the model's own property that it was found for, if any.
    """
    call = Call(**options)
    subject = call.subject(source, property)
    if isinstance(trace, os.PathLike):
        trace = Witness.from_json(Path(trace).read_bytes())
    elif not isinstance(trace, Witness):
        trace = Witness.from_json(json.dumps(dict(trace)) if isinstance(trace, Mapping) else trace)
    return _native.evaluate(subject, trace, call.limits)


def verify(
    source: Source,
    property: FormulaLike | None = None,
    *,
    proof: str | os.PathLike[str],
    spec: str | None = None,
    solver: str | None = None,
    **options: Unpack[Common],
) -> Verification:
    """Does the proof, as text or in a file, show its claim? VERIFIED, REJECTED or UNKNOWN.

    `solver` is a command such as "z3", to check each step in place of cltlb's own core.
    """
    if property is not None and spec is not None:
        raise ValueError("give a property or a spec, not both")
    call = Call(**options)
    subject = call.subject(source, property) if spec is None else call.model(source)._spec(spec)
    text = proof.encode() if isinstance(proof, str) else Path(proof).read_bytes()
    return _native.verify(subject, text, solver, call.limits)


def explain(
    source: Source,
    property: FormulaLike | None = None,
    *,
    k: int | None = None,
    exists: bool = False,
    **options: Unpack[Common],
) -> Explanation:
    """Answers as `sat` does, or with a model as `check` does, and says why.

    With `k` it walks through the construction. Without, it gives a witness or a proof's reasons.
    """
    call = Call(**options)
    subject = call.subject(source, property)
    if isinstance(subject, Formula):
        if exists:
            raise ValueError("exists needs a model")
        return _native.explain(subject, k, call.limits)
    if isinstance(subject, Model):
        subject, exists = call.paired(subject, "true"), True
    return _native.explain_runs(subject, exists, k, call.limits)


def automaton(
    source: Source,
    property: FormulaLike | None = None,
    *,
    buchi: bool = False,
    letters: bool = False,
    max_states: int | None = None,
    **options: Unpack[Common],
) -> Automaton:
    """The formula's automaton. `buchi` degeneralises it, and `letters` spells its edges out."""
    call = Call(**options)
    formula = call.formula(source, property)
    return _native.automaton(formula, buchi, letters, max_states, call.limits)


def separate(
    source: FormulaLike,
    *,
    form: Literal["future", "global", "linear"] = "future",
    max_size: int | None = None,
    **options: Unpack[Common],
) -> Separation:
    """Rewrites the past operators away.

    "future" is equivalent at instant 0. "global" keeps past and future apart and is equivalent at
    every instant. "linear" is the solver's own form, with fresh propositions.
    """
    call = Call(**options)
    return _native.separate(call.formula(source, None), form, max_size, call.limits)


def smt(
    source: Source,
    property: FormulaLike | None = None,
    *,
    k: int | None = None,
    encoding: Encoding = "uf",
    syntax: Syntax | None = None,
    domain: Domain = "int",
) -> str:
    """The bounded question at `k`, as an SMT-LIB 2 script."""
    call = Call(syntax=syntax, domain=domain)
    formula = call.formula(source, property)
    return _native.smt(formula, needed_bound(k, formula.bound), encoding, call.limits)


def crosscheck(
    source: Source,
    property: FormulaLike | None = None,
    *,
    solver: str | Iterable[str],
    k: int | tuple[int, int] | None = None,
    encoding: Encoding = "uf",
    solver_timeout: float = 300,
    **options: Unpack[Common],
) -> Crosscheck:
    """Do SMT solvers answer the bounded question alike? AGREE, DISAGREE or UNKNOWN.

    `solver` is a command such as "z3", or several. `k` is a bound, or the first and the last.
    """
    call = Call(**options)
    formula = call.formula(source, property)
    bounds = k if isinstance(k, tuple) else (needed_bound(k, formula.bound),) * 2
    solvers = [solver] if isinstance(solver, str) else list(solver)
    patience = timedelta(seconds=solver_timeout)
    return _native.crosscheck(formula, bounds, encoding, solvers, patience, call.limits)
