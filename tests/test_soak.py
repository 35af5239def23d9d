"""A million messages in one run of the firmware, with random faults, a browser and a stream."""

import os
import random
import statistics

import pytest
from playwright.sync_api import sync_playwright

from hanstick.sim.meters import Meter
from hanstick.sim.ports import free_port
from listener import Listener
from rig import PASSWORD, program, wait_for

pytestmark = pytest.mark.slow
MESSAGES = int(os.environ.get("SOAK_MESSAGES", 1_000_000))
# Meter: seconds between messages, messages in a step, steps in a round.
ROUND = {"p1": (1, 2, 150), "aidon": (2.5, 24, 150), "kaifa": (2, 30, 150)}
CALM = {"router": True, "dns": "ok", "ntp": "ok", "ntp_error": 0}
FAULTS = [
    {"router": False}, {"dns": "silent", "proxy": "drop"}, {"ntp": "silent"}, {"ntp_error": 10**6},
    {"proxy": "drop"}, {"proxy": "mute"}, {"proxy": "freeze"}, {"meter": "noise"},
    {"meter": "silent"}, {"meter": "damaged"}, *[{}] * 6,
]  # fmt: skip
ROUTES = [
    "live",
    "status",
    "power",
    "history?period=day",
    "settings",
    "capture",
    "backup",
    "metrics",
]
LARGEST_BODY = '{"fuse": 25}'.ljust(7000)
# Between requests and chores, and with idle jobs gone, as they are when their room is needed.
SAMPLE = """
from stick.system import jobs
jobs.let_go()
result = not jobs._turn and (heap(), largest_block())
"""


def play(rig, proxy, chance, make):
    period, count, steps = ROUND[make]
    rig.meter = Meter(make, rig.meter.home, padding=300)
    rig.time += 60 - rig.time % 60
    for step in range(steps):
        if step % 25 == 0:
            fault = dict(chance.choice(FAULTS) if step < steps - 25 else {})
            proxy.mode, trouble = fault.pop("proxy", "pass"), fault.pop("meter", None)
            rig.stick.change(**CALM | fault)
            assert rig.request("GET", "/api/" + chance.choice(ROUTES))[0] == 200
        data = bytearray().join(rig.meter.frame(rig.time + period * n) for n in range(1, count + 1))
        if trouble == "damaged":
            data[chance.randrange(len(data))] ^= 0x10
        elif trouble and step % 25 < 3:
            data = chance.randbytes(500 * (trouble == "noise"))
        rig.step(period * count, bytes(data))


def test_heap_and_largest_free_block_stay_level(make_rig, broker, proxy):
    stream, chance = free_port(), random.Random(1)
    rig = make_rig(settings={"mqtt_port": proxy.port, "stream_port": stream}).online()
    heaps, blocks, polls, published = [], [], [], 0
    with sync_playwright() as playwright, Listener(stream) as listener:
        flags = ["--disable-background-networking"]
        page = playwright.chromium.launch(
            executable_path=program("chromium"), args=flags
        ).new_page()
        address = f"http://127.0.0.1:{rig.stick.port}"
        page.request.post(f"{address}/api/login", data={"password": PASSWORD})
        page.on("response", lambda response: polls.append(response.ok))
        page.goto(address)
        while (messages := rig.value("app.port.messages")) < MESSAGES:
            for make in ROUND:
                play(rig, proxy, chance, make)
            rig.step(2)
            heap, block = wait_for(lambda: rig.stick.run(SAMPLE))
            heaps.append(heap)
            blocks.append(block)
            print(f"{messages} messages: live heap {heap}, largest free block {block}", flush=True)
            assert rig.request("PUT", "/api/settings", LARGEST_BODY)[0] == 200
            assert rig.stick.resets == [1] and not rig.stick.overflows, "\n".join(rig.stick.log)
            assert all(hour["energy_import"] < 12_000 for hour in broker.all("hour"))
            published += len(broker.messages)
            broker.messages.clear()
            page.wait_for_timeout(1)
    quarter = len(heaps) // 4
    early, late = slice(quarter, 2 * quarter), slice(-quarter, None)
    print(f"\n{messages} messages in {rig.value('app.clock.uptime') / 86400:.1f} days")
    print(f"{published} MQTT messages; {sum(polls)} answers to the browser")
    for title, samples in ("live heap", heaps), ("largest free block", blocks):
        medians = " ".join(
            f"{statistics.median(samples[n * quarter :][:quarter]):.0f}" for n in range(4)
        )
        print(f"{title}: medians by quarter {medians}; range {min(samples)} to {max(samples)}")
    assert min(sum(polls), listener.telegrams) > len(heaps)
    assert statistics.median(heaps[late]) < statistics.median(heaps[early]) + 1000
    assert statistics.median(blocks[late]) > 0.8 * statistics.median(blocks[early])
    assert min(blocks) > 8192  # more than the largest request body
