"""The stick's app. `app.py` builds it, and shows how the parts connect."""


class Refusal(Exception):
    """Bad input. The arguments are what is wrong, the HTTP status, and the setting if it is one."""
