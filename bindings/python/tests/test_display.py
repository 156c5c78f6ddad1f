"""What a notebook draws, and what the manual shows."""

import doctest
import html
import re
from pathlib import Path
from xml.etree import ElementTree

import cltlb
import pytest

MARKUP = "<b>x</b>"


def texts_of(svg: str | None) -> list[str]:
    assert svg is not None
    return [text.text or "" for text in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_witnesses_and_automata_draw_themselves() -> None:
    x = cltlb.Int(MARKUP)
    answer = cltlb.sat((x == 40) & cltlb.G(cltlb.X(x) == x + 2))
    assert answer.witness is not None
    assert {"40", "42"} <= set(texts_of(answer.witness._repr_svg_()))
    assert answer._repr_html_().startswith("<pre>SAT\n")
    assert "<svg" in answer._repr_html_()
    assert MARKUP not in answer._repr_html_()
    assert "done" in texts_of(cltlb.automaton("F done")._repr_svg_())


def test_an_automaton_too_large_to_draw_falls_back_to_text() -> None:
    automaton = cltlb.automaton("X " * 70 + "p")
    assert automaton._repr_svg_() is None
    with pytest.raises(cltlb.Error, match="too many for SVG"):
        automaton.to_svg()


def test_an_explanation_is_framed_whole() -> None:
    explanation = cltlb.explain(cltlb.F(cltlb.Bool(MARKUP)), k=1)
    frame = re.fullmatch(
        r'<iframe sandbox [^>]* srcdoc="([^"<]*)"></iframe>', explanation._repr_html_()
    )
    assert frame is not None
    assert html.unescape(frame[1]) == explanation.to_html()


def test_the_examples_of_the_manual(root: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(root)
    page = (root / "docs/python.md").read_text()
    sessions = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
    runner = doctest.DocTestRunner()
    for text in [sessions, cltlb.__doc__]:
        test = doctest.DocTestParser().get_doctest(text, {}, "manual", None, 0)
        assert test.examples
        assert runner.run(test).failed == 0
