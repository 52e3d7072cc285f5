"""The CCA-anonymous group signature of Section VI.

>>> from schemes import cca
>>> gpk, gmsk, gsk = cca.keygen(100, params="toy")
>>> signature = cca.sign(gpk, gsk[5], b"hello")
>>> cca.verify(gpk, b"hello", signature), cca.open(gpk, gmsk, b"hello", signature)
(True, 5)
"""

from schemes.group import GroupSignature

__all__ = ["keygen", "open", "sign", "verify"]

SCHEME = GroupSignature(ciphertexts=2)
keygen, sign, verify, open = SCHEME.keygen, SCHEME.sign, SCHEME.verify, SCHEME.open
