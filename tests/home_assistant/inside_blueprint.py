"""Runs in Home Assistant's own environment: run a blueprint, in step with the test outside.

A line of JSON comes in with the time and the broker's new messages. A line goes back with the
commands that Home Assistant has published since, and the state of the blueprint's helper.
"""

import json
import os
import shutil
from datetime import UTC, datetime
from pathlib import Path

import homeassistant.components.mqtt.config_flow  # noqa: F401 (it cannot load under a frozen clock)
import pytest
from homeassistant.core import State
from homeassistant.helpers import restore_state, selector
from homeassistant.setup import async_setup_component
from inside_broker import complaints, deliver
from pytest_homeassistant_custom_component.common import async_fire_time_changed

BLUEPRINTS = Path(__file__).parents[2] / "blueprints"
HELD = "input_boolean.held"


@pytest.fixture
def expected_lingering_timers():
    return True


async def start_automation(hass, folder, name, inputs):
    """Install the files as the manual says, and fill in only what the form would accept."""
    hass.config.config_dir = str(folder)
    installed = folder / "blueprints/automation/hanstick"
    await hass.async_add_executor_job(shutil.copytree, BLUEPRINTS, installed)
    inputs = inputs | {"held": HELD}
    use = {"use_blueprint": {"path": f"hanstick/{name}.yaml", "input": inputs}}
    assert await async_setup_component(hass, "automation", {"automation": use})
    assert [state.state for state in hass.states.async_all("automation")] == ["on"]
    blueprint = await hass.data["automation_blueprints"].async_get_blueprint(
        f"hanstick/{name}.yaml"
    )
    assert inputs.keys() <= blueprint.inputs.keys()
    for key, field in blueprint.inputs.items():
        selector.selector(field["selector"])(inputs.get(key, field.get("default")))


async def test_run(
    hass, mock_hass_config, mqtt_mock_entry, mqtt_client_mock, caplog, freezer, tmp_path
):
    hass.loop.set_debug(False)  # which takes most of the time
    given = json.loads(Path(os.environ["SCENES"]).read_text())
    freezer.move_to(datetime.fromtimestamp(given["time"], UTC))
    await mqtt_mock_entry()
    saved = {"state": State(HELD, given["held"]).as_dict(), "last_seen": datetime.now(UTC)}
    restored = restore_state.async_get(hass).last_states_by_entity_id
    restored[HELD] = restore_state.StoredState.from_dict(saved)
    assert await async_setup_component(hass, "input_boolean", {"input_boolean": {"held": None}})
    retained = {}
    for message in given["retained"]:
        await deliver(hass, retained, *message)
    await start_automation(hass, tmp_path, given["blueprint"], given["inputs"])
    with open(given["pipes"][0]) as steps, open(given["pipes"][1], "w") as replies:
        print("ready", file=replies, flush=True)
        for time, messages in map(json.loads, steps):
            freezer.move_to(datetime.fromtimestamp(time, UTC))
            async_fire_time_changed(hass)
            await hass.async_block_till_done()
            for message in messages:
                await deliver(hass, retained, *message)
            published = [call.args[:2] for call in mqtt_client_mock.publish.call_args_list]
            mqtt_client_mock.publish.reset_mock()
            commands = [command for command in published if command[0].endswith("/set")]
            print(json.dumps([commands, hass.states.get(HELD).state]), file=replies, flush=True)
    assert complaints(caplog) == []
