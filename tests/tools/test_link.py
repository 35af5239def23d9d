"""The linker's passes, on small programs that must print the same before and after."""

import subprocess
from textwrap import dedent

import pytest

from hanstick import Problem, bundle, paths
from hanstick.link import Names, interned, link, mpy, rom, stripped
from hanstick.link.spares import spares
from meter_frames import AUTH_KEY, KEY, SAMPLES

START = "from stick import app; app.main()"
SKELETON = {
    "stick": "class Refusal(Exception): pass",
    "stick.app": "def main():\n from . import core\n core.start()",
    "stick.service": "",
    "stick.core": "",
}


def program(**modules):
    """`net__ntp` is stick.net.ntp."""
    sources = {"stick." + name.replace("__", "."): dedent(text) for name, text in modules.items()}
    return {name.rpartition(".")[0]: "" for name in sources} | SKELETON | sources


def plain(sources):
    packages = {name.rpartition(".")[0] for name in sources}
    return {
        name.replace(".", "/") + "/__init__" * (name in packages) + ".py": text.encode()
        for name, text in sources.items()
    }


@pytest.fixture
def run(tmp_path_factory):
    def on_micropython(files, code=START):
        folder = tmp_path_factory.mktemp("slot")
        bundle.write_tree(folder, files | {"probe.py": code.encode()})
        command = [paths.micropython(), "-X", "heapsize=8M", "probe.py"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        return (done.stdout + done.stderr).strip()

    return on_micropython


@pytest.fixture
def same(run):
    def check(sources, expected):
        files = link(sources)
        assert run(plain(sources)) == expected
        assert run(files) == expected
        return files

    return check


def test_stripped_module_behaves_the_same_without_what_readers_need():
    source = dedent('''
        """A docstring."""
        TYPE_CHECKING = False
        if TYPE_CHECKING:
            import missing
        else:
            other: int = 1
        _LIMIT = -3
        _TWICE = 2 * _LIMIT
        PUBLIC = 4
        class Empty:
            """Only this."""
            field: "missing.Type"
        def work(_TWICE: "missing.Type" = 7) -> "missing.Type":
            return _LIMIT**2, _TWICE
        result = work(), _TWICE, PUBLIC, other
    ''')
    text, after = stripped(source, "toy"), {}
    exec(text, after)
    assert after["result"] == ((9, 7), -6, 4, 1)
    assert after["PUBLIC"] == 4
    assert [word for word in ("docstring", "TYPE_", "missing", "_LIMIT") if word in text] == []


def test_constants_are_put_in_place_across_modules(same):
    sources = program(
        units="HOUR_S = 60 * 60\nLOW, HIGH = 1, 2\nTALLY = 0\n"
        "def bump():\n global TALLY\n TALLY += 1",
        core="""
            from . import units
            from .units import HOUR_S, LOW as LEAST
            DAY_S = 24 * HOUR_S
            def start():
                from . import route
                units.bump()
                print(DAY_S, LEAST, -units.HIGH, units.TALLY, route.answer(), ask(route))
            def ask(module):
                return module.ACCESS
        """,
        route="from . import units\nACCESS = 5\ndef answer(): return units.HOUR_S",
    )
    files = same(sources, "86400 1 -2 1 3600 5")
    assert "DAY_S" not in Names.of(files).core["stick.core"]
    assert "core" not in mpy.names(files[Names.of(files).module("stick.route") + ".mpy"])


def test_merged_modules_keep_their_globals_apart_and_run_in_order(same):
    sources = program(
        first="""
            import time
            print("first")
            label = "one"
            def len(_): return "mine"
            def tell(): return label, len(0), time.ticks_diff(3, 1)
        """,
        second="""
            from time import ticks_diff as time
            print("second")
            label = "two"
            class Holder:
                label = label + "!"
                def tell(self): return label, self.label
            def tell(): return Holder().tell(), len("abc"), time(5, 1)
        """,
        core="""
            print("before")
            from . import first, second
            from .first import tell
            def start():
                label = [first for first in (1, 2) if (last := first)]
                def inner(second=second.label):
                    nonlocal label
                    label = label + [second, last]
                inner()
                print(tell(), second.tell(), first.label, label)
        """,
    )
    told = "('one', 'mine', 2) (('two', 'two!'), 3, 4) one [1, 2, 'two', 2]"
    files = same(sources, f"before\nfirst\nsecond\n{told}")
    assert set(Names.of(files).modules.values()) == {"core", "stick.app", "stick.service"}


JOBS = program(
    app="""
        running = None
        def main():
            global running
            from .system import room
            room.prepare()
            from .core import Meter
            running = Meter()
            running.poll()
    """,
    system__room="def prepare(): print('room')",
    system__zone="def iso(moment): return 'T%d' % moment",
    core="""
        from .system import zone
        print("core")
        class Meter:
            def __init__(self):
                self._heard = 3
            def poll(self, extra_time=0):
                from .net import ntp
                print(ntp.ask(self._heard + extra_time))
        def break_down(meter):
            return meter.never_there if meter else meter._heard
    """,
    net__ntp="""
        from .. import Refusal
        from ..system import zone
        from . import packets
        print("ntp")
        def ask(moment):
            try:
                raise Refusal("kWh", packets.size())
            except Refusal as refusal:
                return zone.iso(moment), refusal.args
    """,
    net__packets="def size(): return 48",
    net__unused="print('unused')",
)


def test_jobs_and_the_core_load_no_earlier_than_in_the_source(same, run):
    files = same(JOBS, "room\ncore\nntp\n('T3', ('kWh', 48))")
    names = Names.of(files)
    ntp, packets, room = map(
        names.module, ("stick.net.ntp", "stick.net.packets", "stick.system.room")
    )
    assert set(files) == {
        *("core.mpy", f"{ntp}.mpy", f"{packets}.mpy", f"{room}.mpy", "names.json"),
        *("stick/__init__.mpy", "stick/app.mpy", "stick/service.mpy"),
    }
    needs = f"import {ntp} as job; print(job.{names.identifier('role')}, "
    needs += "sorted(m.__name__ for m in job.__dict__.values() if type(m) is type(job)))"
    assert run(files, needs).endswith(f"job {sorted(['core', packets])}")


DEFERRED = """
    from . import early, late
    from .system import jobs
    def start():
        print("start", early.name())
        if not early.name():
            pass
        elif jobs.call(late.name):
            print(jobs.call(early.name))
"""


def test_module_that_is_only_used_as_a_job_is_loaded_where_it_is_used(run):
    modules = {name: f"print({name!r})\ndef name(): return 1" for name in ("early", "late")}
    modules["system__jobs"] = "def call(function): return function()"
    files = link(program(core=DEFERRED, **modules))
    assert run(files) == "early\nstart 1\nlate\n1"
    assert Names.of(files).module("stick.early") == "core" != Names.of(files).module("stick.late")
    twice = "        print(jobs.call(late.name) + jobs.call(late.name))"
    assert run(link(program(core=DEFERRED + twice, **modules))).endswith("2")
    with pytest.raises(Problem, match="late may be let go"):
        link(program(core=DEFERRED + "        while jobs.call(late.name): pass", **modules))


def test_own_names_and_the_strings_of_jobs_take_no_heap():
    names = {name for name in interned(link(JOBS)) if not name.startswith("/a/")}
    assert names == {"running", "stick", "stick.app", "T%d", "never_there"}


def test_names_that_are_reached_by_string_or_keyword_are_kept(same):
    sources = program(
        core="""
            from collections import namedtuple
            Peak = namedtuple("Peak", "watts hour_of")
            class Report:
                def __init__(self): self.watts = self.hour_of = self.volts = self.amps = 1
                def tariff(self, steps=0): return steps
            def start():
                report = Report()
                print(getattr(report, "tariff")(steps=2), dict(amps=report.amps))
                print(Peak(4, 5).hour_of)
                print(f"{report.volts:2}")
        """
    )
    same(sources, "2 {'amps': 1}\n5\n 1")


def test_parameters_share_names_and_stay_apart(same):
    core = """
        amount = "global"
        def outer(first_part, second_part):
            def inner(amount, third_part=first_part):
                nonlocal second_part
                second_part += 1
                return [amount + third_part + first_part for first_part in (10, 20)]
            return inner(100), second_part, amount
        def start(): print(outer(1, 2))
    """
    files = same(program(core=core), "([111, 121], 3, 'global')")
    assert not [name for name in interned(files) if name.endswith("_part")]


def test_names_are_made_up_when_the_rom_has_no_more(same):
    functions = "".join(f"def step_{n}(): return {n}\n" for n in range(1300))
    calls = ", ".join(f"step_{n}" for n in range(1300))
    same(program(core=f"{functions}def start(): print(sum(f() for f in [{calls}]))"), "844350")


def test_spares_are_in_every_rom_and_mean_nothing_to_the_interpreter():
    offered = [name for name, _ in zip(spares({"gap_scan"}), range(2000))]
    assert set(offered[:800]) <= rom.everywhere()
    unsafe = {"gap_scan", "const", "len", "super", "send", "ioctl", "sock", "__del__", "ENOENT"}
    assert not unsafe & set(offered)


@pytest.mark.parametrize(
    ("core", "why"),
    [
        ("from . import zone\nprint(zone)", "line 2: stick.zone is merged into the core"),
        ("from . import zone\nzone.offset = 1", "only stick.zone itself may assign"),
        ("from . import zone\nzone.nothing", "stick.zone has no nothing"),
        ("from .zone import offset", "stick.zone rebinds offset"),
        ("from .zone import *", "in place of"),
        ("import stick.zone", "in place of"),
        ("from .nowhere import thing", "no module stick.nowhere"),
        ("from . import zone\nzone = 1", "this import alone"),
        ("from . import app", "must stay a file"),
        ("print(__name__)", "would mean something else"),
        ("__import__('stick.zone')", "would mean something else"),
        ("def f(x): return getattr(x, 'get_' + x)", "put together"),
        ("def f(x): return dict(x.__dict__)", "__dict__"),
        ("def f(:", "stick.core, line 1"),
    ],
)
def test_what_cannot_be_linked_safely_is_refused(core, why):
    zone = "offset = 0\ndef shift():\n global offset\n offset += 1"
    with pytest.raises(Problem, match=why):
        link(program(core=core, zone=zone))


def test_app_that_would_load_the_core_with_itself_is_refused():
    with pytest.raises(Problem, match="stick.room imports a part of the core"):
        link(program(app="from . import room", room="from . import Refusal\nprint(Refusal)"))


def test_package_whose_code_would_not_run_is_refused():
    with pytest.raises(Problem, match="its package stick.net"):
        link(program(core="def f():\n from .net import ntp", net="print(1)", net__ntp=""))


def test_probe_with_the_source_names_runs_beside_the_linked_build(run):
    probe = dedent(f"""
        {START}
        from stick.app import running as app
        from stick.system import zone
        from stick.system.zone import iso
        from stick.net.ntp import ask
        from stick import Refusal
        import sys
        app.poll(1)
        print(app._heard, zone.iso(1), iso(2), ask(3), Refusal(1).args, sys.maxsize > 0)
    """)
    files = link(JOBS)
    assert run(files, Names.of(files).translate(probe)) == run(plain(JOBS), probe)
    assert Names.of(files).translate("chip.io._heard", foreign=["chip"]) == "chip.io._heard"
    assert Names.of({}).translate(probe) == probe


def test_traceback_is_explained_with_the_source_names(run):
    files = link(JOBS)
    names = Names.of(files)
    broken = run(files, names.translate("from stick.core import break_down; break_down(None)"))
    assert "break_down" not in broken and "_heard" not in broken
    assert 'File "stick.core", line 1, in break_down' in names.explain(broken)
    assert "'NoneType' object has no attribute '_heard'" in names.explain(broken)
    broken = run(files, names.translate("from stick.net import ntp; ntp.ask(None)"))
    assert 'File "stick.net.ntp", line 1, in ask' in names.explain(broken)


def test_explaining_leaves_ordinary_words_and_other_modules_alone():
    names = Names({"stick.net.ntp": "job1"}, {}, {"heard": "memory", "Late": "BF_POS"})
    for text in "memory allocation failed", 'File "asyncio/core.py", line 1, in memory':
        assert names.explain(text) == text
    told = names.explain(r"""AttributeError("'BF_POS' object has no attribute \'memory\'",)""")
    assert told == r"""AttributeError("'Late' object has no attribute \'heard\'",)"""


def test_linked_decoder_reads_what_the_plain_one_does(run):
    library = {name: text for name, text in bundle.sources().items() if name.startswith("hanport")}
    core = f"""
        from hanport import Decoder, decimal
        def start():
            for data in {list(SAMPLES.values())!r}:
                decoder = Decoder({KEY!r}, {AUTH_KEY!r}, None, 2)
                for message in decoder.feed(data + data[:50] + data):
                    print(message.meter_id, message.meter_type, message.time)
                    for name, reading in sorted(message.values.items()):
                        print(name, decimal(reading.digits, reading.exponent), reading.unit)
                print(sorted(decoder.errors.items()))
    """
    sources = library | program(core=core)
    files, expected = link(sources), run(plain(sources))
    assert expected.count("power_import") > 10 and "Traceback" not in expected
    assert run(files) == expected
    assert "hanport.rare" not in Names.of(files).modules


def test_module_of_nothing_but_constants_is_left_out(same):
    sources = program(
        kinds="SMALL, LARGE = 1, 2",
        core="from . import kinds\ndef start():\n print(kinds.LARGE)",
    )
    same(sources, "2")
    assert "stick.kinds" not in Names.of(link(sources)).modules
