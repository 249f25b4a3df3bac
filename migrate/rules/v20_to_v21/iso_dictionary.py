"""Ask about ISO 8601 given as a dictionary, which 2.1 says by the data type (section 4.4)."""

from migrate.document.define import Define
from migrate.facts import Aside, Facts
from migrate.matter import ask
from migrate.rules.base import Steps, rule
from migrate.rules.study import Study
from migrate.standards.mappings import letters


class Iso8601IsNoDictionary(Facts):
    title = "ISO 8601 is not a codelist"
    says = (
        "{Thing} has the codelist {codelist}, which stands for ISO 8601. In Define-XML 2.1 a date "
        "or time has a type such as datetime, and no codelist."
    )
    advice = "Take the codelist off, with the value none."
    codelist: Aside[str]


@rule("iso-dictionary")
def iso_dictionary(define: Define, study: Study) -> Steps:
    for codelist in define.codelists:
        dictionary = "" if codelist.external is None else codelist.external.get("Dictionary", "")
        if "ISO8601" in letters(dictionary) and codelist.users:
            users = [user.location for user in codelist.users]
            yield from ask(
                users,
                Iso8601IsNoDictionary(codelist.oid),
                answer=("codelist", ""),
                suggest="none",
                within=codelist.location,
            )
