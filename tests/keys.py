"""Made-up certificates and signing keys."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12

PASSPHRASE = "a made-up passphrase"


class Identity(NamedTuple):
    key: Any
    certificate: x509.Certificate

    def save_key(self, name="issuer.p12", passphrase=PASSPHRASE):
        lock = (
            serialization.BestAvailableEncryption(passphrase.encode()) if passphrase else serialization.NoEncryption()
        )
        Path(name).write_bytes(pkcs12.serialize_key_and_certificates(b"key", self.key, self.certificate, None, lock))
        return Path(name)

    def save_certificate(self, name="issuer.pem"):
        encoding = serialization.Encoding.PEM if name.endswith(".pem") else serialization.Encoding.DER
        Path(name).write_bytes(self.certificate.public_bytes(encoding))
        return Path(name)


def identity(name="Example Co", *, certified_by=None, is_authority=False, days=(-1, 30), elliptic=False):
    key = ec.generate_private_key(ec.SECP256R1()) if elliptic else rsa.generate_private_key(65537, 2048)
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    first, last = (datetime.now(UTC) + timedelta(days=offset) for offset in days)
    builder = x509.CertificateBuilder(
        issuer_name=certified_by.certificate.subject if certified_by else subject,
        subject_name=subject,
        public_key=key.public_key(),
        serial_number=x509.random_serial_number(),
    )
    builder = builder.not_valid_before(first).not_valid_after(last)
    builder = builder.add_extension(x509.BasicConstraints(ca=is_authority, path_length=None), critical=True)
    return Identity(key, builder.sign(certified_by.key if certified_by else key, hashes.SHA256()))
