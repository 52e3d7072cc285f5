"""The CCA-anonymous group signature, with a size that is logarithmic in the group's.

>>> from schemes import cca_log
>>> gpk, gmsk, gsk = cca_log.keygen(1000, params="toy")
>>> signature = cca_log.sign(gpk, gsk[5], b"hello")
>>> cca_log.verify(gpk, b"hello", signature), cca_log.open(gpk, gmsk, b"hello", signature)
(True, 5)
"""

from schemes.log_group import LogGroupSignature

__all__ = ["keygen", "open", "sign", "verify"]

SCHEME = LogGroupSignature(ciphertexts=2)
keygen, sign, verify, open = SCHEME.keygen, SCHEME.sign, SCHEME.verify, SCHEME.open
