"""Weigh what is in this 64-bit interpreter's heap as a 32-bit chip would hold it.

A block of the heap is four words on both, so whatever is made of words takes as many blocks on the
chip, at half the size. A buffer takes as many bytes, and so up to twice the blocks. The two are
told apart by their first word: a pointer or a small integer has nothing in its top two bytes, and
text and bytecode have. A buffer that starts like a pointer is found through its owner.

For speed the count is machine code, so the interpreter compiles this file itself.
"""

# Viper has the pointer types built in.
# ruff: noqa: F821

import gc
import struct
import sys

import micropython
import uctypes

_BLOCK = 32
_PER_BYTE = 4  # blocks in a byte of the allocation table


def _find_heap() -> "tuple[int, int, int]":
    """The allocation table, the first block, and how many there are.

    `sys.modules` lies in the interpreter's state, and the collector's fields come later in it.
    """
    blocks = (gc.mem_alloc() + gc.mem_free()) // _BLOCK
    table = last = 0
    for address in range(id(sys.modules), id(sys.modules) + 4096, 8):
        word = struct.unpack("Q", uctypes.bytes_at(address, 8))[0]
        if word == blocks // _PER_BYTE:
            table = last
        elif table and word - last == blocks * _BLOCK:
            return table, last, blocks
        last = word
    raise RuntimeError("this MicroPython's heap is not laid out as sim/board/census.py expects")


_TABLE, _POOL, _BLOCKS = _find_heap()
_BYTES, _BYTEARRAY = id(bytes) & 0xFFFFFFFF, id(bytearray) & 0xFFFFFFFF


@micropython.viper
def chip_bytes() -> int:
    """Of all that is allocated, garbage included."""
    table, pool, blocks = ptr8(_TABLE), int(_POOL), int(_BLOCKS)
    bytes_type, bytearray_type = int(_BYTES), int(_BYTEARRAY)
    total = 0  # in the chip's blocks
    tails = 0
    while blocks:  # downwards, so that an allocation's tails come before its head
        blocks -= 1
        state = table[blocks >> 2] >> ((blocks & 3) << 1) & 3
        if state == 2:
            tails += 1
        elif state:
            total += tails + 1
            halves = ptr32(pool + (blocks << 5))  # of its words
            top = halves[1] >> 16
            if top != 0 and top != 0xFFFF:
                end = ptr32(pool + ((blocks + tails) << 5))  # what is spare there is zeroed
                total += tails + (1 if end[4] | end[5] | end[6] | end[7] else 0)
            elif halves[0] == bytes_type or halves[0] == bytearray_type:
                size, data = halves[4], halves[6] | halves[7] << 32
                if size > 16 and data >= pool and data < pool + (int(_BLOCKS) << 5):
                    top = ptr32(data)[1] >> 16
                    if top == 0 or top == 0xFFFF:
                        total += ((size + 15) >> 4) - ((size + 31) >> 5)
            tails = 0
    return total << 4
