"""Ask about each coded term that the release of --ct has renamed, recoded or no longer has.

Each question comes with the rows that settle it, and says if the data would have to change too. It
edits nothing.
"""

from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import alias
from migrate.document.names import Element
from migrate.document.views import Codelist
from migrate.english import listed
from migrate.evidence.terminology import Release, StandardList
from migrate.evidence.values import users_having
from migrate.record import Offer
from migrate.rules.base import Ask, Steps, rule
from migrate.rules.study import Study
from migrate.rules.terminology.codes import release_for


@rule("terminology-changes")
def terminology_changes(define: Define, study: Study) -> Steps:
    for codelist in define.codelists if study.terminology.library else ():
        release = codelist.code and release_for(define, study, codelist, codelist.code)
        if not release or codelist.code not in release.codelists:
            continue
        questions = _Questions(study, codelist, release, release.codelists[codelist.code])
        for term in codelist.terms:
            if ask := questions.about(define.term_location(term), term):
                yield ask


class _Questions:
    def __init__(
        self, study: Study, codelist: Codelist, release: Release, known: StandardList
    ) -> None:
        self._study, self._codelist, self._release, self._known = study, codelist, release, known

    def about(self, at: str, term: Element) -> Ask | None:
        value, code = term.get("CodedValue", ""), alias(term, n.NCI_CODE)
        expected, release = self._known.codes.get(value), self._release
        if not code or self._study.decisions.row_for(term, "nci_code"):
            return None
        if code == expected and term.get(n.EXTENDED_VALUE):
            message = f"It is marked as an extension, and is a standard term in {release}."
            return Ask(at, message, answer=("extended", ""), suggestion="No")
        if code == expected:
            return None
        if expected:
            other = self._known.values.get(code)
            message = f"Its code is {code}, and in {release} it is {expected}."
            if other:  # It is the code or the value that is wrong, and only its author knows which.
                message += f" There {code} is '{other}', so check which of the two it means."
                return Ask(at, message, answer=("nci_code", ""))
            message += " The data can stay."
            return Ask(at, message, answer=("nci_code", ""), suggestion=expected)
        if proper := self._known.values.get(code):
            return self._renamed(at, value, proper)
        return self._retired(at, value, code)

    def _renamed(self, at: str, value: str, proper: str) -> Ask:
        message = f"In {self._release}, '{value}' is spelled '{proper}'."
        if proper in self._codelist.values:
            message += f" The codelist has both, so remove this one. {self._of_the_data(value)}"
            return Ask(at, message, answer=("present", ""))
        if self._users(value):
            message += f" {self._of_the_data(value)} Then give it the value {proper}."
            return Ask(at, message, answer=("value", ""))
        message += f" {self._of_the_data(value)}"
        return Ask(at, message, answer=("value", ""), suggestion=proper)

    def _retired(self, at: str, value: str, code: str) -> Ask:
        message = (
            f"{self._known} of {self._release} has neither '{value}' nor its code {code}. It was "
            "retired, or is from a later release."
        )
        if proper := self._known.term_for(value):
            message += f" It is now a synonym of '{proper}'."
        if not self._known.is_extensible:
            message += f" The codelist cannot be extended. {self._of_the_data(value)}"
            return Ask(at, message, answer=("value", ""))
        offers = [Offer(at, "nci_code", NONE), Offer(at, "extended", "Yes")]
        message += " As an extension it can stay, and so can the data."
        return Ask(at, message, offers=offers)

    def _users(self, value: str) -> list[str] | None:
        return users_having(self._study.data, self._codelist, value)

    def _of_the_data(self, value: str) -> str:
        users = self._users(value)
        if users is None:
            return f"Any data that has '{value}' would have to change as well."
        if users:
            return f"The data of {listed(users, 3)} has '{value}', and would have to change too."
        return f"The data does not have '{value}'."
