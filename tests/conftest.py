import contextlib
import os
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# Firmware that is tested on CPython imports this, to ask it for the system heap.
sys.modules["esp32"] = Mock()

ROOT = Path(__file__).parents[1]
RECORDINGS = Path(os.environ.get("HANSTICK_RECORDINGS") or ROOT.parent / "shared" / "recordings")


def pytest_addoption(parser):
    parser.addoption("--whole", action="store_true", help="run each sweep whole, not a sample")
    parser.addoption("--first-cases", metavar="DIR", help="run one case of each test in DIR")


def pytest_collection_modifyitems(config, items):
    if folder := config.getoption("--first-cases"):
        folder, firsts = Path(folder).resolve(), {}
        for item in items:
            firsts.setdefault(item.function if item.path.is_relative_to(folder) else item, item)
        items[:] = firsts.values()


@pytest.fixture
def whole(request):
    return request.config.getoption("--whole")


@pytest.fixture(scope="session")
def recordings():
    if not any(RECORDINGS.glob("*.bin")):
        pytest.skip("no recordings: set HANSTICK_RECORDINGS to a folder of NAME.bin and NAME.json")
    return RECORDINGS


@pytest.fixture
def broker(tmp_path):
    from rig import Mosquitto

    running = Mosquitto(tmp_path)
    yield running
    running.stop()


@pytest.fixture
def make_rig(tmp_path, broker):
    """Starts a stick that is set up for the broker. It is switched off when the test ends."""
    from rig import Rig

    with contextlib.ExitStack() as stack:
        yield lambda *args, **options: stack.enter_context(Rig(tmp_path, broker, *args, **options))


@pytest.fixture
def proxy(broker):
    from proxy import Proxy

    return Proxy(broker.port)
