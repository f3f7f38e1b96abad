"""The figures for the officer's certification form: Manual 19, Attachment E. It is never filled in or signed here."""

from dataclasses import dataclass, replace

from loadrules.calculators.calculation import Calculation
from loadrules.calculators.peak_shaving import AREA
from loadrules.calculators.peak_shaving.plan import Plan
from loadrules.calculators.peak_shaving.review import FiledPlans, review_plans
from loadrules.calculators.revision import current_rules
from loadrules.core.errors import InputError
from loadrules.core.figures import count
from loadrules.core.models import Document
from loadrules.engine.rules import RuleContext


@dataclass(frozen=True)
class PlanToCertify:
    plan: Document[Plan]
    wording: list[str]
    """The paragraphs of PJM's own form. Without them the form is in our words, and only a draft."""


def prepare_certification(context: RuleContext, inputs: PlanToCertify) -> Calculation:
    """Give the form its figures and the plan's digest, and mark it as not ready if the plan has any gap."""
    plan = inputs.plan.content
    if not plan.company:
        raise InputError.at(inputs.plan.place("company"), "The form must name the company.", "Fill it in.")

    rules = current_rules(context, AREA, plan.submitted_on)
    # Release 0.1.0 called a form ready whatever its plan's gaps, and counted a blank date of filing as one.
    is_first_release = rules.is_newer_than_letter("form_outcome")
    filled_in_later = ("certification",) if is_first_release else ("certification", "submitted_on")

    filed = FiledPlans(plans=[_as_if_signed(inputs.plan)], sell_offers=[], filled_in_later=filled_in_later)
    review = review_plans(context, filed)
    # Notes are for the staff who review the plan.
    context.findings.discard("note")

    gaps = int(review.tables["plans"]["gaps"].sum())
    outcome = rules.evaluate_scalar(
        "form", "form_outcome", gaps=0 if is_first_release else gaps, has_wording=bool(inputs.wording)
    )
    states = {
        "ready": "ready to sign",
        "draft": "a draft in our words, not for filing; give PJM's with --wording",
        "not_ready": f"not ready to sign, because the plan has {count(gaps, 'gap')}",
    }

    return Calculation(
        outcome=outcome,
        headline=f"The certification form for {plan.company} is {states[outcome]}.",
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
