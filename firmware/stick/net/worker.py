"""The one thread for calls that block: DNS, NTP, TLS, MQTT and WiFi scans.

Its mailbox holds one call at a time. All decisions stay on the asyncio loop.
"""

import _thread
import asyncio
from collections.abc import Callable
from typing import Any

_HUNG_S = 120  # three silent DNS servers, a connect and a TLS handshake take half of this


class Failed(Exception):
    """A call raised the argument. The network stack raises many kinds, and none is our bug."""


class Worker:
    def __init__(self, stack: int) -> None:
        self._turn = asyncio.Lock()
        self._bell = _thread.allocate_lock()  # held while there is nothing to do
        self._bell.acquire()
        self._call: Any = None  # a function and its arguments; the thread clears it when done
        self._outcome: Any = None
        self._busy = 0  # seconds
        _thread.stack_size(stack)
        _thread.start_new_thread(self._run, ())

    async def call(self, function: Callable[..., Any], *arguments: object) -> Any:
        """Run a function in the thread, and give its result."""
        await self._turn.acquire()  # not `async with`, whose end needs memory
        try:
            self._call, self._busy = (function, arguments), 0
            self._bell.release()
            pause = 2
            while self._call:
                await asyncio.sleep_ms(pause)
                pause = min(2 * pause, 20)
            outcome, self._outcome = self._outcome, None
        finally:
            self._turn.release()
        if isinstance(outcome, Exception):
            raise Failed(outcome)
        return outcome

    def watch(self) -> None:
        """Call once a second."""
        self._busy += 1
        if self._call and self._busy > _HUNG_S:
            raise RuntimeError("the network worker hung")

    def _run(self) -> None:
        while self._bell.acquire():
            self._serve()

    def _serve(self) -> None:
        """Apart from `_run`, whose endless frame would keep the latest call in the heap."""
        try:
            self._outcome = self._call[0](*self._call[1])
        except Exception as error:
            self._outcome = error
        self._call = None
