"""Turn StandardName and StandardVersion into def:Standards (Define-XML 2.1, section 5.3.6)."""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.setters import declare_standard, find_standard
from migrate.document.views import STUDY
from migrate.rules.base import Ask, Reports, assumed, exact, lost, rule
from migrate.rules.context import Context
from migrate.standards.claims import Claim, guide_standards, read_claim, version_key


@rule("standards")
def standards(define: Define, context: Context) -> Reports:
    name = edits.take(define.metadata, n.STANDARD_NAME) or ""
    version = edits.take(define.metadata, n.STANDARD_VERSION) or ""
    claim, before = read_claim(name, version), f"{name} {version}".strip()
    if claim:
        attributes = {"Name": claim.name, "Type": "IG", "Version": claim.version}
        if find_standard(define, attributes) is None:
            others = define.standards()
            holder = declare_standard(define, attributes).getparent()
            assert holder is not None
            for other in others:  # The main guide comes first, whatever decisions have declared.
                edits.move(other, holder)
        yield from respelled(context, claim, name, version, str(claim))
    elif guide_standards(define):
        if before:
            yield lost(
                STUDY, "standard", before, "The file already declares its guide as 2.1 does."
            )
    else:
        if before:
            yield lost(STUDY, "standard", before, "2.1 can name only a known guide with a version.")
        context.unversioned = claim
        yield unknown_standard(claim, before)


def respelled(context: Context, claim: Claim, name: str, version: str, after: str) -> Reports:
    """Record a new spelling of the standard, an assumption if only the model was named."""
    before = f"{name} {version}".strip()
    models = map(version_key, claim.facts.get("for_model", ()))
    if context.ig or version_key(version or name) not in models:
        yield exact(STUDY, "standard", before, after, f"This is how the target names {claim}.")
        return
    answer = ("standard", str(claim))
    reason = f"{version} is the version of the model, and {claim} is its first guide."
    yield assumed(STUDY, "standard", before, after, reason, answer)
    yield Ask(
        STUDY,
        f"'{before}' gives the model's version, not the guide's, so {claim} was assumed. Confirm "
        f"or correct it with the decision study,standard,{claim}.",
        answer=answer,
    )


def unknown_standard(claim: Claim, written: str) -> Ask:
    problem = (
        f"'{written}' is not a guide that Define-XML knows" if written else "No standard is named"
    )
    if claim.name:
        problem = f"'{written}' has no version"
    example = Claim(claim.name or "SDTMIG")
    return Ask(
        STUDY,
        f"{problem}, so nothing could be judged against a guide. Name it with a decision such as "
        f"study,standard,{example.name} {example.versions[-1]}.",
        blocking=True,
        answer=("standard", ""),
    )
