"""Chooses the revision of Manual 20."""

from loadrules.core.errors import InputError
from loadrules.core.figures import listing
from loadrules.engine.rules import RuleContext, Rules

AREA = "adequacy"


def manual_20_rules(context: RuleContext) -> Rules:
    """The adequacy rules, under the revision that the user named or else the latest that we hold."""
    revisions_held = context.book.revisions(AREA)
    if context.revision is not None and context.revision not in revisions_held:
        cause = f"We hold no revision {context.revision} of Manual 20."
        raise InputError.at("--revision", cause, f"Use {listing(revisions_held)}.")
    revision = context.revision or max(revisions_held)
    # The user's number was Manual 20's. It must not be taken for a revision of Manual 19, whose latest rules apply.
    context.revision = None
    return context.rules(AREA, revision)
