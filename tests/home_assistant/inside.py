"""Runs in Home Assistant's own environment: replay the stick's output and check the entities."""

import json
import os
from pathlib import Path

import pytest
from homeassistant.helpers import device_registry, entity_registry
from inside_broker import complaints, deliver

ATTRIBUTES = ("unit_of_measurement", "device_class", "state_class")


@pytest.fixture
def expected_lingering_timers():
    return True


async def test_replay(hass, mock_hass_config, mqtt_mock_entry, caplog):
    hass.loop.set_debug(False)  # which takes most of the time
    await mqtt_mock_entry()
    retained = {}
    for scene in json.loads(Path(os.environ["SCENES"]).read_text()):
        for topic, payload, retain in scene["messages"]:
            await deliver(hass, retained, topic, payload, retain)
        await hass.async_block_till_done()
        entities = {
            entry.unique_id.split("_", 1)[1]: hass.states.get(entry.entity_id)
            for entry in entity_registry.async_get(hass).entities.values()
        }
        for key, expected in scene["expected"].items():
            state, where = entities.get(key), f"{scene['name']}: {key}"
            if expected is None:
                assert state is None, where
                continue
            value = state.state if isinstance(expected[0], str) else float(state.state)
            found = [value, *(state.attributes.get(name) for name in ATTRIBUTES)]
            assert found[: len(expected)] == expected, where
        if "device" in scene:
            devices = device_registry.async_get(hass)
            for device in list(devices.devices):
                devices.async_update_device(device.id, name_by_user=scene["device"])
        for entity in scene.get("ids", ()):
            assert hass.states.get(entity), entity
    assert complaints(caplog) == []
