"""Prepare the chip and its heaps. This runs before the core is loaded, and uses nothing of it."""

import _thread
import binascii
import collections
import gc
import hashlib
import json
import os
import struct
import sys
import time

import esp32
import vfs
from flashbdev import bdev

# `heap` is the size that the Python heap must keep to, or 0 if there is ample room. `tls` says
# whether TLS can fit at all, and whether this start has made room for it. If that took a new area
# for the Python heap, it also pins something there, because an empty one goes back to the system.
Room = collections.namedtuple("Room", "heap stack ring tls")

# Both heaps together, before WiFi starts. An ESP32 has about 200 kB, a C3 220 and an S3 over 300.
_FITS_TLS = 210_000
_ALWAYS_FITS_TLS = 280_000
_AMPLE = 1_000_000
_HEAP_BESIDE_TLS = 113_000
_ROUNDING = 2048  # the system heap makes a large block up to twice this much larger than asked for
_DOUBLED = 100_000  # the Python heap starts smaller than this, and can double once without harm
_FREE, _LARGEST = 1, 2  # columns of idf_heap_info


def spare_the_flash() -> None:
    """Each read stops the chip for a moment. The stock mount reads 32 bytes at a time, and every
    import of a built-in such as `json` first searches the flash, unless it is in `sys.modules`.
    """
    try:
        faster = vfs.VfsLfs2(bdev, readsize=128, lookahead=64, mtime=False)
    except OSError:
        return  # it is not littlefs
    vfs.umount("/")
    vfs.mount(faster, "/")
    for module in binascii, collections, hashlib, json, os, struct:
        sys.modules[module.__name__] = module


def make(tls: bool) -> Room:
    gc.collect()
    heap, pin = _python_heap(), None
    total = heap + sum(_regions(_FREE))
    if heap < _DOUBLED:
        heap *= 2
    ready = total >= _ALWAYS_FITS_TLS
    if not ready and total >= _FITS_TLS and tls:
        pin = _grow_python_heap(_HEAP_BESIDE_TLS - _python_heap())
        heap, ready = _python_heap(), True
    if total >= _AMPLE:
        return Room(0, 16384, 8192, (True, True, None))
    # The worker uses 4.6 kB of stack without TLS. The ring holds three seconds of the busiest
    # meter, which is longer than a TLS handshake or a flash write keeps the loop from running.
    return Room(heap, 10240 if ready else 7168, 3072, (total >= _FITS_TLS, ready, pin))


def _regions(column: int) -> list[int]:
    return [region[column] for region in esp32.idf_heap_info(esp32.HEAP_DATA)]


def _python_heap() -> int:
    return gc.mem_alloc() + gc.mem_free() - max(_regions(_LARGEST))


def _grow_python_heap(size: int) -> object:
    """Make the heap's second area at this size, and give something in it. Left to itself, it would
    double the heap.

    An area is never larger than the largest system block, so idle threads' stacks take up the rest
    of that meanwhile. This spoils the chip's record of the least that has been free.
    """
    if size < 10_000:
        return None  # it is there already
    gate = _thread.allocate_lock()

    def wait() -> None:
        with gate:
            pass

    with gate:
        while (excess := max(_regions(_LARGEST)) - size) > _ROUNDING:
            _thread.stack_size(max(excess - _ROUNDING, 4096))
            _thread.start_new_thread(wait, ())
        before = _python_heap()
        filling = []
        while _python_heap() < before + size // 2:
            filling.append(bytearray(512))
    time.sleep_ms(100)  # for the threads to end
    pin = filling.pop()
    filling.clear()
    return pin
