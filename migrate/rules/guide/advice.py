"""Ask about what usually needs rework under another version of SDTMIG or SENDIG. It edits nothing.

On any way up, that is a QNAM which has become a variable. Up to SDTMIG 3.3 or later, the advice is
that of Neubauer and others, "Your Guide to Successfully Upversioning CDISC Standards": MO, SV's
newer variables, variables with several codelists, PE as a performed flag, and permissible variables
that are empty or only annotated. Arms such as SCRNFAIL give way to ARMNRS. Below SDTMIG 3.3, RS is
for oncology alone.
"""

import re
from collections.abc import Iterator

from migrate.decisions.offers import coded_items
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Dataset
from migrate.evidence.page_finder import PageFinder
from migrate.evidence.values import known_values
from migrate.evidence.varying import categories_of
from migrate.facts import Aside, Facts
from migrate.matter import ask
from migrate.rules.base import Steps, rule
from migrate.rules.study import Study
from migrate.standards import domains
from migrate.standards.claims import Claim
from migrate.standards.mappings import load
from migrate.standards.membership import Membership, membership, memberships


class RsIsForTumors(Facts):
    title = "RS is only for tumors in the new guide"
    says = "In {guide}, {thing} may hold only the response of tumors."
    advice = "Move any other clinical classification, such as a rating scale, to QS."
    aspect = "tumors"
    guide: str


class QualifierIsNowAVariable(Facts):
    title = "A supplemental qualifier is a variable in the new guide"
    says = "{Thing} has the QNAM {names:whole}, for which {guide} has a variable in {parent}."
    advice = "Move those values into the parent dataset, in the data and the define."
    aspect = "promoted"
    guide: str
    names: tuple[str, ...]
    parent: str


class SeveralCodelists(Facts):
    title = "A variable has several codelists in the new guide"
    says = (
        "{guide} gives {thing} the codelists {codelists:whole}, and a variable can cite only one."
    )
    advice = (
        "If the study uses more than one, add a value-level item for each, with a row such as "
        "DS.DSDECOD[DSCAT=OTHER EVENT],present,Yes."
    )
    aspect = "codelists"
    guide: str
    codelists: tuple[str, ...]


class OnlyAnnotated(Facts):
    title = "A variable on the aCRF is not in the define"
    says = (
        "The aCRF annotates {thing} on page {pages}, but the define lacks it. {guide} keeps a "
        "variable that the study set out to collect, even if it is empty."
    )
    advice = "Add it to the data and the define."
    aspect = "annotated"
    pages: Aside[tuple[int, ...]]
    guide: str


class ArmIsNoArm(Facts):
    title = "Subjects with no arm are written differently in the new guide"
    says = (
        "{Thing} has {values:quoted whole}. In {guide}, a subject who has no arm has a blank here, "
        "and ARMNRS gives the reason."
    )
    advice = "Change the data and the define."
    aspect = "arms"
    values: tuple[str, ...]
    guide: str


class PermissibleAndEmpty(Facts):
    title = "Permissible variables are empty"
    says = (
        "{Thing} has no values in {variables:whole}. {guide} keeps an empty permissible variable "
        "only if the study set out to collect it."
    )
    advice = "Drop the others from the data and the define."
    aspect = "permissible"
    variables: tuple[str, ...]
    guide: str


class MoIsWithdrawn(Facts):
    title = "MO is withdrawn"
    says = "{Thing} belongs to the domain MO, which SDTMIG 3.4 has withdrawn."
    advice = "Move its findings to the body-system domains: CV, MK, NV, OE, RE, RP and UR."
    aspect = "domain"


class NewerVisitVariables(Facts):
    title = "SV has variables of SDTMIG 3.4"
    says = (
        "{Thing} has {variables}, which came with SDTMIG 3.4. Under 3.3, FDA prefers such "
        "variables in SV, as non-standard ones, to SUPPSV."
    )
    advice = "Keep them, and explain them in the reviewer's guide."
    aspect = "domain"
    variables: tuple[str, ...]


class VisitsMayBeElsewhere(Facts):
    title = "Missed visits may belong in SV"
    says = (
        "The define has VE or SUPPSV beside {thing}. If that holds missed visits or contact modes, "
        "FDA prefers them in SV."
    )
    advice = (
        "If so, move them to SV as the non-standard variables SVPRESP, SVOCCUR, SVREASOC, SVCNTMOD "
        "and SVEPCHGI."
    )
    aspect = "domain"


class PeIsAPerformedFlag(Facts):
    title = "PE may hold no findings"
    says = "{Thing} seems to record only whether the examination was performed."
    advice = "PE is for findings. If it has none, move its records to PR."
    aspect = "domain"


_VISIT_VARIABLES = ("SVPRESP", "SVOCCUR", "SVREASOC", "SVCNTMOD", "SVEPCHGI")
_PERFORMED = re.compile(r"(?i)PEALL|PEPERF\w*|PEYN|PERFORM\w*|(NOT )?DONE")


