"""Which serial settings to try next. Only a checksum can prove a setting, so this only moves on."""

# Likeliest first. 7E1 at 115200 is Slovenian, 8E1 at 115200 Danish.
LINES = (
    "2400-8E1", "115200-8N1-inverted", "115200-8N1", "2400-8N1",
    "2400-8E1-inverted", "2400-8N1-inverted", "9600-7E1-inverted", "9600-7E1",
    "115200-7E1-inverted", "115200-7E1", "115200-8E1-inverted", "115200-8E1",
    "38400-8N1-inverted", "38400-8N1",
)  # fmt: skip

# Laps alternate. A quick one gives each setting one burst; a patient one a whole ten-second cycle,
# for meters that send in pieces.
_PATIENCE_MS = (1000, 12000)
_PROMISING_MS = 25000
_QUIET_MS = 300
_LONGEST_BURST_MS = 4000


class Search:
    """`line` is the setting to listen on. Times are milliseconds that never wrap."""

    def __init__(self, remembered: str | None = None, lines: tuple[str, ...] = LINES) -> None:
        self._lap = [line for line in lines if line != remembered]
        if remembered:
            # After a spell of noise the old setting is still the best bet: return to it often.
            for at in range(0, len(self._lap) * 4 // 3, 4):
                self._lap.insert(at, remembered)
        self._tried = 0
        self._first: int | None = None  # when this setting heard its first and latest byte
        self._latest = 0
        self._patience = _PATIENCE_MS[bool(remembered)]  # the first burst may be half over
        self.line = self._lap[0]

    def heard(self, now: int) -> None:
        """Bytes arrived. A wrong setting gives garbage, so silence is no reason to move on."""
        if self._first is None:
            self._first = now
        self._latest = now

    def promising(self) -> None:
        """A well-formed message without a checksum arrived: wait for a second one."""
        self._patience = _PROMISING_MS

    def step(self, now: int) -> bool:
        """Move on if this setting has had its chance, between bursts if possible."""
        if self._first is None:
            return False
        overdue = now - self._first - self._patience
        if overdue < 0 or overdue < _LONGEST_BURST_MS and now - self._latest < _QUIET_MS:
            return False
        self._tried += 1
        laps, index = divmod(self._tried, len(self._lap))
        self.line = self._lap[index]
        self._patience = _PATIENCE_MS[laps % 2]
        self._first = None
        return True
