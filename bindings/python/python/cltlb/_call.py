"""The arguments that the commands share, as the native module takes them."""

from __future__ import annotations

import os
import re
from pathlib import Path
from threading import Event
from typing import Any, TypeAlias, TypeVar

from . import _native
from ._errors import Error, warn
from ._expressions import Expr, build
from ._native import Formula, Model, Property
from ._types import Domain, Syntax, Tail

Text: TypeAlias = "str | bytes | os.PathLike[str]"
FormulaLike: TypeAlias = "Text | Formula | Expr"
ModelLike: TypeAlias = "Text | Model"
Source: TypeAlias = "FormulaLike | Model"

_Read = TypeVar("_Read", Formula, Model, Property)

# A name may have dots, so this would be read as one proposition, and be satisfiable.
_FILE_NAME = re.compile(r"\S+\.(cltl|ltl|pltl|ltlfmt|lisp|zot|kripke|smv|vmt|txt)", re.IGNORECASE)


def _noted(read: _Read) -> _Read:
    warn(read.notes)
    return read


class Call:
    def __init__(
        self,
        *,
        syntax: Syntax | None = None,
        domain: Domain = "int",
        timeout: float | None = None,
        memory: int | None = None,
        threads: int | None = None,
        search: str | None = None,
        cancel: Event | None = None,
    ) -> None:
        self.syntax = syntax
        self.domain = domain
        self.limits = _native.Options(timeout, memory, threads, search, cancel)

    def parser(self, text: object) -> _native.Parser:
        path = None
        if isinstance(text, os.PathLike):
            path = Path(text)
            text = path.read_bytes()
        elif isinstance(text, str):
            if _FILE_NAME.fullmatch(text):
                raise Error(f"a string is the text itself; for a file, pass Path({text!r})")
            text = text.encode()
        if not isinstance(text, bytes):
            raise TypeError(f"expected text or a Path, not {type(text).__name__}")
        return _native.Parser(text, path, self.syntax, self.domain)

    def read(self, source: Source) -> Formula | Model:
        if isinstance(source, Formula | Model):
            return source
        if isinstance(source, Expr):
            return build(source)
        parser = self.parser(source)
        return _noted(parser.model()) if parser.is_for_models else _noted(parser.formula())

    def model(self, source: Source) -> Model:
        return source if isinstance(source, Model) else _noted(self.parser(source).model())

    def subject(self, source: Source, property: FormulaLike | None) -> Formula | Model | Property:
        return self.read(source) if property is None else self.paired(source, property)

    def paired(self, source: Source, property: FormulaLike) -> Property:
        model = self.model(source)
        if isinstance(property, Expr):
            property = build(property)
        if isinstance(property, Formula):
            return _noted(model._property(property))
        return _noted(self.parser(property).property_of(model))

    def formula(self, source: Source, property: FormulaLike | None) -> Formula:
        """A model stands for its runs, and with a property for those that satisfy it."""
        read = self.read(source) if property is None else self.model(source)
        if isinstance(read, Formula):
            return read
        warn(read._warnings(self.limits))
        return read._runs() if property is None else self.paired(read, property).satisfying_runs()


class Question(Call):
    def __init__(
        self,
        *,
        k: int | None = None,
        tail: Tail | None = None,
        bounded: bool = False,
        finite: bool = False,
        infinite: bool = False,
        prove: bool = False,
        certify: bool = False,
        **common: Any,
    ) -> None:
        super().__init__(**common)
        if (bounded or k is not None) + finite + infinite > 1:
            raise ValueError("choose one question: k or bounded, finite, or infinite")
        if tail is not None and (k is None or bounded):
            raise ValueError("tail belongs to the partial question, which k alone asks")
        self.limits = self.limits.proving(prove, certify)
        self.k = k
        self.tail = tail or "consistent"
        flags = {
            "bounded": bounded,
            "finite": finite,
            "infinite": infinite,
            "partial": k is not None,
        }
        self.name = next((name for name, is_set in flags.items() if is_set), None)

    def options(self, own_bound: int | None = None) -> _native.Options:
        """A file that has a bound of its own asks the bounded question unless told otherwise."""
        name = self.name or ("infinite" if own_bound is None else "bounded")
        k = needed_bound(self.k, own_bound) if name in ("partial", "bounded") else 0
        return self.limits.asking(name, k, self.tail)

    def about(
        self, source: Source, property: FormulaLike | None
    ) -> tuple[Formula, _native.Options]:
        formula = self.formula(source, property)
        options = self.options(formula.bound)
        if note := formula._note_on(options):
            warn([note])
        return formula, options


def needed_bound(k: int | None, own_bound: int | None) -> int:
    if (bound := own_bound if k is None else k) is None:
        raise ValueError("the bounded question needs a bound k")
    return bound
