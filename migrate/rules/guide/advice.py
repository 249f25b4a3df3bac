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
from migrate.english import listed
from migrate.evidence.page_finder import PageFinder
from migrate.evidence.values import known_values
from migrate.evidence.varying import categories_of
from migrate.rules.base import Ask, Steps, rule
from migrate.rules.study import Study
from migrate.standards import domains
from migrate.standards.claims import Claim
from migrate.standards.mappings import load
from migrate.standards.membership import Membership, membership, memberships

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
        yield from (Ask(dataset, message) for message in _domain_advice(define, member))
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
            yield Ask(
                dataset,
                f"In {new}, RS holds only the response of tumors. Move any other clinical "
                "classification, such as a rating scale, to QS.",
            )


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
            yield Ask(
                supplement,
                f"{now.claim} has a variable for QNAM {listed(promoted)}. Move the values into "
                f"{parent.location}, in the data and the define.",
            )


def _qualifiers(define: Define, study: Study, supplement: Dataset) -> list[str]:
    names = known_values(define, study.data, supplement.by_name.get("QNAM"))
    return [name.upper() for name in names]


def _several_codelists(study: Study, member: Membership, was: Membership) -> Steps:
    for variable in member.dataset.variables:
        codes = member.codelists(variable)
        if len(codes) > 1 and codes != was.codelists(variable) and not variable.values:
            categories = categories_of(study.data, variable) if variable.origins else []
            yield Ask(
                variable,
                f"{member.claim} gives it several codelists ({listed(codes)}), and a variable can "
                "cite only one. If the study uses more than one, add a value-level item for each, "
                f"with rows such as {variable.location}[{member.prefix}CAT=VALUE],present,Yes.",
                offers=coded_items(variable, categories),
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
            yield Ask(
                f"{dataset.location}.{name}",
                f"It is annotated on page {listed(map(str, pages), 3)} of the CRF, and the define "
                f"lacks it. {member.claim} keeps a variable that the study set out to collect, "
                "even if it is empty. Add it to the data and the define.",
                answer=("present", ""),
                suggestion="Yes",
            )


def _arms(define: Define, study: Study, dataset: Dataset) -> Steps:
    if dataset.name.upper() != "DM":
        return
    no_arm = load("guide-changes")["no_arm"]
    for name in no_arm["variables"]:
        values = known_values(define, study.data, dataset.by_name.get(name))
        if found := [f"'{value}'" for value in values if value.upper() in no_arm["values"]]:
            yield Ask(
                dataset.by_name[name],
                f"It has {listed(found)}. In {study.claim} a subject who has no arm has a blank "
                "here, and ARMNRS gives the reason. Change the data and the define.",
            )


def _empty_permissible(member: Membership) -> Steps:
    cores = member.table.cores if member.table else {}
    empty = (variable for variable in member.dataset.variables if variable.ref.get(n.HAS_NO_DATA))
    if names := [variable.name for variable in empty if cores.get(variable.column) == "Perm"]:
        yield Ask(
            member.dataset,
            f"{listed(names)}: permissible and empty. {member.claim} keeps such a variable only if "
            "the study set out to collect it; drop the others from the data and the define.",
        )


def _domain_advice(define: Define, member: Membership) -> Iterator[str]:
    dataset = member.dataset
    code = "" if domains.is_supplemental(dataset) else member.prefix
    if code == "MO":
        yield (
            "MO is withdrawn in SDTMIG 3.4. Move its findings to the body-system domains: CV, "
            "MK, NV, OE, RE, RP and UR."
        )
    if code == "SV" and member.claim.version == "3.3":
        if present := [name for name in _VISIT_VARIABLES if name in dataset.by_name]:
            yield (
                f"{listed(present)}: from SDTMIG 3.4. Under 3.3, FDA prefers them in SV as "
                "non-standard variables, not in SUPPSV. Explain them in the reviewer's guide."
            )
        elif any(other.name.upper() in ("VE", "SUPPSV") for other in define.datasets):
            yield (
                "If VE or SUPPSV holds missed visits or contact modes, FDA prefers them in "
                f"SV, as the non-standard variables {listed(_VISIT_VARIABLES)}."
            )
    if code == "PE" and _is_performed_flag(define, dataset):
        yield (
            "PE seems to record only whether the examination was performed. That belongs in PR; "
            "PE is for findings."
        )


def _is_performed_flag(define: Define, dataset: Dataset) -> bool:
    def values_of(name: str) -> list[str]:
        return known_values(define, None, dataset.by_name.get(name))

    tests, results = values_of("PETESTCD"), values_of("PEORRES") + values_of("PESTRESC")
    tests_say_so = all(_PERFORMED.fullmatch(test) for test in tests)
    results_say_so = all(result in ("Y", "N") or _is_done(result) for result in results)
    return bool(tests and tests_say_so) or bool(results and results_say_so)


def _is_done(result: str) -> bool:
    return bool(_PERFORMED.fullmatch(result.removeprefix("NOT ")))
