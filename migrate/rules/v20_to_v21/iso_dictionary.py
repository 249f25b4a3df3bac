"""Ask about ISO 8601 given as a dictionary, which 2.1 says by the data type (section 4.4)."""

from migrate.document.define import Define
from migrate.english import listed
from migrate.rules.base import Ask, Steps, rule
from migrate.rules.study import Study
from migrate.standards.mappings import letters


@rule("iso-dictionary")
def iso_dictionary(define: Define, study: Study) -> Steps:
    for codelist in define.codelists:
        dictionary = "" if codelist.external is None else codelist.external.get("Dictionary", "")
        if "ISO8601" in letters(dictionary) and codelist.users:
            users = [user.location for user in codelist.users]
            yield Ask(
                codelist,
                f"ISO 8601 is no dictionary in 2.1, where a date or time has a type such as "
                f"datetime and no codelist. Take it off {listed(users, 4)}.",
                answer=("codelist", ""),
                covers=users,
                suggestion="none",
            )
