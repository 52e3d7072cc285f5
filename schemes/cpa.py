"""The CPA-anonymous group signature of Section V.

>>> from schemes import cpa
>>> gpk, gmsk, gsk = cpa.keygen(100, params="toy")
>>> signature = cpa.sign(gpk, gsk[5], b"hello")
>>> cpa.verify(gpk, b"hello", signature), cpa.open(gpk, gmsk, b"hello", signature)
(True, 5)
"""

from schemes.group import GroupSignature

__all__ = ["keygen", "open", "sign", "verify"]

SCHEME = GroupSignature(ciphertexts=1)
keygen, sign, verify, open = SCHEME.keygen, SCHEME.sign, SCHEME.verify, SCHEME.open
