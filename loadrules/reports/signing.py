"""Signs letters (PAdES), so that any PDF reader shows who issued one and whether it has changed since.

Nothing here uses the network. The key and its passphrase are held in memory only.
"""

import io
import logging
import os
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from loadrules.core import limits
from loadrules.core.errors import InputError

PASSPHRASE_VARIABLE = "LOADRULES_SIGNING_PASSPHRASE"
_EXPORT_FIX = "Export the certificate with its private key as a .p12 or .pfx file."


def quieten_pyhanko() -> None:
    """Call this before importing pyHanko, whose warnings and logs are of no use to our users."""
    warnings.filterwarnings("ignore", message="DSA is deprecated")  # given on import, whatever kind of key is used
    for library in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(library).setLevel(logging.CRITICAL)  # they log a traceback for each untrusted certificate


@dataclass(frozen=True)
class SigningKey:
    """A PKCS #12 file that is known to open. Get one from `open_key`."""

    path: str
    content: bytes = field(repr=False)
    passphrase: bytes | None = field(repr=False)

    @cached_property
    def _signer(self) -> Any:
        from pyhanko.sign import signers

        return signers.SimpleSigner.load_pkcs12_data(self.content, other_certs=(), passphrase=self.passphrase)

    def sign(self, pdf: bytes) -> bytes:
        """The PDF with an invisible signature added at its end. Its pages and attachments stay as they are."""
        quieten_pyhanko()
        from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
        from pyhanko.sign import fields, signers

        certificate = self._signer.signing_cert  # a service may have been running since before it expired
        _check_dates(self.path, certificate.not_valid_before, certificate.not_valid_after)
        metadata = signers.PdfSignatureMetadata(field_name="Issuer", subfilter=fields.SigSeedSubFilter.PADES)
        writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
        signed = io.BytesIO()
        # pyHanko starts an event loop, which it cannot do on a thread that has one already, as a notebook's does.
        with ThreadPoolExecutor(1) as thread:
            thread.submit(signers.sign_pdf, writer, metadata, self._signer, output=signed).result()
        return signed.getvalue()


def open_key(path: str | os.PathLike[str], ask: Callable[[], str] | None = None) -> SigningKey:
    """Reads and checks a key file.

    The passphrase comes from the environment. If it is not there and the file needs one, `ask` is called for it.
    """
    place = os.fspath(path)
    try:
        with Path(path).expanduser().open("rb") as file:
            content = file.read(limits.MIB)  # a real key file is a few thousand bytes
    except OSError as error:
        raise InputError.at(place, f"The signing key cannot be opened: {error.strerror}.", "Check its path.") from None
    if not content.startswith(b"\x30"):  # how every PKCS #12 file begins
        raise InputError.at(place, "It is not a PKCS #12 file.", _EXPORT_FIX)

    passphrase = None
    unlocked = _unlock(content, passphrase)
    if unlocked is None:
        typed = os.environ.get(PASSPHRASE_VARIABLE, "")
        if not typed and ask:
            typed = ask()
        passphrase = typed.encode()
        unlocked = _unlock(content, passphrase)
    if unlocked is None:
        cause = "The passphrase is wrong, or the file is damaged." if passphrase else "It needs a passphrase."
        raise InputError.at(
            place, cause, f"Put the key's passphrase in the environment variable {PASSPHRASE_VARIABLE}."
        )
    if unlocked.key is None or unlocked.cert is None:
        raise InputError.at(place, "It does not hold both a private key and its certificate.", _EXPORT_FIX)
    certificate = unlocked.cert.certificate
    _check_dates(place, certificate.not_valid_before_utc, certificate.not_valid_after_utc)
    return SigningKey(place, content, passphrase)


def _unlock(content: bytes, passphrase: bytes | None) -> Any:
    """The key and its certificates, or None if the passphrase does not open the file."""
    from cryptography.hazmat.primitives.serialization import pkcs12

    try:
        return pkcs12.load_pkcs12(content, passphrase)
    except ValueError:
        return None


def _check_dates(place: str, valid_from: datetime, valid_until: datetime) -> None:
    if not valid_from <= datetime.now(UTC) <= valid_until:
        cause = f"Its certificate is valid only from {valid_from:%Y-%m-%d} to {valid_until:%Y-%m-%d}."
        raise InputError.at(place, cause, "Sign with a current certificate.")
