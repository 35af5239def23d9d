"""A stand-in for the loader in a chip's ROM, and images to write with it."""

import hashlib
import random
import struct
import zlib

from esptool.targets import CHIP_DEFS

MEMORY_END, SYNC, WRITE_REGISTER, READ_REGISTER = 0x06, 0x08, 0x09, 0x0A
BEGIN, DATA, MD5, SECURITY_INFO, ERASE_ALL = 0x10, 0x11, 0x13, 0x14, 0xD0
FILE_SYSTEM = 0x200000


def image(chip, banner="MicroPython v1.28.0 on 2026-04-06", room=0x1F0000):
    """Laid out as a real one: a boot loader, partitions, and a program that ends in its hash."""
    facts = CHIP_DEFS[chip]
    header = (b"\xe9\x02" + bytes(10) + struct.pack("<H", facts.IMAGE_CHIP_ID)).ljust(24, b"\0")
    program = header
    for segment in banner.encode().ljust(64), random.Random(1).randbytes(100_000):
        program += struct.pack("<II", 0x3C000000, len(segment)) + segment
    program += bytes(16 - len(program) % 16)
    loader = header.ljust(0x8000 - facts.BOOTLOADER_FLASH_OFFSET, b"\xff")
    partitions = (1, 2, 0x9000, 0x6000), (0, 0, 0x10000, room)
    table = b"".join(struct.pack("<HBBII20x", 0x50AA, *one) for one in partitions)
    loader += table.ljust(0x8000, b"\xff")
    return loader + program + hashlib.sha256(program).digest()


def wrong_files():
    """For a C3: each file, and what both `flash` and the installer must say of it."""
    right = image("esp32c3")
    return [
        (b"", "is no image for an"),
        (b"<!doctype html><title>404</title>", "is no image for an"),
        (image("esp32s3"), "is no image for an"),
        (right[:14], "only a part"),
        (right[:-1000], "only a part"),
        (right[0x10000:], "only a part"),  # as MicroPython's .app-bin
        (right[:100_000] + b"??" + right[100_002:], "is damaged"),
        (right.ljust(2 * FILE_SYSTEM, b"\xff"), "would overwrite or lose"),
        (image("esp32c3", room=0x300000), "would overwrite or lose"),  # as the OTA variant
        (image("esp32c3", "Another program 9.1"), "is not MicroPython"),
        (image("esp32c3", "MicroPython v1.9.4"), "older than MicroPython 1.25"),
        (image("esp32c3", "MicroPython v1.24.1"), "older than MicroPython 1.25"),
    ]


def _framed(packet):
    return b"\xc0" + packet.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc") + b"\xc0"


class Rom:
    """`flash` is what lies before the file system, which nothing may write beyond."""

    def __init__(self, chip, psram_fuses=0):
        self.chip = facts = CHIP_DEFS[chip]
        self.flash = bytearray(b"\xff" * FILE_SYSTEM)
        self.commands = []
        self.flips_a_bit = False
        self.registers = {facts.CHIP_DETECT_MAGIC_REG_ADDR: getattr(facts, "MAGIC_VALUE", 0) or 0}
        if chip == "esp32s2":
            self.registers[facts.EFUSE_BLOCK1_ADDR + 12] = psram_fuses << 28
        self.watchdog_set = False
        self._unlocked = False
        self._heard = b""

    def feed(self, data):
        """Gives the replies."""
        *packets, self._heard = (self._heard + data).split(b"\xc0")
        plain = [one.replace(b"\xdb\xdc", b"\xc0").replace(b"\xdb\xdd", b"\xdb") for one in packets]
        return b"".join(self._answer(one[1], one[8:]) for one in plain if one[:1] == b"\0")

    def _answer(self, command, data):
        self.commands.append(command)
        words = struct.unpack("<4I", data[:16].ljust(16, b"\0"))
        value, body, status = 0, b"", bytes(4)
        if command == SYNC:
            value = 0x20120707
        elif command == READ_REGISTER:
            value = self.registers.get(words[0], 0)
        elif command == WRITE_REGISTER:
            self._write_register(*words[:2])
        elif command == SECURITY_INFO and self.chip.CHIP_NAME == "ESP32":
            status = b"\x01\x05\0\0"  # it does not know that command
        elif command == SECURITY_INFO:
            named = self.chip.CHIP_NAME != "ESP32-S2"
            body = bytes(12) + struct.pack("<II", self.chip.IMAGE_CHIP_ID, 0) * named
        elif command == BEGIN:
            assert words[3] + words[0] <= FILE_SYSTEM
            self._at, self._inflating = words[3], zlib.decompressobj()
        elif command == DATA:
            piece = self._inflating.decompress(data[16:])
            self.flash[self._at : self._at + len(piece)] = piece
            self.flash[self._at] ^= self.flips_a_bit
            self._at += len(piece)
        elif command == ERASE_ALL:
            self.flash[:] = b"\xff" * FILE_SYSTEM
        elif command == MD5:
            body = hashlib.md5(self.flash[words[0] : words[0] + words[1]]).digest()
        reply = _framed(struct.pack("<BBHI", 1, command, len(body) + 4, value) + body + status)
        return reply * (8 if command == SYNC else 1) + _framed(b"OHAI") * (command == MEMORY_END)

    def _write_register(self, address, value):
        if address == getattr(self.chip, "RTC_CNTL_WDTWPROTECT_REG", None):
            self._unlocked = value == self.chip.RTC_CNTL_WDT_WKEY
        elif address == getattr(self.chip, "RTC_CNTL_WDTCONFIG0_REG", None) and self._unlocked:
            self.watchdog_set = bool(value >> 31)
