"""The stick's app. `app.py` builds it, and shows how the parts connect."""

from collections import namedtuple

# `name` is that of the access point and the MQTT client. `system/room.py` explains the last three.
About = namedtuple("About", "id name version board reset_cause tls_fits tls_ready pin")


class Refusal(Exception):
    """Bad input. The arguments are what is wrong, the HTTP status, and the setting if it is one."""
