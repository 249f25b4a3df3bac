"""Ask about codelists that share a name, which 2.1 forbids (DD0131). None is renamed."""

from collections import defaultdict

from migrate.document.define import Define
from migrate.english import listed
from migrate.rules.base import Ask, Steps, rule
from migrate.rules.study import Study


@rule("codelist-names")
def codelist_names(define: Define, study: Study) -> Steps:
    by_name = defaultdict(list)
    for codelist in define.codelists:
        by_name[codelist.name].append(codelist)
    for name, same in by_name.items():
        if len(same) > 1:
            yield Ask(
                same[1],
                f"{listed(c.oid for c in same)} are all named '{name}', and 2.1 wants each "
                "codelist's name to be unique. Rename all but one.",
                answer=("name", ""),
                covers=[codelist.location for codelist in same[1:]],
            )
