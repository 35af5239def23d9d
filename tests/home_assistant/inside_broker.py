"""For Home Assistant's own environment: what its mock broker lacks."""

import logging

from pytest_homeassistant_custom_component.common import async_fire_mqtt_message


async def deliver(hass, retained, topic, payload, retain):
    """A broker gives new subscriptions, which a discovery makes, what it has `retained`."""
    async_fire_mqtt_message(hass, topic, payload)
    await hass.async_block_till_done()
    if topic.endswith("/config"):
        for kept in retained.items():
            async_fire_mqtt_message(hass, *kept, retain=True)
    elif retain:
        retained[topic] = payload


def complaints(caplog):
    """Home Assistant's warnings, but for those that the mock broker causes as time leaps."""
    return [
        record.getMessage()
        for record in caplog.records
        if record.levelno >= logging.WARNING and record.name.startswith("homeassistant")
        if not record.getMessage().startswith("No ACK")
    ]
