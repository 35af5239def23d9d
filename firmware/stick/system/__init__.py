"""What every part stands on: memory, time, settings, files, and the LED and button."""
