"""What SDTM lets a user do with a domain or a variable that the new guide version lacks."""

from collections.abc import Iterator

from migrate.document import names as n
from migrate.document.views import Variable
from migrate.english import listed
from migrate.standards import classes, domains
from migrate.standards.guides import generic
from migrate.standards.mappings import load
from migrate.standards.membership import Membership


def about_the_domain(old: Membership, new: Membership) -> str:
    lacks = f"{new.claim} has no domain {new.prefix}"
    if old.class_name not in classes.GENERAL_CLASSES:
        return (
            f"{lacks}, and only interventions, events and findings can be domains of your own. "
            f"Take it out of the data and the define, or stay with {old.claim}."
        )
    if new.dataset.element.get(n.HAS_NO_DATA):
        return f"{lacks}. It has no records, so take it out of the define."
    return (
        f"{lacks}, so it is now a custom domain. Move its data to a domain of that version, or "
        "describe it as custom in the reviewer's guide."
    )


def about_variables(member: Membership) -> Iterator[str]:
    lacking = [variable for variable in member.dataset.variables if member.lacks(variable)]
    if not lacking:
        return
    sentences = [f"{member.claim} lacks {_names(lacking)}.", *_ways_out(member, lacking)]
    hints: dict[str, str] = load("guide-changes")["when_lacking"]
    for variable in lacking:
        if hint := hints.get(generic(variable.column, member.prefix)):
            sentences.append(hint.replace("--", member.prefix))
    yield " ".join(sentences)


def _ways_out(member: Membership, lacking: list[Variable]) -> Iterator[str]:
    them = "them" if len(lacking) > 1 else "it"
    filled = [variable for variable in lacking if not variable.ref.get(n.HAS_NO_DATA)]
    if not _may_be_supplemented(member):
        yield (
            f"{member.dataset.name} cannot have supplemental qualifiers. Drop {them} from the data "
            f"and the define, or keep {them} and explain that in the reviewer's guide."
        )
    elif filled:
        supplement = "SQ" if domains.is_associated(member.dataset) else "SUPP"
        yield (
            f"Move {_names(filled) if filled != lacking else them} to "
            f"{supplement}{member.dataset.name}, or explain it in the reviewer's guide."
        )
    if empty := [variable for variable in lacking if variable not in filled]:
        yield f"{_names(empty)} can simply go, having no values."
    if keys := [variable for variable in lacking if variable in member.dataset.keys]:
        yield f"The keys include {_names(keys)}, so check that those that remain identify a record."


def _may_be_supplemented(member: Membership) -> bool:
    since = load("guide-changes")["supplemented"].get(member.prefix)
    if domains.is_supplemental(member.dataset):
        return False
    if since is None:
        return member.class_name in classes.GENERAL_CLASSES
    return member.claim.name != "SDTMIG" or not member.claim.is_before(since)


def _names(variables: list[Variable]) -> str:
    return listed(variable.name for variable in variables)
