"""What the officer's certification form says. Nobody is named on it, and it is never signed here."""

from dataclasses import dataclass, replace

from loadrules.calculators.calculation import Calculation
from loadrules.calculators.peak_shaving.plan import Plan
from loadrules.calculators.peak_shaving.review import Filing, review
from loadrules.core.errors import InputError
from loadrules.core.models import Document
from loadrules.engine.rules import RuleContext


@dataclass(frozen=True)
class Undertaking:
    plan: Document[Plan]
    wording: list[str]
    """PJM's own paragraphs, if the user supplied them."""


def certify(context: RuleContext, undertaking: Undertaking) -> Calculation:
    """The plan is reviewed as it will stand once signed, so that the officer hears of its gaps first."""
    document, plan = undertaking.plan, undertaking.plan.content
    if not plan.company:
        raise InputError.at(document.place("company"), "The form must name the company.", "Fill it in.")
    signed = plan.certification.model_copy(update={"signed": True, "plan_digest": plan.digest, "signed_on": None})
    reviewed = review(
        context, Filing([replace(document, content=plan.model_copy(update={"certification": signed}))], [])
    )
    context.findings.discard("note")
    state = (
        "ready to sign" if undertaking.wording else "a draft in our words, not for filing; give PJM's with --wording"
    )
    gaps = " The plan itself has gaps, which should be filled first." if reviewed.adverse else ""
    return Calculation(
        "ready" if undertaking.wording else "draft",
        f"The certification form for {plan.company} is {state}.{gaps}",
        reviewed.revision,
        reviewed.adverse,
        {"zones": reviewed.tables["zones"][["zone", "existing_mw", "planned_mw", "total_mw"]]},
        {"plan_digest": plan.digest},
    )
