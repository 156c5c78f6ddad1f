"""Bad input raises an exception that names its place and cause."""

import pickle
from pathlib import Path
from typing import Any

import cltlb
import pytest


def test_a_parse_error_has_its_place(tmp_path: Path) -> None:
    file = tmp_path / "spec.cltl"
    file.write_text("F p;\nG (x * y > 0)")
    with pytest.raises(cltlb.ParseError) as caught:
        cltlb.sat(file)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.origin, error.line, error.column) == (str(file), 2, 4)
    assert error.message == "this term is not linear"
    assert "constants only" in error.help
    assert "G (x * y > 0)\n  |    ^^^^^" in str(error)


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"k": -1}, ValueError, "k must be 0 or more"),
        ({"k": 10**12}, cltlb.Error, "above the limit"),
        ({"k": 0, "bounded": True}, cltlb.Error, "at least 1"),
        ({"bounded": True}, ValueError, "needs a bound"),
        ({"k": 1, "finite": True}, ValueError, "one question"),
        ({"tail": "free"}, ValueError, "partial question"),
        ({"domain": "float"}, ValueError, "'int', 'real', not 'float'"),
        ({"timeout": float("nan")}, ValueError, "timeout"),
        ({"threads": 0}, ValueError, "threads must be 1 or more"),
        ({"timout": 1}, TypeError, "timout"),
    ],
)
def test_bad_keywords(options: dict[str, Any], error: type[Exception], cause: str) -> None:
    with pytest.raises(error, match=cause):
        cltlb.sat("p", **options)


def test_the_name_of_a_file_is_not_taken_for_a_proposition() -> None:
    with pytest.raises(cltlb.Error, match=r"pass Path\('spec.cltl'\)"):
        cltlb.sat("spec.cltl")
    assert cltlb.sat("tank.full").verdict == "SAT"


def test_an_answer_is_neither_true_nor_false() -> None:
    with pytest.raises(TypeError, match="verdict"):
        bool(cltlb.sat("false"))


def test_a_model_without_properties_does_not_pass_for_checked(door: Path) -> None:
    with pytest.raises(cltlb.Error, match="no property"):
        cltlb.check(door)


def test_notes_are_warnings_at_the_callers_line() -> None:
    with pytest.warns(cltlb.Note, match="Fq") as caught:
        cltlb.sat("G p & Fq")
    assert caught[0].filename == __file__
    with pytest.warns(cltlb.Note, match="no infinite run"):
        cltlb.check("state s { x = 0 & X x = 1 } initial s; s -> s;", "false")
