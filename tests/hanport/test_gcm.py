from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from hypothesis import given
from hypothesis import strategies as st

from hanport import gcm


@given(
    key=st.binary(min_size=16, max_size=16),
    nonce=st.binary(min_size=12, max_size=12),
    associated=st.binary(max_size=40),
    plain=st.binary(max_size=200),
)
def test_ciphertext_and_tag_equal_those_of_cryptography(key, nonce, associated, plain):
    sealed = gcm.crypt(key, nonce, plain)
    tag = gcm.tag(key, nonce, associated, sealed)
    assert sealed + tag == AESGCM(key).encrypt(nonce, plain, associated)


def test_counter_carries_into_its_next_byte_in_the_longest_message():
    key, nonce, plain = bytes(range(16)), bytes(12), bytes(4096)
    assert gcm.crypt(key, nonce, plain) == AESGCM(key).encrypt(nonce, plain, b"")[:-16]
