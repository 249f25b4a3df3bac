"""Change the version of the guide that the file claims. Companion guides move in step."""

from copy import deepcopy

from migrate.catalogue.properties import COMMENT, GUIDE
from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import Comments, comment_of
from migrate.document.define import Define
from migrate.document.descriptions import translations
from migrate.document.names import Element, identifier
from migrate.document.views import STUDY
from migrate.facts import Facts
from migrate.rules.base import Edit, Note, Steps, rule
from migrate.rules.grounds import Grounds, assumed, exact, moved
from migrate.rules.shared.declarations import at_own_location, restate
from migrate.rules.study import Study
from migrate.rules.study.guide import GuidePlan
from migrate.rules.watch import Watch, watch_followers
from migrate.standards.claims import Claim, claim_of, guide_standards


class CompanionFollowsTheGuide(Facts):
    title = "A further guide has changed its version too"
    says = "This version goes with {guide}."
    guide: str


_ONCE = "One declaration of a guide is enough."


@rule("guide-version")
def guide_version(define: Define, study: Study) -> Steps:
    plan = study.guide
    if plan.profile:
        yield Note(plan.profile.notice)
    if plan.wanted is None:
        return
    grounds = exact("The highest that the profile accepts.")
    if plan.wanted.version == plan.ig:
        grounds = exact("Asked for with --ig.")
    if guide_standards(define):
        yield from _move_standards(define, plan, plan.wanted, grounds)
    else:
        name = plan.wanted.name_in("2.0") or plan.wanted.name
        attributes = {n.STANDARD_NAME: name, n.STANDARD_VERSION: plan.wanted.version}
        yield Edit(define.metadata, GUIDE, attributes, grounds)


def _move_standards(define: Define, plan: GuidePlan, wanted: Claim, grounds: Grounds) -> Steps:
    first: dict[Claim, Element] = {}
    for standard in guide_standards(define):
        claim = plan.moved(claim_of(standard))
        if claim != claim_of(standard):
            in_step = assumed(CompanionFollowsTheGuide(str(wanted)), ("standard", str(claim)))
            because = grounds if claim.is_main else at_own_location(standard, in_step)
            attributes = {"Name": claim.name, "Version": claim.version}
            yield from restate(define, standard, attributes, because)
        if claim and first.setdefault(claim, standard) is not standard:
            yield from _merge(define, standard, first[claim])


def _merge(define: Define, standard: Element, kept: Element) -> Steps:
    followers = watch_followers(define, n.STANDARD, identifier(standard))
    for user in define.users(standard):
        user.set(n.STANDARD_OID, identifier(kept))
    define.refresh()
    yield from (watch.reformatted(exact(_ONCE)) for watch in followers)
    yield from _merge_comments(define, standard, kept)
    watch = Watch(define, standard, GUIDE)
    define.remove(standard)
    yield watch.gone(exact(_ONCE))


def _merge_comments(define: Define, standard: Element, kept: Element) -> Steps:
    leaving, staying = Watch(define, standard, COMMENT), Watch(define, kept, COMMENT)
    comments, comment = Comments(define), comment_of(define, standard)
    if comment is not None and comment is not comment_of(define, kept):
        merged = comments.add(kept, translations(comment), identifier(kept))
        for ref in comment.findall(n.DOCUMENT_REF):
            edits.place(merged, deepcopy(ref))
    comments.drop(standard)
    yield leaving.done(moved(f"{_ONCE} Its comment goes to the one that stays.", STUDY))
    yield staying.done(exact("It takes in the comment of a second declaration of this guide."))
