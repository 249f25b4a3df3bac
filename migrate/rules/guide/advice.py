"""Ask about what usually needs rework on the way up to SDTMIG 3.3 or later. It edits nothing.

The advice is that of Neubauer and others, "Your Guide to Successfully Upversioning CDISC
Standards": MO, SV's newer variables, variables with several codelists, PE as a performed flag, and
empty permissible variables.
"""

import re
from collections.abc import Iterator

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Dataset
from migrate.english import listed
from migrate.rules.base import Ask, Steps, rule
from migrate.rules.study import Study
from migrate.standards.domains import is_supplemental
from migrate.standards.membership import Membership, membership, memberships

_VISIT_VARIABLES = ("SVPRESP", "SVOCCUR", "SVREASOC", "SVCNTMOD", "SVEPCHGI")
_PERFORMED = re.compile(r"(?i)PEALL|PEPERF\w*|PEYN|PERFORM\w*|(NOT )?DONE")


@rule("guide-advice")
def guide_advice(define: Define, study: Study) -> Steps:
    old, new = study.guide.previous, study.claim
    if old is None or study.guide.lowers or new.name != "SDTMIG" or new.is_before("3.3"):
        return
    for dataset, member in memberships(define, new).items():
        for message in _domain_advice(define, member):
            yield Ask(dataset, message)
        was = membership(dataset, old)
        for variable in dataset.variables:
            codes = member.codelists(variable)
            if len(codes) > 1 and codes != was.codelists(variable) and not variable.values:
                yield Ask(
                    variable,
                    f"{new} gives it several codelists ({listed(codes)}), and a variable can cite "
                    "only one. If the study uses more than one, add value-level metadata.",
                )
        if old.is_before("3.3") and (empty := _empty_permissible(member)):
            yield Ask(
                dataset,
                f"{listed(empty)}: permissible and empty. {new} keeps such a variable only if the "
                "study set out to collect it; drop the others from the data and the define.",
            )


def _domain_advice(define: Define, member: Membership) -> Iterator[str]:
    dataset = member.dataset
    code = "" if is_supplemental(dataset) else member.prefix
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
    def known_values(name: str) -> list[str]:
        variable = dataset.by_name.get(name)
        codelist = define.codelist_of(variable) if variable else None
        checks = (c for item in dataset.items for clause in item.clauses for c in clause)
        tested = [value for check in checks if check.variable == name for value in check.values]
        return (codelist.values if codelist else []) + tested

    tests, results = known_values("PETESTCD"), known_values("PEORRES") + known_values("PESTRESC")
    tests_say_so = all(_PERFORMED.fullmatch(test) for test in tests)
    results_say_so = all(result in ("Y", "N") or _is_done(result) for result in results)
    return bool(tests and tests_say_so) or bool(results and results_say_so)


def _is_done(result: str) -> bool:
    return bool(_PERFORMED.fullmatch(result.removeprefix("NOT ")))


def _empty_permissible(member: Membership) -> list[str]:
    cores = member.table.cores if member.table else {}
    variables = member.dataset.variables
    return [v.name for v in variables if v.ref.get(n.HAS_NO_DATA) and cores.get(v.column) == "Perm"]
