"""Declare and change standards, and settle what a dataset or codelist follows."""

from collections.abc import Generator, Mapping
from dataclasses import replace

from migrate.catalogue.links import Link
from migrate.catalogue.properties import GUIDE, TERMINOLOGY
from migrate.catalogue.property import Writable
from migrate.decisions.row import Row
from migrate.decisions.values import NONE, standard_attributes
from migrate.document import names as n
from migrate.document.builders import declare_standard, find_standard
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.views import STUDY
from migrate.facts import Aside, Facts, Shared
from migrate.matter import Matter, ask
from migrate.rules.base import Edit, Step, Steps
from migrate.rules.grounds import Grounds, assumed, decided, exact
from migrate.rules.study import Study
from migrate.rules.watch import added, all_done, watch_followers
from migrate.standards.claims import Claim, version_key


class VersionIsTheModels(Facts):
    title = "The define gives the model's version, and not the guide's"
    says = (
        "The define names the standard {written:quoted}, which is the version of the model. Its "
        "first guide, {guide}, was assumed."
    )
    advice = "Confirm that guide, or name the one that the datasets follow."
    aspect = "model"
    written: str
    guide: str


class NoGuideIsNamed(Facts):
    title = "The implementation guide is not known"
    says = "The define names no standard, so nothing could be judged against a guide."
    advice = "Name the guide that the datasets follow, such as {example}."
    written: str
    example: Shared[Aside[str]]


class GuideHasNoVersion(NoGuideIsNamed):
    says = (
        "The standard {written:quoted} has no version, so nothing could be judged against a guide."
    )


class GuideIsNotKnown(NoGuideIsNamed):
    says = (
        "The standard {written:quoted} is no guide that Define-XML knows, so nothing could be "
        "judged against a guide."
    )


_FOLLOWED = exact("Its standard changed.")


def declaration_of(standard: Element) -> Writable[Element, Mapping[str, str | None]]:
    return TERMINOLOGY if standard.get("Type") == "CT" else GUIDE


def declare(
    define: Define, attributes: Mapping[str, str], grounds: Grounds, oid: str | None = None
) -> Generator[Step, None, Element]:
    followers = watch_followers(define, n.STANDARD, oid) if oid else []
    standard = declare_standard(define, attributes, oid)
    if grounds.kind == "assumed" and declaration_of(standard) is GUIDE:
        grounds = at_own_location(standard, grounds)
    yield added(define, standard, grounds, declaration_of(standard))
    yield from all_done(followers, _FOLLOWED)
    return standard


def restate(
    define: Define, standard: Element, attributes: Mapping[str, str | None], grounds: Grounds
) -> Steps:
    """Change a declared standard, and with it what each thing that cites it follows."""
    followers = watch_followers(define, n.STANDARD, identifier(standard))
    yield Edit(standard, declaration_of(standard), attributes, grounds)
    yield from all_done(followers, _FOLLOWED)


def at_own_location(standard: Element, grounds: Grounds) -> Grounds:
    """A companion guide is confirmed at standard:OID, since the study's row is the main guide's."""
    return replace(grounds, at=f"standard:{identifier(standard)}")


def standard_oid(define: Define, row: Row) -> str | None:
    """The OID of the standard that a decision names, if the file declares it."""
    standard = None if row.value == NONE else find_standard(define, standard_attributes(row.value))
    return None if standard is None else identifier(standard)


def declare_decided(define: Define, row: Row | None) -> Steps:
    """Declare the standard that a decision names, if the file lacks it."""
    if row and row.value != NONE and not standard_oid(define, row):
        yield from declare(define, standard_attributes(row.value), decided(row))


def decide_link(
    define: Define, link: Link, usual: str | None, standard: Row | None, flag: Row | None
) -> Link:
    """The link after decisions. `usual` is the standard to name when only the flag is cleared."""
    if flag:
        link = Link(is_flagged=True) if flag.value == "Yes" else Link(link.oid or usual)
    if standard:
        oid = standard_oid(define, standard)
        keeps_flag = flag is not None or oid is None
        link = Link(oid, link.is_flagged and keeps_flag)
    return link


def respelling(study: Study, claim: Claim, name: str, version: str) -> tuple[Grounds, list[Matter]]:
    """The grounds for spelling a guide anew, and a question if only its model was named."""
    models = map(version_key, claim.entry.get("for_model", ()))
    if study.guide.ig or version_key(version or name) not in models:
        return exact(f"This is how the target names {claim}."), []
    answer = ("standard", str(claim))
    why = VersionIsTheModels(f"{name} {version}".strip(), str(claim))
    return assumed(why, answer), ask(STUDY, why, answer=answer)


def unknown_standard(claim: Claim, written: str) -> list[Matter]:
    kind = GuideHasNoVersion if claim.name else GuideIsNotKnown if written else NoGuideIsNamed
    example = Claim(claim.name or "SDTMIG")
    found = kind(written, f"{example.name} {example.versions[-1]}")
    rejections = ("DD0150", "DD0021", "DD0022")
    return ask(STUDY, found, need="blocking", answer=("standard", ""), same_as=rejections)
