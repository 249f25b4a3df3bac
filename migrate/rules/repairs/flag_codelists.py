"""Give a flag that can only be Y a codelist with only Y, in place of a shared yes/no list (DD0024).

The shared list stays as it is. If the file already has such a subset, that one is used. A flag that
has another value in the data or in a where clause is left.
"""

from migrate.catalogue.links import Link
from migrate.catalogue.properties import CODELIST
from migrate.document.define import Define
from migrate.evidence.values import values_in_use
from migrate.facts import Aside, Facts
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed
from migrate.rules.shared.subsets import copy_with_only
from migrate.rules.study import Study
from migrate.rules.watch import added
from migrate.standards.membership import memberships


class CodelistForFlags(Facts):
    title = "A codelist with only Y was made for flags"
    says = "The Y term of {codelist}, for flags."
    codelist: Aside[str]


class FlagAllowsOnlyY(Facts):
    title = "A flag has a codelist with only Y"
    says = "The guide allows this flag only Y or blank."
    advice = "Check that the data has no other value."


@rule("flag-codelist")
def flag_codelist(define: Define, study: Study) -> Steps:
    members = memberships(define, study.claim)
    for codelist in define.codelists:
        flags = [user for user in codelist.users if members[user.dataset].subset(user) == ["Y"]]
        flags = [flag for flag in flags if not study.decisions.row_for(flag, "codelist")]
        is_yes_no = {"Y"} < set(codelist.values) <= {"Y", "N", "U", "NA"}
        flags = [flag for flag in flags if is_yes_no and values_in_use(study.data, flag) <= {"Y"}]
        if not flags:
            continue
        twins = (c for c in define.codelists if c.values == ["Y"] and c.code == codelist.code)
        subset = next(twins, None)
        if subset is None:
            if study.target == "2.1" and Link.of(codelist.element) == Link():
                continue  # A copy would repeat the fault of having no standard.
            oid = define.new_oid(f"{codelist.oid}.Y")
            subset = copy_with_only(define, codelist.element, oid, ["Y"])
            yield added(define, subset, assumed(CodelistForFlags(codelist.oid)))
        yield [Edit(flag, CODELIST, subset.oid, assumed(FlagAllowsOnlyY())) for flag in flags]
