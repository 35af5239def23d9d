"""A decoder at work on one stream, and the evidence that a diagnosis needs."""

from hanport import Decoder, Message

KEY_CAUSES = ("no_key", "wrong_key", "wrong_auth_key", "no_auth_key")
_SAMPLE = 32 * 1024


class Attempt:
    def __init__(self, decoder: Decoder) -> None:
        self.decoder = decoder
        self.sample = b""  # how the stream begins
        self.size = 0
        self.messages = 0

    def feed(self, data: bytes) -> list[Message]:
        self.note(data)
        return self.decode(data)

    def note(self, data: bytes) -> None:
        self.sample += data[: _SAMPLE - len(self.sample)]
        self.size += len(data)

    def decode(self, data: bytes) -> list[Message]:
        messages = self.decoder.feed(data)
        self.messages += len(messages)
        return messages

    @property
    def proofs(self) -> int:
        """How many frames came through intact, whether or not they could be read."""
        return self.decoder.frames + sum(self.decoder.errors.get(cause, 0) for cause in KEY_CAUSES)
