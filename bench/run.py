"""Measure every budget in one run. It uses the tests' rig, so tests/ must be on the path."""

import sys

import decoder
import pastes
from report import report

import firmware

if __name__ == "__main__":
    sys.exit(0 if report(decoder.rows() + pastes.rows() + firmware.rows()) else 1)
