"""The meter port, the search for its line settings, and what the meter says right now."""
