"""pycryptodome's AES-GCM, for `sternlab audit examples/audit/aes_gcm.py:AesGcm`."""

from Crypto.Cipher import AES


class AesGcm:
    symmetric = True

    def keygen(self, tape):
        key = tape.read(16)
        return key, key

    def encrypt(self, key, message, tape):
        nonce = tape.read(12)
        body, tag = AES.new(key, AES.MODE_GCM, nonce=nonce).encrypt_and_digest(message)
        return nonce + body + tag

    def decrypt(self, key, ciphertext):
        nonce, body, tag = ciphertext[:12], ciphertext[12:-16], ciphertext[12:][-16:]
        return AES.new(key, AES.MODE_GCM, nonce=nonce).decrypt_and_verify(body, tag)
