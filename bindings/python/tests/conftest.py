from pathlib import Path

import pytest


@pytest.fixture
def root() -> Path:
    return Path(__file__).parents[3]


@pytest.fixture
def door(root: Path) -> Path:
    return root / "fixtures/door.kripke"
