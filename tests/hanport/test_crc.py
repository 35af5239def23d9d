import random

from hanport import crc
from hanport.crc import ARC, X25, crc16


def test_both_crcs_give_their_published_check_values():
    for function in crc16, crc.by_bytes:
        assert function(X25, 0xFFFF, b"123456789") ^ 0xFFFF == 0x906E
        assert function(ARC, 0, b"123456789") == 0xBB3D


def test_computers_shortcuts_give_what_a_board_does():
    chance = random.Random(23)
    for size in [*range(200), *range(200, 4200, 97)]:
        data = chance.randbytes(size)
        for polynomial in X25, ARC:
            for start in 0, chance.getrandbits(16):
                assert crc16(polynomial, start, data) == crc.by_bytes(polynomial, start, data)
