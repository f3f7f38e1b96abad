"""SubmittedForm: the texts and files that came with a request, and the reading of them."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any, NamedTuple, TypeVar

from loadrules.core.errors import Fault, Faults, InputError, quote, suggest
from loadrules.core.models import Model
from loadrules.formats.source import Source
from loadrules.runner.job import Files, Input, Job
from loadrules.runner.options import read_options
from loadrules.service.fields import RULE_FILES, FormField, SharedOptions, model_fields, option_fields
from loadrules.service.orders import RunOrder

AnyModel = TypeVar("AnyModel", bound=Model)

_UNSAFE_IN_FILE_NAME = re.compile(r"[^\w .,=()&+#@'-]")
_LONGEST_FILE_NAME = 200


class JobInputs(NamedTuple):
    """What a form gives to a job."""

    order: RunOrder
    files: Files


@dataclass
class SubmittedForm:
    """A request's fields, whether they came as a form or as JSON.

    Each `take_` method removes the fields that it reads. `refuse_leftovers` then catches a misspelled name, which
    would otherwise be ignored.
    """

    texts: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    files: dict[str, list[Source]] = field(default_factory=lambda: defaultdict(list))
    expected_names: list[str] = field(default_factory=list)
    """The names that have been looked for so far, from which a spelling is suggested."""

    def add_text(self, name: str, text: str) -> None:
        self.texts[name].append(text)

    def add_file(self, name: str, filename: str, data: bytes) -> None:
        """Add an upload. A file called ID=NAME is about that location, zone or station, as on the command line."""
        without_folders = PurePosixPath(filename.replace("\\", "/")).name
        safe_name = _UNSAFE_IN_FILE_NAME.sub("_", without_folders)[-_LONGEST_FILE_NAME:]
        label, _, file_name = safe_name.rpartition("=")
        self.files[name].append(Source(file_name.lstrip(".") or "unnamed", data, label))

    def take_verbatim(self, name: str) -> str:
        """One field exactly as it was sent, such as a password. It is blank if it was not sent."""
        return "".join(self.texts.pop(name, []))

    def take_texts(self, fields: Iterable[FormField]) -> dict[str, Any]:
        """The text of each field that was filled in, or a list of texts where the field takes many."""
        values: dict[str, Any] = {}
        for form_field in fields:
            name = form_field.name
            self.expected_names.append(name)
            texts = [text for text in self.texts.pop(name, []) if text.strip()]
            if not texts:
                continue
            if form_field.many:
                # A page sends one on each line of a text box, and the API repeats the field.
                lines = "\n".join(texts).splitlines()
                values[name] = [line.strip() for line in lines if line.strip()]
            elif len(texts) > 1:
                raise InputError.at(name, "It is given several times.", "Give it once.")
            else:
                values[name] = texts[0]
        return values

    def take_model(self, model: type[AnyModel]) -> AnyModel:
        validated: AnyModel = read_options(model, self.take_texts(model_fields(model)), dashes=False)
        return validated

    def take_files(self, inputs: Iterable[Input], *, partial: bool = False) -> Files:
        """The uploads for each input that has any. With `partial`, even a required input may be left out."""
        files = {}
        for input in inputs:
            name = input.name
            self.expected_names.append(name)
            if any(self.texts.pop(name, [])):
                raise InputError.at(name, "It is text, and must be a file.", f"Upload it, as in curl -F {name}=@FILE.")
            sources = self.files.pop(name, [])
            if sources:
                files[name] = sources
            elif input.required and not partial:
                raise InputError.at(name, "No file is given.", f"Upload it. {input.help}")
        return files

    def take_job_inputs(self, job: Job, *, partial: bool = False) -> JobInputs:
        """A job's files and options. `partial` is for what staff add to a submission, where nothing is required."""
        files = self.take_files([*job.inputs, RULE_FILES], partial=partial)
        options = self.take_texts(option_fields(job))
        shared_options = self.take_texts(model_fields(SharedOptions))

        # Options are stored as typed. They are validated now only so that a mistake is refused at once.
        read_options(SharedOptions, shared_options, dashes=False)
        if not partial:
            read_options(job.options, options, dashes=False)
        return JobInputs(RunOrder(options=options, shared=shared_options), files)

    def refuse_leftovers(self) -> None:
        """Refuse the request if it has a field that nothing has taken. A blank one does no harm."""
        filled_in = [name for name, texts in self.texts.items() if any(texts)]
        faults = [
            Fault(quote(name), "It is not a field of this request.", suggest(name, self.expected_names))
            for name in [*filled_in, *self.files]
        ]
        Faults(faults).raise_any()

    def fingerprint(self, route: str) -> str:
        """A digest of the route and of the fields not yet taken. Runs store it, so its recipe must not change."""
        files = {}
        for name, sources in sorted(self.files.items()):
            files[name] = [(source.name, source.label, source.digest) for source in sources]
        request = ascii([route, sorted(self.texts.items()), files])
        return hashlib.sha256(request.encode()).hexdigest()
