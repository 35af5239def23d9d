"""Runs in Home Assistant's own environment: add its DSMR integration, as an owner would."""

import asyncio
import json
import os
from pathlib import Path

import pytest
from homeassistant.config_entries import SOURCE_USER


@pytest.fixture
def expected_lingering_timers():
    return True


async def test_dsmr(hass, socket_enabled):
    path, flows = Path(os.environ["SCENES"]), hass.config_entries.flow
    port = json.loads(path.read_text())
    flow = (await flows.async_init("dsmr", context={"source": SOURCE_USER}))["flow_id"]
    form = {"port": f"socket://127.0.0.1:{port}", "dsmr_version": "5S"}
    entry = (await flows.async_configure(flow, form))["result"]
    async with asyncio.timeout(60):
        while not hass.states.async_all("sensor"):
            await asyncio.sleep(0.1)
    await hass.async_block_till_done()
    states = {
        state.entity_id: [state.state, state.attributes.get("unit_of_measurement")]
        for state in hass.states.async_all("sensor")
    }
    path.with_name("states.json").write_text(json.dumps(states))
    await hass.config_entries.async_unload(entry.entry_id)
