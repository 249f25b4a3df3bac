"""The annotations of a CRF, and which of its pages are the forms of each dataset."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cache, cached_property

from migrate.document.define import Define
from migrate.document.views import Dataset, Variable
from migrate.evidence.annotation_text import TOPICS, Annotation, read_annotations
from migrate.evidence.annotations import AnnotatedCrf, Texts
from migrate.evidence.overlap import essence, selected
from migrate.standards import domains


class Forms:
    def __init__(self, crf: AnnotatedCrf, define: Define) -> None:
        self._define = define
        self.columns = {name for dataset in define.datasets for name in dataset.by_name}
        checks = (check for item in define.items for clause in item.clauses for check in clause)
        self._known = {value for codelist in define.codelists for value in codelist.values}
        self._known |= {value for check in checks for value in check.values}
        self.known_values = set(map(essence, self._known))

        found = self._read(crf.pages, is_printed=False)
        printed = [] if self._names_a_variable(found) else self._read(crf.printed, is_printed=True)
        self.is_flattened = self._names_a_variable(printed)
        self._by_name: dict[str, list[Annotation]] = defaultdict(list)
        self._by_value: dict[str, list[Annotation]] = defaultdict(list)
        self.on_page: dict[int, list[Annotation]] = defaultdict(list)
        for annotation in (*found, *printed):
            self._add(annotation)
        self._pages: dict[Dataset, set[int]] = {}
        self._stated: dict[tuple[int, str], list[set[str]]] = {}

    def _read(self, pages: Texts, *, is_printed: bool) -> list[Annotation]:
        @cache  # A form comes again at each visit.
        def read(text: str) -> list[Annotation]:
            text = self._parted(text) if is_printed else text
            return list(read_annotations(0, text, self._known, is_printed=is_printed))

        return [
            replace(annotation, page=page)
            for page, texts in enumerate(pages, 1)
            for text in dict.fromkeys(texts)
            for annotation in read(text)
        ]

    def _parted(self, line: str) -> str:
        """Boxes that stand side by side are printed as one line, at times with no blank between."""

        def apart(word: re.Match[str]) -> str:
            names = self._column.findall(word[0])
            return " ".join(names) if "".join(names) == word[0] else word[0]

        line = re.sub(r"\b[A-Z]{9,}\b", apart, line)
        return re.sub(
            rf"(?<=[A-Z0-9])(?<!AND)(?<!WHEN) (?=(?:{self._column.pattern})\b)", "\n", line
        )

    @cached_property
    def _column(self) -> re.Pattern[str]:
        longest_first = sorted(filter(None, self.columns), key=lambda name: (-len(name), name))
        return re.compile("|".join(map(re.escape, longest_first)))

    def _names_a_variable(self, annotations: list[Annotation]) -> bool:
        return any(annotation.names & self.columns for annotation in annotations)

    def _add(self, annotation: Annotation) -> None:
        self.on_page[annotation.page].append(annotation)
        for name in annotation.names:
            self._by_name[name].append(annotation)
        checks = (check for clause in annotation.condition for check in clause if check.is_positive)
        for value in {essence(value) for check in checks for value in check.values}:
            self._by_value[value].append(annotation)

    def naming(self, name: str) -> list[Annotation]:
        return self._by_name.get(name, [])

    def selecting(self, values: Iterable[str]) -> list[Annotation]:
        """The annotations that give or test one of these values."""
        return [found for value in values for found in self._by_value.get(essence(value), ())]

    def stated(self, page: int, variable: str) -> list[set[str]]:
        """The values that a page gives a variable, as LBCAT = CHEMISTRY does at its top."""
        if (page, variable) not in self._stated:
            giving = (found for found in self.on_page[page] if variable in found.variables)
            values = (selected(clause, variable) for found in giving for clause in found.condition)
            self._stated[page, variable] = list(filter(None, values))
        return self._stated[page, variable]

    def of_dataset(self, dataset: Dataset) -> set[int]:
        if dataset not in self._pages:
            self._pages[dataset] = self._find_dataset(dataset)
        return self._pages[dataset]

    def _find_dataset(self, dataset: Dataset) -> set[int]:
        code = domains.prefix(dataset)
        if domains.is_supplemental(dataset):
            parent = domains.parent_of(dataset, self._define.datasets)
            is_of_one = parent and parent.location.upper() == domains.parent_name(dataset)
            pages = self.of_dataset(parent) if parent and is_of_one else set()
            own = {a.page for a in self.naming("QVAL") if a.supplement == code}
            return pages if is_part(dataset) else pages | own
        names = [name for name in dataset.by_name if name.startswith(code) or code == "DM"]
        pages = {found.page for name in (*names, code) for found in self.naming(name)}
        if not is_part(dataset):
            return pages
        marks = self._marks(dataset)
        marking = [*self.selecting(marks), *(a for mark in marks for a in self.naming(mark))]
        return pages & {annotation.page for annotation in marking}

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


def is_part(dataset: Dataset) -> bool:
    is_supplement_of_part = domains.is_supplemental(dataset) and len(dataset.location) > 6
    return domains.is_split(dataset) or is_supplement_of_part


def _described_tests(dataset: Dataset) -> set[str]:
    results = [] if domains.is_supplemental(dataset) else dataset.items
    return {value for item in results for value in topic_values(item)}


def topic_values(item: Variable) -> list[str]:
    """The test codes or qualifier names that a value-level item is for."""
    checks = [check for clause in item.clauses for check in clause if check.is_positive]
    topics = [check for check in checks if check.variable.upper().endswith(TOPICS)] or checks
    values = [value.upper() for check in topics for value in check.values if value]
    return values or ([item.name.upper()] if item.parent and not item.clauses else [])
