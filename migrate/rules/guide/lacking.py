"""What SDTM lets a user do with a domain or a variable that the new guide version lacks."""

from collections.abc import Iterator

from migrate.document import names as n
from migrate.document.views import Variable
from migrate.facts import Aside, Facts
from migrate.standards import classes, domains
from migrate.standards.guides import generic
from migrate.standards.mappings import load
from migrate.standards.membership import Membership


class DomainIsNowCustom(Facts):
    title = "A domain is custom in the new guide"
    says = "{guide} has no domain {domain}, so {thing} is now a custom domain."
    advice = (
        "Move its data to a domain of that version, or describe it as custom in the reviewer's "
        "guide."
    )
    aspect = "domain"
    guide: str
    domain: str


class DomainCannotBeCustom(DomainIsNowCustom):
    title = "A domain cannot be submitted under the new guide"
    says = (
        "{guide} has no domain {domain}, and {thing} cannot be a custom domain. Only "
        "interventions, events and findings can."
    )
    advice = "Take it out of the data and the define, or stay with the old version of the guide."


class EmptyDomainIsGone(DomainIsNowCustom):
    title = "An empty domain is not in the new guide"
    says = "{guide} has no domain {domain}, and {thing} has no records."
    advice = "Remove it from the define."


class GuideLacksVariables(Facts):
    title = "Some variables are not in the new guide"
    says = "{Thing} has {variables:whole}, which {guide} lacks. {ways_out:sentences}"
    advice = (
        "Change the data and the source define, or explain the variables in the reviewer's guide."
    )
    aspect = "lacking"
    guide: str
    variables: tuple[str, ...]
    ways_out: Aside[tuple[Facts, ...]]


class NoSupplement(Facts):
    says = (
        "{dataset} cannot have supplemental qualifiers, so they can only be dropped or explained."
    )
    dataset: str


class MoveToTheSupplement(Facts):
    says = "The place for {variables:whole} is {supplement}."
    variables: tuple[str, ...]
    supplement: str


class CanSimplyGo(Facts):
    says = "{variables:whole} can simply go, having no values."
    variables: tuple[str, ...]


class AreKeys(Facts):
    says = "The keys include {variables:whole}, so check that those that remain identify a record."
    variables: tuple[str, ...]


class HintOfTheGuide(Facts):
    says = "{hint}"
    hint: Aside[str]


def about_the_domain(old: Membership, new: Membership) -> Facts:
    if old.class_name not in classes.GENERAL_CLASSES:
        return DomainCannotBeCustom(str(new.claim), new.prefix)
    if new.dataset.element.get(n.HAS_NO_DATA):
        return EmptyDomainIsGone(str(new.claim), new.prefix)
    return DomainIsNowCustom(str(new.claim), new.prefix)


def about_variables(member: Membership) -> Iterator[Facts]:
    if lacking := [variable for variable in member.dataset.variables if member.lacks(variable)]:
        yield GuideLacksVariables(
            str(member.claim), _names(lacking), tuple(_ways_out(member, lacking))
        )


def _ways_out(member: Membership, lacking: list[Variable]) -> Iterator[Facts]:
    filled = [variable for variable in lacking if not variable.ref.get(n.HAS_NO_DATA)]
    if not _may_be_supplemented(member):
        yield NoSupplement(member.dataset.name)
    elif filled:
        supplement = "SQ" if domains.is_associated(member.dataset) else "SUPP"
        yield MoveToTheSupplement(_names(filled), supplement + member.dataset.name)
    if empty := [variable for variable in lacking if variable not in filled]:
        yield CanSimplyGo(_names(empty))
    if keys := [variable for variable in lacking if variable in member.dataset.keys]:
        yield AreKeys(_names(keys))
    hints: dict[str, str] = load("guide-changes")["when_lacking"]
    for variable in lacking:
        if hint := hints.get(generic(variable.column, member.prefix)):
            yield HintOfTheGuide(hint.replace("--", member.prefix))


def _may_be_supplemented(member: Membership) -> bool:
    since = load("guide-changes")["supplemented"].get(member.prefix)
    if domains.is_supplemental(member.dataset):
        return False
    if since is None:
        return member.class_name in classes.GENERAL_CLASSES
    return member.claim.name != "SDTMIG" or not member.claim.is_before(since)


def _names(variables: list[Variable]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(variable.name for variable in variables))
