"""Where the checkout, the binary under test and the optional public data are."""
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
QUIPU = Path(os.environ.get("QUIPU_BINARY", ROOT / "build" / "quipu")).resolve()
PUBLIC_DATA = ROOT.parent / "shared" / "data"


def public_data(name):
    """The path of a real public file. Skips the test where the data is not at hand."""
    if not PUBLIC_DATA.is_dir():
        pytest.skip("the public test data is not at hand")
    return PUBLIC_DATA / name
