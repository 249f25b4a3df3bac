"""Ask about codelists that share a name, which 2.1 forbids (DD0131). None is renamed."""

from collections import defaultdict

from migrate.document.define import Define
from migrate.facts import Aside, Facts
from migrate.matter import ask
from migrate.rules.base import Steps, rule
from migrate.rules.study import Study


class NameIsNotUnique(Facts):
    title = "Two codelists have the same name"
    says = (
        "{Thing} is named {name:quoted}, and so is codelist {first}. Define-XML 2.1 wants each "
        "name to be unique."
    )
    advice = "Rename all but one of the codelists that share a name."
    name: str
    first: Aside[str]


@rule("codelist-names")
def codelist_names(define: Define, study: Study) -> Steps:
    by_name = defaultdict(list)
    for codelist in define.codelists:
        by_name[codelist.name].append(codelist)
    for name, same in by_name.items():
        if len(same) > 1:
            yield from ask(
                [codelist.location for codelist in same[1:]],
                NameIsNotUnique(name, same[0].oid),
                answer=("name", ""),
                within=same[1].location,
                same_as=("DD0131",),
            )
