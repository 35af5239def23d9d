"""The firmware's real MQTT output, fed to real Home Assistant. `make home-assistant` runs it."""

import json
from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from books import true_hours
from hanstick.sim import encode
from hanstick.sim.ports import free_port
from home_assistant.closed_loop import finish_inside, start_inside
from rig import START, wait_for

pytestmark = pytest.mark.slow


class Scenes(list):
    def __init__(self, broker):
        self._broker, self._mark = broker, 0

    def add(self, name, **expected):
        """What the entities must be after the messages so far. None means that there is none."""
        self._broker.publish("test/scene", name)
        wait_for(lambda: self._broker.last("scene") == name.encode())
        messages = self._broker.messages[self._mark :]
        self._mark += len(messages)
        self.append(
            {
                "name": name,
                "expected": expected,
                "messages": [(m[0], m[1].decode(), m[2]) for m in messages],
            }
        )

    def replay(self, folder):
        run_inside("inside.py", self, folder)


def run_inside(name, scenes, folder):
    finish_inside(start_inside(name, scenes, folder), folder)


@pytest.mark.parametrize(
    ("make", "wires", "absent"),
    [
        ("aidon", 3, "current_l2"),
        ("kaifa", 3, "voltage_l2"),
        ("kamstrup", 2, "voltage_l2"),
        ("p1", 4, "frequency"),
    ],
)
def test_entities_have_the_right_values_units_and_classes(
    make_rig, broker, tmp_path, make, wires, absent
):
    rig, scenes = make_rig(make, start=START - 300), Scenes(broker)
    rig.meter.wires = wires
    rig.online().play(30, 10)
    waiting = (
        {} if make == "p1" else {"energy_import": ["unknown", "kWh", "energy", "total_increasing"]}
    )
    scenes.add("before the first full hour", **waiting, headroom=["unknown"])

    rig.time = START + 10 - 60
    rig.play(3600, 60)
    values = rig.meter.read(rig.time + 60)
    rig.step(60, rig.meter.encode(rig.time + 60, values))
    rig.step(10, b"")
    wait_for(lambda: "peak_1" in broker.last("tariff"))
    resolution = 10 if make in ("aidon", "kamstrup") else 1
    kilo = {code: int(value / resolution) * resolution / 1000 for code, value in values.items()}
    volts = round(values["32.7.0"], 0 if make == "kamstrup" else 1)
    amperes = round(values["31.7.0"], {"kaifa": 3, "kamstrup": 2}.get(make, 1))
    scenes.add(
        "running",
        power_import=[round(values["1.7.0"]), "W", "power", "measurement"],
        reactive_power_export=[round(values["4.7.0"]), "var", "reactive_power", "measurement"],
        voltage_l1=[volts, "V", "voltage", "measurement"],
        current_l1=[amperes, "A", "current", "measurement"],
        energy_import=[kilo["1.8.0"], "kWh", "energy", "total_increasing"],
        energy_export=[kilo["2.8.0"], "kWh", "energy", "total_increasing"],
        reactive_energy_export=[kilo["4.8.0"], "kvarh", None, "total_increasing"],
        peak_1=[broker.last("hour")["energy_import"], "W", "power"],
        step=[1],
        used=[broker.last("tariff")["used"], "Wh", "energy", None],
        estimated=["yes" if broker.last("tariff")["estimated"] else "no"],
        signal=[-58, "dBm", "signal_strength"],
        **{absent: None},
    )
    rig.play(300, 30, b"")
    scenes.add(
        "meter silent",
        power_import=["unavailable"],
        energy_import=["unavailable"],
        meter=["silent"],
    )
    rig.play(20, 10)
    scenes.add(
        "meter back", meter=["ok"], energy_export=[broker.last("energy")["energy_export"] / 1000]
    )
    rig.stick.power_off()
    wait_for(lambda: broker.last("status") == b"offline")
    scenes.add("stick off", power_import=["unavailable"], meter=["unavailable"])
    scenes.replay(tmp_path)


