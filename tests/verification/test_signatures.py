"""Signing letters, and what `verify` says of a signature."""

import asyncio
import io
import shutil
import socket
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from cryptography.hazmat.primitives import serialization
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import FreeText

import loadrules as api
from loadrules.reports import signing
from tests import keys
from tests.keys import PASSPHRASE
from tests.support import CASES, STORED, WORKED_DROP, Output, attachments, loadrules, refusal, verdict, write
from tests.verification import forgery


@pytest.fixture(autouse=True)
def passphrase_and_no_network(monkeypatch):
    monkeypatch.setenv(signing.PASSPHRASE_VARIABLE, PASSPHRASE)
    monkeypatch.setattr(socket, "getaddrinfo", lambda *_, **__: pytest.fail("signing must not use the network"))


def identity(*name, **details):
    """With an elliptic-curve key, which is far quicker to make than an RSA one."""
    return keys.identity(*name, elliptic=True, **details)


def signed_by(who, letter=STORED / "0.1.0/sample-dlc.pdf"):
    return write("signed.pdf", signing.open_key(who.save_key()).sign(letter.read_bytes()))


@pytest.mark.slow
def test_every_letter_is_signed_and_no_secret_is_written():
    issuer = keys.identity()
    output = Output(*WORKED_DROP, "--letter-per-registration", "--sign", issuer.save_key(), pdf=True)
    letters = list(output.folder.rglob("*.pdf"))
    assert [PdfReader(path).get_fields()["Issuer"]["/V"]["/SubFilter"] for path in letters] == [
        "/ETSI.CAdES.detached"
    ] * 4

    said = verdict("out/letters/R1.pdf", "--trust", issuer.save_certificate(), status=0)
    assert "Signed by Common Name: Example Co" in said
    assert "Nothing has changed since it was signed. - Its certificate is one that you trust." in said

    form = (serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    secrets = [
        PASSPHRASE.encode(),
        b"issuer.p12",
        issuer.key.private_bytes(*form)[-40:],
        Path("issuer.p12").read_bytes()[-40:],
    ]
    written = [output.summary.encode(), *(path.read_bytes() for path in output.folder.rglob("*") if path.is_file())]
    written += [data for path in letters for data in attachments(path).values()]
    assert not [
        secret for secret in secrets for data in written if secret in data or secret.hex().encode() in data.lower()
    ]
    assert PASSPHRASE not in repr(signing.open_key("issuer.p12"))


@pytest.mark.slow
def test_the_settings_name_the_key_and_whom_to_trust(monkeypatch):
    issuer = identity()
    loadrules(
        "settings", "--signing-key", issuer.save_key(), "--trusted-certificates", issuer.save_certificate("a.cer")
    )
    Path("elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    Output(*WORKED_DROP, pdf=True)
    assert "is one that you trust" in verdict("out/letter.pdf", status=0)
    assert b"p12" not in attachments("out/letter.pdf")["request.json"]


@pytest.mark.slow
def test_python_signs_even_inside_a_notebooks_event_loop():
    async def cell():
        files = {name: CASES / f"load-drop/{name}.csv" for name in ("registrations", "events", "meter")}
        api.run("drop", **files).write("out", sign=identity().save_key(passphrase=None))

    asyncio.run(cell())
    assert "Signed by Common Name: Example Co" in verdict("out/letter.pdf", status=0)


def test_a_certificate_is_trusted_through_its_authority_and_never_by_its_name():
    authority = identity("Example Authority", is_authority=True)
    trust = ["--trust", authority.save_certificate("authority.pem"), "--trust", identity().save_certificate()]
    assert "is one that you trust" in verdict(signed_by(identity(certified_by=authority)), *trust, status=0)
    assert "is NOT one that you trust" in verdict(signed_by(identity()), *trust, status=0)
    assert "is NOT one that you trust" in verdict("signed.pdf", status=0)


def test_a_letter_outlives_its_certificate():
    issuer = identity(days=(-400, -30))
    key = signing.SigningKey("issuer.p12", issuer.save_key().read_bytes(), PASSPHRASE.encode())

    class LastYear(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(UTC) - timedelta(days=365)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(signers.pdf_signer, "datetime", LastYear)
        patch.setattr(signing, "datetime", LastYear)
        write("signed.pdf", key.sign((STORED / "0.1.0/sample-dlc.pdf").read_bytes()))
    said = verdict("signed.pdf", "--trust", issuer.save_certificate(), status=0)
    assert "is one that you trust" in said
    assert "The certificate expired on" in said
    with pytest.raises(api.InputError, match="valid only from"):
        key.sign((STORED / "0.1.0/sample-dlc.pdf").read_bytes())


def test_a_change_appended_after_signing_is_reported():
    writer = PdfWriter(signed_by(identity()), incremental=True)
    writer.add_annotation(0, FreeText(text="Paid", rect=(500, 10, 560, 30)))
    writer.write("changed.pdf")
    assert "It has been CHANGED since it was signed." in verdict("changed.pdf", status=1)


def test_a_change_that_only_the_signature_can_show_fails():
    """A line drawn in the margin, where there is no text to cover."""
    writer = IncrementalPdfFileWriter(io.BytesIO(signed_by(identity()).read_bytes()))
    writer.add_stream_to_page(0, writer.add_object(generic.StreamObject(stream_data=b"0 0 m 5 0 l S")))
    with Path("changed.pdf").open("wb") as file:
        writer.write(file)
    assert "Does not match: 1 difference. - The PDF has been changed since it was signed." in verdict(
        "changed.pdf", status=1
    )


def test_a_change_of_title_is_reported_and_passes():
    writer = IncrementalPdfFileWriter(io.BytesIO(signed_by(identity()).read_bytes()))
    writer.set_info(generic.DictionaryObject({generic.NameObject("/Title"): generic.TextStringObject("Filed")}))
    with Path("retitled.pdf").open("wb") as file:
        writer.write(file)
    assert "the file's properties (such as its title) have changed" in verdict("retitled.pdf", status=0)


def test_the_signer_of_a_document_without_proof_is_still_named():
    notice = forgery.printed("<p>A notice.</p>", None)
    said = refusal("verify", signed_by(identity(), notice))
    assert "carries no proof" in said
    assert "Signed by Common Name: Example Co" in said


def test_saving_it_again_breaks_the_signature():
    assert "The signature is BROKEN" in verdict(forgery.edited(signed_by(identity()), lambda _: None), status=1)


def test_a_signed_form_can_be_filled_in_and_signed_by_the_officer():
    form = signed_by(identity(), STORED / "0.1.0/peak-shaving-certify.pdf")
    writer = IncrementalPdfFileWriter(io.BytesIO(form.read_bytes()))
    [title] = [field for field in writer.root["/AcroForm"]["/Fields"] if field.get_object()["/T"] == "title"]
    title.get_object()["/V"] = generic.TextStringObject("Vice President")
    writer.mark_update(title)
    officer = signers.SimpleSigner.load_pkcs12(identity("The officer").save_key(), passphrase=PASSPHRASE.encode())
    countersigned = signers.sign_pdf(writer, signers.PdfSignatureMetadata(field_name="Officer"), officer)
    said = verdict(write("certified.pdf", countersigned.getvalue()), status=0)
    assert "only form fields or further signatures have been filled in" in said
    assert "Signed by Common Name: The officer" in said


def test_a_key_that_cannot_be_used_is_refused(monkeypatch):
    def signing_with(key, *more):
        return refusal(*WORKED_DROP, "--out=out", "--sign", key, *more)

    assert "cannot be opened" in signing_with("nowhere.p12")
    assert "not a PKCS #12 file" in signing_with(identity().save_certificate())
    assert "valid only from" in signing_with(identity(days=(-400, -30)).save_key())
    assert "nothing to sign" in signing_with(identity().save_key(), "--no-pdf")
    monkeypatch.setenv(signing.PASSPHRASE_VARIABLE, "mistaken words")
    said = signing_with("issuer.p12")
    assert "The passphrase is wrong" in said
    assert "mistaken" not in said
    monkeypatch.delenv(signing.PASSPHRASE_VARIABLE)
    assert signing.PASSPHRASE_VARIABLE in signing_with("issuer.p12")
    assert signing.open_key("issuer.p12", ask=lambda: PASSPHRASE).passphrase == PASSPHRASE.encode()


def test_a_key_left_among_the_inputs_is_refused_and_not_attached():
    Path("meters").mkdir()
    shutil.copy(CASES / "load-drop/meter.csv", "meters")
    key = identity().save_key("meters/issuer.p12")
    assert "meters/issuer.p12" in refusal(*WORKED_DROP[:3], "--meter=meters", "--out=out", "--sign", key)


def test_a_folder_of_certificates_may_hold_other_files():
    issuer = keys.identity()
    write("trusted/README.txt", "Those whom we trust.")
    issuer.save_certificate("trusted/issuer.pem")
    assert "is one that you trust" in verdict(signed_by(issuer), "--trust=trusted", status=0)


def test_only_a_certificate_can_be_trusted():
    assert "not a certificate" in refusal("verify", STORED / "letter-1.pdf", "--trust", identity().save_key())
