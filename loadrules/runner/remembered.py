"""Inputs that the user supplies once, and the settings then remember."""

from loadrules.formats.source import Source
from loadrules.runner.job import Files, Job
from loadrules.runner.options import read_options
from loadrules.runner.settings import Settings


def sync_remembered_inputs(job: Job, files: Files, settings: Settings) -> tuple[Files, Settings]:
    """Take the certification wording from an uploaded manual into the settings, or reuse the wording saved earlier.

    That is done for every input that has `Input.remembered`. In the files that are returned, such an input is only
    the extracted text, so a letter does not carry the whole manual. The caller saves the settings if they changed.
    """
    remembered_names = []
    extracted = {}
    for declared in job.inputs:
        if declared.remembered is None:
            continue
        remembered_names.append(declared.name)
        for source in files.get(declared.name, []):
            extracted[declared.name] = declared.remembered(source)
    settings = read_options(Settings, settings.model_dump() | extracted)

    synced_files = dict(files)
    for name in remembered_names:
        text = getattr(settings, name)
        if text:
            synced_files[name] = [Source(f"{name}.txt", text.encode())]
    return synced_files, settings
