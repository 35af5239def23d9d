"""A house whose load obeys Home Assistant, which hears the stick, which reads the house's meter."""

import contextlib
import json
import os
import subprocess
from collections import Counter
from pathlib import Path

from conftest import ROOT
from hanstick.sim.household import Household
from rig import START

HERE = Path(__file__).parent
STEP = 10  # seconds
VOLTS = 235  # a little more than the blueprint reckons with


def start_inside(name, scenes, folder, **options):
    """Start one of the files that run in Home Assistant's own environment."""
    (folder / "scenes.json").write_text(json.dumps(scenes))
    flags = f"-q -c {os.devnull} --noconftest -p no:cacheprovider -o asyncio_mode=auto"
    command = [ROOT / ".venv-ha/bin/pytest", *flags.split(), "--show-capture=no", "--tb=short"]
    command += ["-p", "inside_plugin", HERE / name]
    environment = os.environ | {"SCENES": str(folder / "scenes.json"), "PYTHONPATH": str(HERE)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # compiling takes ten seconds each time
    environment.pop("PYTEST_ADDOPTS", None)
    with (folder / "inside.log").open("w") as log:
        return subprocess.Popen(
            command, env=environment, stdout=log, stderr=log, cwd=folder, **options
        )


def finish_inside(process, folder):
    failed = process.wait()
    log = (folder / "inside.log").read_text()
    assert "1 passed" in log and not failed, log


class Load:
    """A switch and a current, which Home Assistant knows as an MQTT device."""

    def __init__(self, watts_per_ampere, amperes):
        self.watts_per_ampere = watts_per_ampere  # on each phase
        self.on, self.amperes = True, amperes
        self.takes = 32  # amperes, at the most
        self.deaf = False
        self.switchings, self.settings = [], []  # when Home Assistant changed each, and to what

    def phases(self):
        return [self.on * min(self.amperes, self.takes) * watts for watts in self.watts_per_ampere]

    def obey(self, time, topic, payload):
        if self.deaf:
            return
        if topic == "load/switch/set" and self.on != (payload == "ON"):
            self.on = not self.on
            self.switchings.append((time, self.on))
        elif topic == "load/number/set" and self.amperes != float(payload):
            self.amperes = float(payload)
            self.settings.append((time, self.amperes))

    def messages(self):
        yield "load/switch", "ON" if self.on else "OFF", True
        yield "load/number", str(self.amperes), True

    @staticmethod
    def discovery():
        for kind, limits in ("switch", {}), ("number", {"min": 6, "max": 32}):
            config = {"name": "Load", "stat_t": f"load/{kind}", "cmd_t": f"load/{kind}/set"}
            yield f"homeassistant/{kind}/load/config", json.dumps(config | limits), True


class House(Household):
    """`rest(minute)` gives the W of all but the load. `hours` are the true Wh imported."""

    def __init__(self, rest, load):
        super().__init__(START)
        self.rest, self.load = rest, load
        self.hours, self.given = Counter(), Counter()  # the second is the load's Wh

    def phases(self):
        return [self.rest((self.time - START) // 60) / 3 + watts for watts in self.load.phases()]

    def volts(self):
        return VOLTS, VOLTS, VOLTS

    def advance(self, time):
        while self.time < time:
            wh, hour = sum(self.phases()) * STEP / 3600, (self.time - START) // 3600
            self.counters[wh < 0] += abs(wh)
            self.hours[hour] += max(wh, 0)
            self.given[hour] += sum(self.load.phases()) * STEP / 3600
            self.time += STEP


class Loop:
    """Home Assistant acts on readings that are a step old, and the load obeys a step later."""

    def __init__(self, folder, house, blueprint, inputs):
        self.house, self.load, self.held = house, house.load, "off"
        self.rig = None
        self.forged = []  # messages that follow the stick's in each step
        self._folder, self._use = folder, {"blueprint": blueprint, "inputs": inputs}
        self._retained = {message[0]: message for message in Load.discovery()}
        self._heard, self._commands, self._process = 0, [], None

    def start_home_assistant(self):
        (their_steps, steps), (replies, their_replies) = os.pipe(), os.pipe()
        pipes = their_steps, their_replies
        retained = sorted(self._retained.values(), key=lambda m: m[0].endswith("/config"))
        given = {"time": self.house.time, "held": self.held, "retained": retained, "pipes": pipes}
        self._process = start_inside(
            "inside_blueprint.py", given | self._use, self._folder, pass_fds=pipes
        )
        for pipe in pipes:
            os.close(pipe)
        self._steps, self._replies = os.fdopen(steps, "w"), os.fdopen(replies)
        self._reply()

    def stop_home_assistant(self):
        if process := self._process:
            self._process = None
            with contextlib.suppress(BrokenPipeError):
                self._steps.close()
            finish_inside(process, self._folder)
            self._replies.close()

    def _reply(self):
        if not (line := self._replies.readline()):
            self.stop_home_assistant()  # which tells why
        return line

    def run(self, minutes, meter_sends=True):
        for _ in range(minutes * 60 // STEP):
            self.rig.step(STEP, None if meter_sends else b"")
            self._follow()

    def cut_power(self, minutes):
        """The stick's alone. It starts again afterwards."""
        stick = self.rig.stick
        stick.power_off()
        for _ in range(minutes * 60 // STEP):
            self.rig.time += STEP
            self._follow()
        stick.facts["origin"] += round((self.rig.time - stick.now()) * 1000)
        stick.power_on()

    def _follow(self):
        self.house.advance(self.rig.time)
        for command in self._commands:
            self.load.obey(self.rig.time, *command)
        messages, self._commands = self._news(), []
        if self._process:
            print(json.dumps([self.rig.time, messages]), file=self._steps, flush=True)
            self._commands, self.held = json.loads(self._reply())

    def _news(self):
        broker = self.rig.broker
        broker.publish("test/step", "")  # what the stick sent before is here when this is taken
        heard = broker.messages[self._heard :]
        self._heard += len(heard)
        messages = [(m[0], m[1].decode(), m[2]) for m in heard if m[0] != "test/step"]
        messages += [m for m in self.load.messages() if m != self._retained.get(m[0])]
        self._retained |= {message[0]: message for message in messages if message[2]}
        return messages + self.forged
