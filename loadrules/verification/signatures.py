"""Checks a letter's digital signatures, without the network."""

import io
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any, Literal, NamedTuple

from loadrules.core.errors import Faults, InputError
from loadrules.formats.source import Source
from loadrules.reports.filters import eastern
from loadrules.reports.signing import quieten_pyhanko

ChangeSinceSigning = Literal["none", "properties", "filled_in", "changed", "broken"]
_CHANGES: dict[ChangeSinceSigning, str] = {
    "none": "Nothing has changed since it was signed.",
    "properties": "Since it was signed, the file's properties (such as its title) have changed, or timestamps or "
    "certificates have been added. Its pages and attachments have not changed.",
    "filled_in": "Since it was signed, only form fields or further signatures have been filled in.",
    "changed": "It has been CHANGED since it was signed.",
    "broken": "The signature is BROKEN: the PDF was changed, or saved again by another program, after it was signed.",
}


class Signature(NamedTuple):
    signer: str
    """The name in the certificate. It is only the signer's own claim unless `is_trusted`."""
    fingerprint: str
    """The SHA-256 of the certificate, by which the signer can confirm it."""
    signed_at: datetime | None
    """By the signer's own clock."""
    expired_at: datetime | None
    """When the certificate expired, if it has."""
    is_trusted: bool
    change_since_signing: ChangeSinceSigning

    @property
    def is_violated(self) -> bool:
        return self.change_since_signing in ("changed", "broken")

    def in_words(self) -> list[str]:
        """Who signed, and then all else that a reader should know."""
        if not self.fingerprint:
            return ["It was signed once, but the signature can no longer be read.", _CHANGES["broken"]]
        when = f", on {eastern(self.signed_at)} by its own clock" if self.signed_at else ""
        sentences = [f"Signed by {self.signer}{when}.", _CHANGES[self.change_since_signing]]
        if self.is_trusted:
            sentences.append("Its certificate is one that you trust. Whether it has been revoked was not checked.")
        elif self.change_since_signing != "broken":
            sentences.append(
                "Its certificate is NOT one that you trust, so anyone could have put that name on it. To trust it, get "
                "the certificate from the issuer and name it with --trust, or in the settings."
            )
        if self.expired_at:
            sentences.append(f"The certificate expired on {self.expired_at:%Y-%m-%d}. It was judged as of signing.")
        return [*sentences, f"The certificate's SHA-256 is {self.fingerprint}."]


_UNREADABLE = Signature("", "", None, None, False, "broken")


def read_certificates(sources: Iterable[Source]) -> list[Any]:
    """The certificates in some PEM or DER files. In a folder, files that are not named as certificates are skipped."""
    certificates: list[Any] = []
    faults = Faults()
    for source in sources:
        is_in_folder = "/" in source.name
        if is_in_folder and not source.name.lower().endswith((".pem", ".crt", ".cer", ".der")):
            continue
        with faults.gathering():
            certificates += _certificates_in(source)
    faults.raise_any()
    return certificates


def _certificates_in(source: Source) -> list[Any]:
    from asn1crypto.x509 import Certificate
    from cryptography import x509
    from cryptography.hazmat.primitives.serialization import Encoding

    try:
        if b"-----BEGIN" in source.data:
            found = x509.load_pem_x509_certificates(source.data)
        else:
            found = [x509.load_der_x509_certificate(source.data)]
    except ValueError:
        fix = "Ask the issuer for its certificate as a .pem, .crt or .cer file. Its private key is not needed."
        raise InputError.at(source.name, "It is not a certificate.", fix) from None
    return [Certificate.load(certificate.public_bytes(Encoding.DER)) for certificate in found]


def check_signatures(pdf: bytes, trusted: Sequence[Any]) -> list[Signature]:
    """Each signature, oldest first. `trusted` comes from `read_certificates`."""
    if b"/ByteRange" not in pdf:  # every signature has this, uncompressed, and pyHanko is slow to import
        return []
    quieten_pyhanko()
    from pyhanko.pdf_utils.reader import PdfFileReader

    try:
        embedded = PdfFileReader(io.BytesIO(pdf), strict=False).embedded_regular_signatures
        return [_check(signature, trusted) for signature in embedded] or [_UNREADABLE]
    except Exception:  # a damaged signature can raise nearly anything
        return [_UNREADABLE]


def _check(signature: Any, trusted: Sequence[Any]) -> Signature:
    from pyhanko.sign.diff_analysis import ModificationLevel
    from pyhanko.sign.validation import validate_pdf_signature
    from pyhanko.sign.validation.settings import KeyUsageConstraints
    from pyhanko_certvalidator import ValidationContext

    certificate = signature.signer_cert
    signed_at = signature.self_reported_timestamp
    # The certificate is judged as of the day of signing, so that a letter outlives it.
    context = ValidationContext(trust_roots=list(trusted), allow_fetching=False, moment=signed_at)
    status = validate_pdf_signature(signature, context, key_usage_settings=KeyUsageConstraints(key_usage=set()))

    since: ChangeSinceSigning = "changed"
    if not (status.intact and status.valid):
        since = "broken"
    elif status.modification_level == ModificationLevel.NONE:
        since = "none"
    elif status.modification_level == ModificationLevel.LTA_UPDATES:
        since = "properties"
    elif status.modification_level == ModificationLevel.FORM_FILLING:
        since = "filled_in"
    return Signature(
        signer=certificate.subject.human_friendly,
        fingerprint=certificate.sha256.hex(),
        signed_at=signed_at,
        expired_at=certificate.not_valid_after if certificate.not_valid_after < datetime.now(UTC) else None,
        is_trusted=status.trusted,
        change_since_signing=since,
    )
