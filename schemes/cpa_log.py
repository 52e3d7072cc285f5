"""The CPA-anonymous group signature, with a size that is logarithmic in the group's.

>>> from schemes import cpa_log
>>> gpk, gmsk, gsk = cpa_log.keygen(1000, params="toy")
>>> signature = cpa_log.sign(gpk, gsk[5], b"hello")
>>> cpa_log.verify(gpk, b"hello", signature), cpa_log.open(gpk, gmsk, b"hello", signature)
(True, 5)
"""

from schemes.log_group import LogGroupSignature

__all__ = ["keygen", "open", "sign", "verify"]

SCHEME = LogGroupSignature(ciphertexts=1)
keygen, sign, verify, open = SCHEME.keygen, SCHEME.sign, SCHEME.verify, SCHEME.open
