"""The decodes of a built codelist. A code's name in the data comes before the terminology's."""

from collections.abc import Iterable
from contextlib import suppress

from migrate.document.views import Variable
from migrate.evidence.observed import NotObservedError, only, paired
from migrate.evidence.terminology import StandardList
from migrate.facts import Aside, Facts
from migrate.rules.study import Study
from migrate.standards.membership import Membership


class CodeMayMeanAnotherTest(Facts):
    title = "A test code may mean another test in the terminology"
    says = (
        "The data calls {thing} {in_data:quoted}, and CDISC's codelist {codelist} calls it "
        "{in_terminology:quoted}."
    )
    advice = (
        "If both mean the same test, confirm its NCI code. If not, the test needs another code in "
        "the data."
    )
    in_data: str
    codelist: Aside[str]
    in_terminology: str


def standard_lists(study: Study, codes: Iterable[str]) -> list[StandardList]:
    releases = {code: study.terminology.release(study.set_of(code)) for code in codes}
    return [r.codelists[code] for code, r in releases.items() if r and code in r.codelists]


class Decodes:
    def __init__(
        self, study: Study, user: Variable, member: Membership, known: StandardList | None
    ) -> None:
        self._known = known
        is_a_name = f"{user.column}CD" in user.dataset.by_name
        self._needs_none = is_a_name or user.column.endswith(("TEST", "PARM"))
        name = user.column.removesuffix("CD") if user.column.endswith("CD") else None
        self._in_data = _names_in_data(study, user, name) if name else {}
        # A test's code and its name are in two codelists, with the same NCI code.
        self._names = standard_lists(study, member.codelists_of(name)) if name else []

    def of(self, value: str) -> str | None:
        if self._needs_none:
            return None
        meaning = self._known.meanings.get(value) if self._known else None
        return self._in_data.get(value) or self._standard_name(value) or meaning or None

    def conflict(self, value: str) -> Facts | None:
        """None unless the data and the terminology may mean different things by a code."""
        ours, theirs = self._in_data.get(value), self._standard_name(value)
        if not ours or not theirs or theirs in (own.term_for(ours) for own in self._names):
            return None
        return CodeMayMeanAnotherTest(ours, str(self._known), theirs)

    def code_of(self, value: str) -> str:
        return self._known.codes.get(value, "") if self._known else ""

    def _standard_name(self, value: str) -> str | None:
        code = self.code_of(value)
        return next((own.values[code] for own in self._names if code in own.values), None)


def _names_in_data(study: Study, user: Variable, name: str) -> dict[str, str]:
    file = study.data.open(user.dataset) if study.data else None
    if study.data and file:
        with suppress(NotObservedError):
            pairs = paired(study.data, file, user.column, name)
            return {value: text for value, texts in pairs.items() if (text := only(texts))}
    return {}