@rule("guide-advice")
def guide_advice(define: Define, study: Study) -> Steps:
    old, new = study.guide.previous, study.claim
    if old is None:
        return
    members = memberships(define, new)
    if study.guide.lowers:
        yield from _clinical_classifications(define, old, new)
        return
    yield from _promoted_qualifiers(define, study, old, members)
    if new.name != "SDTMIG" or new.is_before("3.3"):
        return
    finder = PageFinder(study.crf, define) if study.crf else None
    for dataset, member in members.items():
        for advice in _domain_advice(define, member):
            yield from ask(dataset, advice)
        yield from _several_codelists(study, member, membership(dataset, old))
        if finder:
            yield from _only_annotated(define, study, finder, member)
        if old.is_before("3.3"):
            yield from _arms(define, study, dataset)
            yield from _empty_permissible(member)


def _clinical_classifications(define: Define, old: Claim, new: Claim) -> Steps:
    if new.name != "SDTMIG" or old.is_before("3.3") or not new.is_before("3.3"):
        return
    for dataset in define.datasets:
        if "RSTESTCD" in dataset.by_name and not membership(dataset, new).is_custom:
            yield from ask(dataset, RsIsForTumors(str(new)))


def _promoted_qualifiers(
    define: Define, study: Study, old: Claim, members: dict[Dataset, Membership]
) -> Steps:
    for supplement in filter(domains.is_supplemental, define.datasets):
        parent = domains.parent_of(supplement, define.datasets)
        if parent is None:
            continue
        now, was = members[parent], membership(parent, old)
        names = _qualifiers(define, study, supplement)
        if promoted := [name for name in names if now.defines(name) and not was.defines(name)]:
            yield from ask(
                supplement,
                QualifierIsNowAVariable(
                    str(now.claim), tuple(dict.fromkeys(promoted)), parent.location
                ),
            )


def _qualifiers(define: Define, study: Study, supplement: Dataset) -> list[str]:
    names = known_values(define, study.data, supplement.by_name.get("QNAM"))
    return [name.upper() for name in names]


def _several_codelists(study: Study, member: Membership, was: Membership) -> Steps:
    for variable in member.dataset.variables:
        codes = member.codelists(variable)
        if len(codes) > 1 and codes != was.codelists(variable) and not variable.values:
            categories = categories_of(study.data, variable) if variable.origins else []
            yield from ask(
                variable,
                SeveralCodelists(str(member.claim), codes),
                suggest=coded_items(variable, categories),
            )


def _only_annotated(define: Define, study: Study, finder: PageFinder, member: Membership) -> Steps:
    """From 3.3, what the study set out to collect is in the dataset, even if it is empty."""
    dataset = member.dataset
    same_domain = [d for d in define.datasets if domains.domain(d) == domains.domain(dataset)]
    if domains.is_supplemental(dataset) or not member.table:
        return
    described = {name for other in same_domain for name in other.by_name}
    for supplement in filter(domains.is_supplemental, same_domain):
        described.update(_qualifiers(define, study, supplement))
    for name, pages in finder.annotated_in(dataset).items():
        is_its_own = name.startswith(member.prefix) or (
            member.prefix == "DM" and name in member.table.cores
        )
        if is_its_own and name not in described and member.defines(name):
            yield from ask(
                f"{dataset.location}.{name}",
                OnlyAnnotated(tuple(pages), str(member.claim)),
                answer=("present", ""),
                suggest="Yes",
                same_as=("SD0060",),
            )


def _arms(define: Define, study: Study, dataset: Dataset) -> Steps:
    if dataset.name.upper() != "DM":
        return
    no_arm = load("guide-changes")["no_arm"]
    for name in no_arm["variables"]:
        values = known_values(define, study.data, dataset.by_name.get(name))
        if found := tuple(value for value in values if value.upper() in no_arm["values"]):
            yield from ask(dataset.by_name[name], ArmIsNoArm(found, str(study.claim)))


def _empty_permissible(member: Membership) -> Steps:
    cores = member.table.cores if member.table else {}
    empty = (variable for variable in member.dataset.variables if variable.ref.get(n.HAS_NO_DATA))
    if names := [variable.name for variable in empty if cores.get(variable.column) == "Perm"]:
        yield from ask(member.dataset, PermissibleAndEmpty(tuple(names), str(member.claim)))


def _domain_advice(define: Define, member: Membership) -> Iterator[Facts]:
    dataset = member.dataset
    code = "" if domains.is_supplemental(dataset) else member.prefix
    if code == "MO":
        yield MoIsWithdrawn()
    if code == "SV" and member.claim.version == "3.3":
        if present := [name for name in _VISIT_VARIABLES if name in dataset.by_name]:
            yield NewerVisitVariables(tuple(present))
        elif any(other.name.upper() in ("VE", "SUPPSV") for other in define.datasets):
            yield VisitsMayBeElsewhere()
    if code == "PE" and _is_performed_flag(define, dataset):
        yield PeIsAPerformedFlag()


def _is_performed_flag(define: Define, dataset: Dataset) -> bool:
    def values_of(name: str) -> list[str]:
        return known_values(define, None, dataset.by_name.get(name))

    tests, results = values_of("PETESTCD"), values_of("PEORRES") + values_of("PESTRESC")
    tests_say_so = all(_PERFORMED.fullmatch(test) for test in tests)
    results_say_so = all(result in ("Y", "N") or _is_done(result) for result in results)
    return bool(tests and tests_say_so) or bool(results and results_say_so)


def _is_done(result: str) -> bool:
    return bool(_PERFORMED.fullmatch(result.removeprefix("NOT ")))
