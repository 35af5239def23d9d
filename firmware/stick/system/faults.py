"""What has gone wrong since the start. docs/troubleshooting.md explains each cause."""


class Faults:
    def __init__(self) -> None:
        self.latest: dict[str, str] = {}  # the cause for each part, also after it has passed
        self.changes = 0

    def note(self, part: str, cause: str) -> None:
        """An empty cause means that all went well."""
        if cause and cause != self.latest.get(part):
            self.latest[part] = cause
            self.changes += 1
