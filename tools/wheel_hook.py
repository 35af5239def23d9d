"""Puts umqtt.simple into the wheel. The simulator needs it, and pip cannot install it."""

import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_NOTICE = """\
umqtt.simple is from micropython-lib, https://github.com/micropython/micropython-lib.
Copyright (c) 2013, 2014 micropython-lib contributors, under the MIT licence:

"""


class Hook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        sys.path.insert(0, str(Path(self.root, "tools")))
        from hanstick import Problem
        from hanstick.sim import umqtt

        try:
            source = umqtt.downloaded()
        except (Problem, OSError) as problem:  # only the demo needs it, and that tries again
            self.app.display_warning(str(problem))
            return
        self._scratch = tempfile.TemporaryDirectory()
        notice, terms = Path(self._scratch.name, "LICENSE"), Path(self.root, "LICENSE").read_text()
        notice.write_text(_NOTICE + terms[terms.index("Permission is") :])
        build_data["force_include"] |= {
            str(source): umqtt.PACKAGED,
            str(notice): umqtt.PACKAGED.replace("simple.py", "LICENSE"),
        }
