"""AES-128-GCM from the one mode that the board has: ECB.

The work is done in place and with small integers, so no block of a message allocates anything.
"""

import sys
from struct import pack_into

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .framing import Bytes

if sys.implementation.name == "cpython":

    def _encipher(key: bytes, blocks: bytearray) -> None:
        from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes

        blocks[:] = Cipher(algorithms.AES(key), modes.ECB()).encryptor().update(blocks)

else:
    from cryptolib import aes  # here, because each import of it searches the board's flash

    def _encipher(key: bytes, blocks: bytearray) -> None:
        aes(key, 1).encrypt(blocks, blocks)


def crypt(key: bytes, nonce: bytes, data: "Bytes", counter: int = 2) -> bytes:
    """Counter mode, which enciphers and deciphers alike."""
    stream = bytearray(len(data) + 15 & -16)
    for at in range(0, len(stream), 16):
        pack_into(">12sI", stream, at, nonce, counter + at // 16)
    _encipher(key, stream)
    for at in range(len(data)):
        stream[at] ^= data[at]
    return bytes(memoryview(stream)[: len(data)])


def tag(key: bytes, nonce: bytes, associated: bytes, ciphertext: "Bytes") -> bytes:
    multiples = _multiples(key)
    lengths = (len(associated) << 67 | len(ciphertext) << 3).to_bytes(16, "big")
    state = bytearray(16)
    for data in associated, ciphertext, lengths:
        _hash(state, multiples, data)
    return crypt(key, nonce, state, 1)


def _multiples(key: bytes) -> "list[list[int]]":
    """The hash key times 0 to 15, each as six words of 24 bits. The last word holds one byte.

    GCM writes its bits backwards, so a shift to the right multiplies by x.
    """
    power = bytearray(16)
    _encipher(key, power)
    multiples = [[0, 0, 0, 0, 0, 0] for _ in range(16)]
    for bit in range(4):
        carry = 0xE1 * (power[15] & 1)  # x^128 = 1 + x + x^2 + x^7
        for at in range(16):
            byte = power[at]
            for nibble in range(16):
                if nibble & 8 >> bit:
                    multiples[nibble][at // 3] ^= byte << 16 - at % 3 * 8
            power[at] = carry ^ byte >> 1
            carry = byte << 7 & 255
    return multiples


def _hash(state: bytearray, multiples: "list[list[int]]", data: "Bytes") -> None:
    """Add each block to `state`, and multiply that by the hash key, four bits at a time.

    One call takes every block, since MicroPython puts a frame with so many variables on the heap.
    """
    for start in range(0, len(data), 16):
        for at in range(min(len(data) - start, 16)):
            state[at] ^= data[start + at]
        a = b = c = d = e = f = 0  # the product's words: variables are far quicker than a list
        for index in range(31, -1, -1):
            ma, mb, mc, md, me, mf = multiples[state[index >> 1] >> (0 if index & 1 else 4) & 15]
            spill = f >> 16 & 15
            f = mf ^ f >> 20 << 16 ^ (e & 15) << 20
            e = me ^ e >> 4 ^ (d & 15) << 20
            d = md ^ d >> 4 ^ (c & 15) << 20
            c = mc ^ c >> 4 ^ (b & 15) << 20
            b = mb ^ b >> 4 ^ (a & 15) << 20
            a = ma ^ a >> 4 ^ spill << 20 ^ spill << 19 ^ spill << 18 ^ spill << 13
        for at in range(16):  # write the bytes of `a`, and move the next word up after each third
            state[at] = a >> 16 - at % 3 * 8 & 255
            if at % 3 == 2:
                a = b
                b = c
                c = d
                d = e
                e = f
