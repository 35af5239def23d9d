"""The PC side of hanstick: the command and the simulator."""

import sys
from pathlib import Path

# The tools use parts of the firmware, `stick`. A wheel keeps it here, out of other programs' way.
if (_DEVICE := Path(__file__).with_name("data") / "device").is_dir():
    sys.path.insert(0, str(_DEVICE))


class Problem(Exception):
    """Something the user can put right. The text names the cause and the next step."""

    status = 1


class WrongCall(Problem):
    """The arguments cannot be used."""

    status = 2
