"""Name only the main guide, in 2.0's spelling. Other guides and terminology dates are lost."""

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import STUDY, standard_in_words
from migrate.rules.base import Ask, Reports, lost, rule
from migrate.rules.context import Context
from migrate.rules.v20_to_v21.standards import respelled, unknown_standard
from migrate.standards.claims import Claim, guide_standards, main_standard, written_claim
from migrate.wording import listed


@rule("single-standard")
def single_standard(define: Define, context: Context) -> Reports:
    claim, (name, version), main = context.claim, written_claim(define), main_standard(define)
    others = [standard_in_words(s) for s in guide_standards(define) if s is not main]
    for standard in define.standards():
        if standard is not main:
            field = "terminology" if standard.get("Type") == "CT" else "other guide"
            yield lost(STUDY, field, standard_in_words(standard), "2.0 names only one guide.")
        elif (status := standard.get("Status", "Final")).lower() != "final":
            yield lost(STUDY, "status", status, "2.0 does not give a guide's status.")
    for holder in define.all(n.STANDARDS):
        for standard in holder.findall(n.STANDARD):
            define.remove(standard)
        define.remove(holder)
    spelling = claim.name_in("2.0")
    define.metadata.set(n.STANDARD_NAME, spelling or name)
    define.metadata.set(n.STANDARD_VERSION, claim.version if spelling else version)
    if claim and spelling:
        yield from respelled(context, claim, name, version, f"{spelling} {claim.version}")
    else:
        yield unknown_standard(claim if spelling else Claim(), f"{name} {version}".strip())
    if others:
        yield Ask(
            STUDY,
            f"2.0 names one guide, so the file claims {claim} and no longer {listed(others)}. "
            "Say so in the reviewer's guide, and confirm it with the decision "
            f"study,standard,{claim}.",
            answer=("standard", str(claim)),
        )
