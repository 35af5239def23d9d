"""Lets the pytest plugin load with a newer Home Assistant than it was made for."""

# isort: skip_file
import homeassistant  # noqa: F401 (it must come before anything imports httpx)
from pytest_homeassistant_custom_component import patch_json, patch_recorder, patch_time  # noqa: F401
from homeassistant.components import logger

logger._clear_logger_overwrites = logger.helpers._clear_logger_overwrites
