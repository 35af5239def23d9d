import os
import tempfile
from pathlib import Path

import pytest

_IN_MEMORY = "/dev/shm"


@pytest.fixture
def tmp_path(tmp_path):
    """In memory where there is such a folder. The books rename files, which waits for a disk."""
    if not os.access(_IN_MEMORY, os.W_OK):
        yield tmp_path
        return
    with tempfile.TemporaryDirectory(dir=_IN_MEMORY) as folder:
        yield Path(folder)
