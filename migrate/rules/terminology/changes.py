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
from migrate.evidence.terminology import Release, StandardList
from migrate.evidence.values import users_having
from migrate.facts import Aside, Facts
from migrate.matter import Matter, ask
from migrate.record import Offer
from migrate.rules.base import Steps, rule
from migrate.rules.study import Study
from migrate.rules.terminology.codes import release_for


class ExtensionIsStandard(Facts):
    title = "A term is marked as an extension, but is standard"
    says = "{Thing} is marked as an extension, but it is a standard term in {release}."
    advice = "Take the mark off."
    release: Aside[str]


class TermHasANewCode(Facts):
    title = "A term has another NCI code in this release"
    says = "{Thing} has the NCI code {code}, and in {release} it has {expected}."
    advice = "Give it the new code. The data can stay as it is."
    code: str
    release: Aside[str]
    expected: str


class CodeIsAnotherTerms(TermHasANewCode):
    title = "A term has the NCI code of another term"
    says = (
        "{Thing} has the NCI code {code}, and in {release} it has {expected}. There {code} is the "
        "code of {other:quoted}."
    )
    advice = "Check which of the two terms is meant, and correct the code or the term."
    other: str


class TermIsRespelled(Facts):
    title = "A term is spelled differently in this release"
    says = "In {release}, {thing} is spelled {proper:quoted}. {data}"
    advice = "Give the term the new spelling, in the data too if that has it."
    release: Aside[str]
    proper: str
    data: Aside[Facts]


class BothSpellings(TermIsRespelled):
    title = "A codelist has a term in two spellings"
    says = "In {release}, {thing} is spelled {proper:quoted}, and the codelist has that too. {data}"
    advice = "Remove the old spelling, from the data too if that has it."


class TermIsRetired(Facts):
    title = "A term is not in this release"
    says = (
        "In {release}, CDISC's codelist {codelist} has neither {thing} nor its NCI code {code}. It "
        "was retired, or is from a later release. {hints:sentences}"
    )
    advice = "It can stay as an extension without a code, and so can the data."
    codelist: Aside[str]
    release: Aside[str]
    code: str
    hints: Aside[tuple[Facts, ...]]


class RetiredFromAClosedList(TermIsRetired):
    title = "A term is not in this release, and its codelist is closed"
    advice = (
        "That codelist cannot be extended. Give the term one of CDISC's values, in the data too."
    )


class NowASynonym(Facts):
    says = "It is now a synonym of {proper:quoted}."
    proper: str


class DataWasNotRead(Facts):
    says = "Any data that has {value:quoted} would have to change as well."
    value: str


class DataHasIt(Facts):
    says = "The data of {variables} has {value:quoted}, and would have to change too."
    value: str
    variables: tuple[str, ...]


class DataLacksIt(Facts):
    says = "The data does not have {value:quoted}."
    value: str


_OF_A_RETIRED_TERM = ("DD0034", "DD0028", "DD0029", "DD0024")


@rule("terminology-changes")
def terminology_changes(define: Define, study: Study) -> Steps:
    for codelist in define.codelists if study.terminology.library else ():
        release = codelist.code and release_for(define, study, codelist, codelist.code)
        if not release or codelist.code not in release.codelists:
            continue
        questions = _Questions(study, codelist, release, release.codelists[codelist.code])
        for term in codelist.terms:
            yield from questions.about(define.term_location(term), term)


class _Questions:
    def __init__(
        self, study: Study, codelist: Codelist, release: Release, known: StandardList
    ) -> None:
        self._study, self._codelist, self._release, self._known = study, codelist, release, known

    def about(self, at: str, term: Element) -> list[Matter]:
        value, code = term.get("CodedValue", ""), alias(term, n.NCI_CODE)
        expected = self._known.codes.get(value)
        if not code or self._study.decisions.row_for(term, "nci_code"):
            return []
        if code == expected and term.get(n.EXTENDED_VALUE):
            found = ExtensionIsStandard(str(self._release))
            return ask(at, found, answer=("extended", ""), suggest="No")
        if code == expected:
            return []
        if expected:
            return self._recoded(at, code, expected)
        if proper := self._known.values.get(code):
            return self._renamed(at, value, proper)
        return self._retired(at, value, code)

    def _recoded(self, at: str, code: str, expected: str) -> list[Matter]:
        """If the code is another term's, only the author knows which of the two is wrong."""
        release, other = str(self._release), self._known.values.get(code)
        found = TermHasANewCode(code, release, expected)
        if other:
            found = CodeIsAnotherTerms(code, release, expected, other)
        suggest = None if other else expected
        return ask(at, found, answer=("nci_code", ""), suggest=suggest, same_as=("DD0028",))

    def _renamed(self, at: str, value: str, proper: str) -> list[Matter]:
        release, data = str(self._release), self._of_the_data(value)
        if proper in self._codelist.values:
            found = BothSpellings(release, proper, data)
            return ask(at, found, answer=("present", ""), same_as=("DD0028",))
        suggest = None if isinstance(data, DataHasIt) else proper
        respelled = TermIsRespelled(release, proper, data)
        return ask(at, respelled, answer=("value", ""), suggest=suggest, same_as=("DD0028",))

    def _retired(self, at: str, value: str, code: str) -> list[Matter]:
        where = str(self._known), str(self._release)
        proper = self._known.term_for(value)
        hints = (NowASynonym(proper),) if proper else ()
        if not self._known.is_extensible:
            found = RetiredFromAClosedList(*where, code, (*hints, self._of_the_data(value)))
            return ask(at, found, answer=("value", ""), same_as=_OF_A_RETIRED_TERM)
        rows = [Offer(at, "nci_code", NONE), Offer(at, "extended", "Yes")]
        return ask(at, TermIsRetired(*where, code, hints), suggest=rows, same_as=_OF_A_RETIRED_TERM)

    def _of_the_data(self, value: str) -> Facts:
        users = users_having(self._study.data, self._codelist, value)
        if users is None:
            return DataWasNotRead(value)
        return DataHasIt(value, tuple(users)) if users else DataLacksIt(value)
