"""Runs in Home Assistant's own environment: record the stick's output, and write hourly changes."""

import json
import os
from datetime import UTC, datetime
from pathlib import Path

import homeassistant.components.mqtt.config_flow  # noqa: F401 (it cannot load under a frozen clock)
import pytest
from homeassistant.components.recorder.statistics import statistics_during_period
from inside_broker import deliver
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
    do_adhoc_statistics,
)


@pytest.fixture
def expected_lingering_timers():
    return True


def moment(seconds):
    return datetime.fromtimestamp(seconds, UTC)


async def test_record(recorder_mock, hass, mock_hass_config, mqtt_mock_entry, freezer):
    hass.loop.set_debug(False)  # which takes most of the time
    path = Path(os.environ["SCENES"])
    messages = json.loads(path.read_text())
    first = period = messages[0][0] // 300 * 300
    freezer.move_to(moment(first))
    await mqtt_mock_entry()
    retained = {}
    for time, topic, payload, retain in messages:
        freezer.move_to(moment(time))
        if time >= period + 310:  # when the recorder sums up five minutes, and each twelfth an hour
            await async_wait_recording_done(hass)
            do_adhoc_statistics(hass, start=moment(period))
            await async_wait_recording_done(hass)
            period += 300
        await deliver(hass, retained, topic, payload, retain)
    await async_wait_recording_done(hass)
    found = await recorder_mock.async_add_executor_job(
        statistics_during_period, hass, moment(first), None, None, "hour", None, {"change"}
    )
    hours = {
        name: {int(row["start"]): row.get("change") for row in rows} for name, rows in found.items()
    }
    path.with_name("statistics.json").write_text(json.dumps(hours))
