"""Change the version of the guide that the file claims. Companion guides move in step."""

from copy import deepcopy

from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import Comments, comment_of
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.texts import translations
from migrate.document.views import STUDY, standard_in_words
from migrate.errors import OptionError
from migrate.rules.base import Note, Reports, assumed, exact, rule
from migrate.rules.context import Context
from migrate.rules.facts.links import followers
from migrate.standards.claims import (
    Claim,
    all_claims,
    claim_in_words,
    claim_of,
    guide_standards,
    highest_claim,
    version_key,
)


@rule("guide-version")
def guide_version(define: Define, context: Context) -> Reports:
    old = context.claim
    claimed = [claim for claim in all_claims(define) if claim.name == old.name] or [old]
    highest = highest_claim(define)
    ceiling = context.profile.exceeded_by(highest) if context.profile else None
    if context.profile:
        yield Note(context.profile.notice)
    wanted = _checked(context, old, highest) or ceiling
    if wanted is None:
        return
    if context.lowers is None:
        context.lowers = version_key(wanted) < version_key(highest.version)
    new = Claim(old.name, min(wanted, ceiling or wanted, key=version_key))
    if any(_moves(claim, new, context) for claim in claimed):
        context.previous_claim = old if _moves(old, new, context) else highest
        context.has_new_standard = True
    reason = (
        "Asked for with --ig."
        if new.version == context.ig
        else "The highest that the profile accepts."
    )

    if guide_standards(define):
        yield from _move_standards(define, context, new, reason)
        return
    before = claim_in_words(define)
    define.metadata.set(n.STANDARD_NAME, name := new.name_in("2.0") or new.name)
    define.metadata.set(n.STANDARD_VERSION, new.version)
    yield exact(STUDY, "standard", before, f"{name} {new.version}", reason)


def _checked(context: Context, claim: Claim, highest: Claim) -> str | None:
    """The version given with --ig, if this file can go to it."""
    if context.ig is None:
        return None
    if not claim.is_main:
        raise OptionError(
            "--ig needs a file that names SDTMIG, ADaMIG or SENDIG. Name it with a "
            "decision such as study,standard,SDTMIG 3.3."
        )
    if context.ig not in claim.versions:
        raise OptionError(
            f"{claim.name} has no version {context.ig}. Choose {', '.join(claim.versions)}."
        )
    if context.lowers and highest.is_before(context.ig):
        raise OptionError(
            f"{context.ig} is above the file's {highest}. Use `upgrade --ig {context.ig}`."
        )
    if context.lowers is False and version_key(context.ig) < version_key(claim.version):
        raise OptionError(
            f"{context.ig} is below the file's {claim}. Use `downgrade --ig {context.ig}`."
        )
    return context.ig


def _moves(claim: Claim, new: Claim, context: Context) -> bool:
    return new.is_before(claim.version) if context.lowers else claim.is_before(new.version)


def _move_standards(define: Define, context: Context, new: Claim, reason: str) -> Reports:
    kept: dict[Claim, Element] = {}
    for standard in guide_standards(define):
        claim, before = claim_of(standard), standard_in_words(standard)
        is_companion = claim.family == new.family and "with_main" in claim.facts
        target = new.companion(claim.name) if is_companion else new
        if claim.name == target.name and _moves(claim, target, context):
            claim = target
            standard.attrib.update({"Name": claim.name, "Version": claim.version})
            if is_companion:
                because = f"This version goes with {new}."
                yield assumed(
                    standard, "standard", before, str(claim), because, ("standard", str(claim))
                )
            else:
                yield exact(STUDY, "standard", before, str(claim), reason)
            yield from followers(define, standard, before)
        if claim and kept.setdefault(claim, standard) is not standard:
            yield exact(
                STUDY, "standard", f"{claim} twice", str(claim), "One declaration is enough."
            )
            _merge(define, standard, kept[claim])


def _merge(define: Define, standard: Element, kept: Element) -> None:
    for element, attribute, oid in define.references():
        if attribute == n.STANDARD_OID and oid == identifier(standard):
            element.set(attribute, identifier(kept))
    if (comment := comment_of(define, standard)) is not None:
        comments = Comments(define)
        comments.add(kept, translations(comment), identifier(kept))
        merged = comment_of(define, kept)
        assert merged is not None
        for ref in comment.findall(n.DOCUMENT_REF) if comment is not merged else ():
            edits.place(merged, deepcopy(ref))
        comments.drop(standard)
    define.remove(standard)
