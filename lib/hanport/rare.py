"""The name under which version 0.1.0 released scalars.py. The decoder does not load it."""

from .scalars import read as read
