"""The answer to the first question: is a letter intact? Its checks form a chain from the inputs to the pages.

1. The attachments have the digests that the result records (`result_checks.py`).
2. The stated result is the one that the inputs and the letter's own rules give, or differs as an erratum says (also
   `result_checks.py`).
3. The headline and the pages are those that the letter's release writes for the stated result (`page_checks.py`).

Step 3 looks at the stated result and not the recomputed one. So it holds to the last digit, whatever has been corrected
or reworded since, and on whichever machine.
"""

from dataclasses import dataclass, field

from loadrules.verification.errata import Correction


@dataclass
class Integrity:
    """Each check adds to this what it finds."""

    differences: list[str] = field(default_factory=list)
    """Each way in which the letter has been altered. Any one fails it."""
    corrections: list[Correction] = field(default_factory=list)
    untested_errata: list[str] = field(default_factory=list)
    """The ids of the errata that could explain figures which do not recompute, but of which there is no sign."""
    reworded: list[str] = field(default_factory=list)
    """Words in the letter that this release would not write, and that may be only those of the letter's release."""
    not_compared: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def caveats(self) -> list[str]:
        """All that the reader must know besides the differences, as sentences."""
        uncompared = [*(f"the wording of {place}" for place in self.reworded), *self.not_compared]
        return [*(f"Not compared: {what}." for what in uncompared), *self.notes]
