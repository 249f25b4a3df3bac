"""Find the pages on which an annotated CRF shows a variable or a value-level item."""

import re
from collections import defaultdict
from dataclasses import dataclass

from migrate.document.define import Define
from migrate.document.views import Dataset, Variable
from migrate.evidence.annotations import AnnotatedCrf
from migrate.standards import domains

_WORD = re.compile(r"(?<![\w-])(?:--)?[A-Z][A-Z0-9_]*(?![A-Z0-9_])")
_CONDITION = re.compile(r"when\b|\bwhere\b|\bWHE(?:N|RE)\b|\bif\b")
_SUPPLEMENT = re.compile(r"\bSUPP([A-Z]{2})")
_TOPICS = ("TESTCD", "QNAM", "PARMCD")


@dataclass(frozen=True)
class Annotation:
    """In `VSORRES when VSTESTCD = PULSE`, VSORRES is annotated, and all three are mentioned."""

    page: int
    text: str
    annotated: frozenset[str]
    mentioned: frozenset[str]

    @classmethod
    def read(cls, page: int, text: str) -> "Annotation":
        subject = _CONDITION.split(text, maxsplit=1)[0]
        annotated = set(_WORD.findall(subject))
        if "[" in subject:  # `--DTC [AEDTC, CMDTC]` lists the variables that it stands for.
            annotated = {word for word in annotated if not word.startswith("--")}
        if text.lower().startswith("note"):
            annotated = set()
        values = re.findall(r"\w+", text)
        return cls(page, text, frozenset(annotated), frozenset({*annotated, *values}))


class PageFinder:
    def __init__(self, crf: AnnotatedCrf, define: Define) -> None:
        self._define = define
        self._by_word: dict[str, list[Annotation]] = defaultdict(list)
        self._all = [
            Annotation.read(page, text)
            for page, texts in enumerate(crf.pages, 1)
            for text in dict.fromkeys(texts)
        ]
        for annotation in self._all:
            for word in annotation.mentioned:
                self._by_word[word].append(annotation)
        self._pages_of_datasets: dict[Dataset, set[int]] = {}

    def pages_of(self, item: Variable) -> list[int]:
        found = self._of_value(item) if item.parent else self._of_variable(item)
        # A name such as VISIT or QSDTC is on many forms, of which only some are this dataset's.
        own = self._of_dataset(item.dataset)
        if item.parent or (not own and not self._is_part(item.dataset)):
            return sorted(found)
        if found & own or item.column.startswith(domains.prefix(item.dataset)):
            return sorted(found & own)
        # A visit or a subject is annotated once, on the page that heads several forms.
        heads = {max((page for page in found if page < form), default=0) for form in own}
        return sorted(heads - {0} or found)

    def names(self, item: Variable, page: int) -> bool:
        """Whether a page mentions an item in any way."""
        words = {item.column, item.name.upper(), "--" + item.column[2:], *_topic_values(item)}
        words |= {value for inner in item.values for value in _topic_values(inner)}
        is_named = any(a.page == page for word in words for a in self._by_word.get(word, ()))
        return is_named or page in self.pages_of(item)

    def _of_variable(self, variable: Variable) -> set[int]:
        name = variable.column
        if name == "QVAL":
            return {page for item in variable.values for page in self._of_value(item)}
        mentions = self._by_word.get(name, [])
        pages = {a.page for a in mentions if name in a.annotated}
        if name.startswith(domains.prefix(variable.dataset)):
            generic = {a.page for a in self._by_word.get("--" + name[2:], ())}
            pages |= generic & self._of_dataset(variable.dataset)
        if not mentions and name.endswith("TEST"):  # A test's name is printed beside its code.
            mentions = self._by_word.get(name + "CD", [])
        return pages or {a.page for a in mentions}

    def _of_value(self, item: Variable) -> set[int]:
        assert item.parent
        values = _topic_values(item)
        mentions = [a for value in values for a in self._mentioning(value)]
        if item.column == "QVAL":
            code = domains.prefix(item.dataset)
            return {a.page for a in mentions if _SUPPLEMENT.findall(a.text) in ([], [code])}
        tested = {check.variable.upper() for clause in item.clauses for check in clause}
        exactly = {a.page for a in mentions if item.column in a.annotated}
        return exactly or {a.page for a in mentions if tested & a.mentioned or not tested}

    def _mentioning(self, value: str) -> list[Annotation]:
        if re.fullmatch(r"\w+", value):
            first_of_series = self._by_word.get(re.sub(r"\d+$", "1", value), [])
            return self._by_word.get(value) or [a for a in first_of_series if "etc" in a.text]
        return [annotation for annotation in self._all if value in annotation.text.upper()]

    def _of_dataset(self, dataset: Dataset) -> set[int]:
        if dataset not in self._pages_of_datasets:
            self._pages_of_datasets[dataset] = self._find_dataset(dataset)
        return self._pages_of_datasets[dataset]

    def _find_dataset(self, dataset: Dataset) -> set[int]:
        if domains.is_supplemental(dataset):
            name = domains.parent_name(dataset)
            parents = [other for other in self._define.datasets if other.location.upper() == name]
            return self._of_dataset(parents[0]) if parents else set()
        code = domains.prefix(dataset)
        own = [name for name in dataset.by_name if name.startswith(code) or code == "DM"]
        pages = {a.page for name in (*own, code) for a in self._by_word.get(name, ())}
        if not self._is_part(dataset):
            return pages
        return pages & {a.page for mark in self._marks(dataset) for a in self._mentioning(mark)}

    def _is_part(self, dataset: Dataset) -> bool:
        is_supplement_of_part = domains.is_supplemental(dataset) and len(dataset.name) > 6
        return domains.is_split(dataset) or is_supplement_of_part

    def _marks(self, part: Dataset) -> set[str]:
        """The tests and categories that tell a part of a domain from its other parts."""
        code = domains.prefix(part)
        others = [d for d in self._define.datasets if d is not part and domains.prefix(d) == code]
        for known_by in (_described_tests, self._listed_tests):
            if own := known_by(part).difference(*map(known_by, others)):
                return own
        # Where all parts share their lists, QSMM is taken to hold the tests that start with MM.
        tests = _described_tests(part) | self._listed_tests(part)
        return {test for test in tests if test.startswith(part.location.upper()[len(code) :])}

    def _listed_tests(self, dataset: Dataset) -> set[str]:
        found: set[str] = set()
        for suffix in ("TESTCD", "CAT"):
            variable = dataset.by_name.get(domains.prefix(dataset) + suffix)
            codelist = self._define.codelist_of(variable) if variable else None
            if codelist:
                found.update(value.upper() for value in codelist.values)
        return found - {""}


def _described_tests(dataset: Dataset) -> set[str]:
    results = [] if domains.is_supplemental(dataset) else dataset.items
    return {value for item in results for value in _topic_values(item)}


def _topic_values(item: Variable) -> list[str]:
    """The test codes or qualifier names that a value-level item is for."""
    checks = [c for clause in item.clauses for c in clause if c.comparator in ("EQ", "IN")]
    topics = [check for check in checks if check.variable.upper().endswith(_TOPICS)] or checks
    values = [value.upper() for check in topics for value in check.values if value]
    return values or ([item.name.upper()] if item.parent and not item.clauses else [])
