"""The figures for the officer's certification form: Manual 19, Attachment E. It is never filled in or signed here."""

from dataclasses import dataclass, replace

from loadrules.calculators.calculation import Calculation
from loadrules.calculators.peak_shaving.plan import Plan
from loadrules.calculators.peak_shaving.review import FiledPlans, review_plans
from loadrules.core.errors import InputError
from loadrules.core.models import Document
from loadrules.engine.rules import RuleContext


@dataclass(frozen=True)
class PlanToCertify:
    plan: Document[Plan]
    wording: list[str]
    """The paragraphs of PJM's own form. Without them the form is in our words, and only a draft."""


def prepare_certification(context: RuleContext, inputs: PlanToCertify) -> Calculation:
    """Give the form its figures and the plan's digest, and tell the officer of any gap in the plan."""
    plan = inputs.plan.content
    if not plan.company:
        raise InputError.at(inputs.plan.place("company"), "The form must name the company.", "Fill it in.")

    review = review_plans(context, FiledPlans(plans=[_as_if_signed(inputs.plan)], sell_offers=[]))
    # Notes would ask for the officer's name and the date of signing, which this form is about to supply.
    context.findings.discard("note")

    if inputs.wording:
        outcome = "ready"
        state = "ready to sign"
    else:
        outcome = "draft"
        state = "a draft in our words, not for filing; give PJM's with --wording"
    headline = f"The certification form for {plan.company} is {state}."
    if review.adverse:
        headline += " The plan itself has gaps, which should be filled first."

    return Calculation(
        outcome=outcome,
        headline=headline,
        revision=review.revision,
        adverse=review.adverse,
        tables={"zones": review.tables["zones"][["zone", "existing_mw", "planned_mw", "total_mw"]]},
        fields={"plan_digest": plan.digest},
    )


def _as_if_signed(document: Document[Plan]) -> Document[Plan]:
    """The plan as it will stand once the form is signed, so that the lack of a signature is not counted as a gap."""
    plan = document.content
    signed = plan.certification.model_copy(update={"signed": True, "plan_digest": plan.digest, "signed_on": None})
    return replace(document, content=plan.model_copy(update={"certification": signed}))