def test_sub_meters_and_a_replaced_meter(make_rig, broker, tmp_path):
    lines = ["1-0:1.8.1(1.5*kWh)", "1-0:1.8.2(2.25*kWh)", "1-0:1.7.0(0.5*kW)", "1-0:9.7.0(0.6*kVA)"]
    lines += ["1-0:14.7.0(49.99*Hz)", "0-1:24.1.0(003)", "0-1:24.2.1(270225100000W)(28.103*m3)"]
    lines += [
        "0-2:24.1.0(007)",
        "0-2:24.2.1(270225100000W)(8.5*m3)",
        "0-3:24.2.1(270225100000W)(2.5*GJ)",
    ]
    rig, scenes = make_rig(), Scenes(broker)
    rig.play_until(lambda: broker.all("energy"), data=encode.telegram("ISK5", lines))
    rig.play(3, data=encode.telegram("ISK5", lines))
    sub_meters = {
        "1_24_2_1": [28.103, "m³", "gas", "total_increasing"],
        "2_24_2_1": [8.5, "m³", "water", "total_increasing"],
        "3_24_2_1": [2.5, "GJ", "energy", "total_increasing"],
    }
    scenes.add(
        "Dutch",
        energy_import=[3.75],
        energy_import_t2=[2.25],
        frequency=[49.99, "Hz"],
        **sub_meters,
    )
    rig.api("settings", {"tariff_preset": "sweden_one_peak"})
    rig.play(5)
    gone = dict.fromkeys(["frequency", "step", "peak_2", *sub_meters])
    scenes.add("Swedish", power_import_l1=[broker.last("live")["power_import_l1"], "W"], **gone)
    scenes.replay(tmp_path)


def test_hourly_statistics_from_estimate_are_the_true_hours(make_rig, broker, tmp_path):
    """An afternoon and evening, from every list that an Aidon sends."""
    first, count = START + 3 * 3600, 4
    rig, timed = make_rig("aidon", start=first - 3600 - 120).online(), []
    rig.play(60, 10)
    while rig.time < first + count * 3600 + 20:
        rig.step(2.5 if rig.time > first - 600 else 10)
        # A message gets the time at which it is seen here, so never too early a one.
        timed += [(rig.time, m[0], m[1].decode(), m[2]) for m in broker.messages[len(timed) :]]
    wanted = "config", "status", "health", "energy", "estimate"
    run_inside("inside_recorder.py", [m for m in timed if m[1].endswith(wanted)], tmp_path)

    statistics = json.loads((tmp_path / "statistics.json").read_text())
    estimated, counted = (
        [1000 * statistics[f"sensor.hanstick_{name}"][str(first + 3600 * n)] for n in range(count)]
        for name in ("estimated_energy_import", "energy_import")
    )
    true = true_hours("2027-02-25T14:00:00", count)
    print(f"true {true}, from estimate {estimated}, from energy {counted}")
    assert estimated == pytest.approx(true, rel=0.01)
    assert counted[1:] == pytest.approx(true[:-1], abs=11)  # the meter's own are an hour late


def test_entities_keep_their_ids_when_the_owner_has_renamed_the_device(make_rig, broker, tmp_path):
    rig, scenes = make_rig(settings={"tariff_enabled": False}), Scenes(broker)
    rig.online().play(15)
    scenes.add("without a tariff", target=None)
    scenes[-1]["device"] = "Strømmåler"
    rig.api("settings", {"tariff_enabled": True, "tariff_target": 5000})
    rig.play(15)
    scenes.add("with one", target=[5000])
    scenes[-1]["ids"] = ["sensor.hanstick_tariff_target", "sensor.hanstick_headroom"]
    scenes.replay(tmp_path)


def test_dsmr_integration_shows_an_aidons_power_and_energy_without_a_broker(make_rig, tmp_path):
    port = free_port()
    rig = make_rig("aidon", {"stream_port": port, "mqtt_host": ""}, start=START - 200)
    rig.play(200, 10)
    values = rig.meter.read(START + 10)
    rig.step(10, rig.meter.encode(START + 10, values))
    with ThreadPoolExecutor() as pool:
        inside = pool.submit(run_inside, "inside_dsmr.py", port, tmp_path)
        while not wait([inside], 0.5).done:
            rig.step(2.5, rig.meter.encode(START + 12.5, values))
        inside.result()
    states = json.loads((tmp_path / "states.json").read_text())
    found = {name: (float(value), unit) for name, (value, unit) in states.items()}
    meter = "sensor.electricity_meter_"
    assert found[meter + "power_consumption"] == (round(values["1.7.0"]) / 1000, "kW")
    assert found[meter + "energy_consumption_total"] == (values["1.8.0"] // 10 / 100, "kWh")
