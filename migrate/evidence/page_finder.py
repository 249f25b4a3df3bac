"""Find the pages on which an annotated CRF shows a variable or a value-level item."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from migrate.document.conditions import Clause, RangeCheck
from migrate.document.define import Define
from migrate.document.views import Dataset, Variable
from migrate.evidence.annotation_text import TOPICS, Annotation
from migrate.evidence.annotations import AnnotatedCrf
from migrate.evidence.forms import Forms, is_part, topic_values
from migrate.evidence.overlap import can_both_hold, essence
from migrate.facts import Facts
from migrate.standards import domains


class PdfIsFlattened(Facts):
    says = "The PDF is flattened, so its annotations cannot be told from the text of the form."


class OnlyItsVariableIsAnnotated(Facts):
    says = "No annotation names its condition, so these are the pages of its plain variable."


class AnnotatedForAnotherVariable(Facts):
    says = "The annotations there name its test, but not this variable itself."


class OnlyMentioned(Facts):
    says = "An annotation there mentions it, but does not annotate it."


class OnNoFormOfItsDataset(Facts):
    says = (
        "No form of its dataset annotates it, so for each form the nearest earlier page that does "
        "was taken."
    )


class Found(NamedTuple):
    pages: set[int]
    doubt: Facts | None = None
    """Why they are less than sure, if they rest on a fall-back."""

    @property
    def numbers(self) -> str:
        return " ".join(map(str, sorted(self.pages)))


_NOWHERE = Found(set())


class PageFinder:
    def __init__(self, crf: AnnotatedCrf, define: Define) -> None:
        self._forms = Forms(crf, define)
        self.is_flattened = self._forms.is_flattened
        self._found: dict[Variable, Found] = {}
        self._naming: dict[Variable, set[int]] = {}

    def find(self, item: Variable) -> Found:
        if item not in self._found:
            found = self._of_value(item) if item.parent else self._of_variable(item)
            doubt = found.doubt or (PdfIsFlattened() if self.is_flattened else None)
            self._found[item] = found._replace(doubt=doubt)
        return self._found[item]

    def names(self, item: Variable, page: int) -> bool:
        """Whether a page mentions an item in any way that its condition allows."""
        if item not in self._naming:  # An item may cite a great many pages.
            self._naming[item] = self._pages_naming(item)
        return page in self._naming[item] or page in self.find(item).pages

    def _pages_naming(self, item: Variable) -> set[int]:
        tests = {value for inner in item.with_values() for value in topic_values(inner)}
        names = {item.column, item.name.upper(), "--" + item.column[2:], *tests}
        mentions = [annotation for name in names for annotation in self._forms.naming(name)]
        mentions += self._forms.selecting(tests)
        return _pages(a for a in mentions if _fitting(a, item) or self._is_spelled_otherwise(a))

    def _is_spelled_otherwise(self, annotation: Annotation) -> bool:
        """A value that the define does not know at all may be its word for one that it does."""
        checks = (check for clause in annotation.condition for check in clause if check.is_positive)
        values = {essence(value) for check in checks for value in check.values}
        return not values <= self._forms.known_values

    def annotated_in(self, dataset: Dataset) -> dict[str, list[int]]:
        """Each name that is annotated on a dataset's forms, with its pages."""
        found: dict[str, list[int]] = {}
        for page in sorted(self._forms.of_dataset(dataset)):
            own = (a for a in self._forms.on_page[page] if _is_for(a, dataset))
            for name in sorted({name for annotation in own for name in annotation.variables}):
                found.setdefault(name, []).append(page)
        return found

    # Whole variables

    def _of_variable(self, variable: Variable) -> Found:
        dataset = variable.dataset
        if variable.column == "QVAL" and variable.values:
            each = [self._of_value(item) for item in variable.values]
            doubt = next((found.doubt for found in each if found.doubt), None)
            return Found({page for found in each for page in found.pages}, doubt)
        # A name such as VISIT or QSDTC is on many forms, of which only some are this dataset's.
        forms = self._forms.of_dataset(dataset)
        found = _first(self._ways_to_a_variable(variable))
        if not forms and not is_part(dataset):
            return found
        if found.pages & forms or variable.column.startswith(domains.prefix(dataset)):
            return found._replace(pages=found.pages & forms)
        # A visit or a subject is annotated once, on the page that heads several forms.
        in_order = [0, *sorted(found.pages)]
        heads = {in_order[bisect_left(in_order, form) - 1] for form in forms}
        if heads - {0} and len(found.pages) > 1:
            return Found(heads - {0}, OnNoFormOfItsDataset())
        return found

    def _ways_to_a_variable(self, variable: Variable) -> Iterator[Found]:
        """From the surest to the least sure."""
        name = variable.column
        mentions = [a for a in self._forms.naming(name) if _is_for(a, variable.dataset)]
        testing = _pages(a for a in mentions if name in _tested(a))
        annotating = _pages(self._annotating(variable))
        # A test code is annotated by the conditions that test it.
        yield Found(annotating | testing if name.endswith(TOPICS) else annotating)
        yield Found(testing)
        yield Found(_pages(mentions), OnlyMentioned())
        if name.endswith("TEST"):  # A test's name is printed beside its code.
            yield Found(_pages(self._forms.naming(f"{name}CD")), AnnotatedForAnotherVariable())

    def _annotating(self, item: Variable) -> list[Annotation]:
        """The annotations of its variable, by that name or as --DTC on one of its forms."""
        name, dataset = item.column, item.dataset
        found = [a for a in self._forms.naming(name) if name in a.variables]
        if name.startswith(domains.prefix(dataset)):
            generic, forms = f"--{name[2:]}", self._forms.of_dataset(dataset)
            on_forms = (a for a in self._forms.naming(generic) if a.page in forms)
            found += (a for a in on_forms if generic in a.variables)
        return [annotation for annotation in found if _is_for(annotation, dataset)]

    # Value-level items

    def _of_value(self, item: Variable) -> Found:
        is_qualifier = item.column == "QVAL"
        found = _first((self._ways_to_a_qualifier if is_qualifier else self._ways_to_a_value)(item))
        if is_qualifier and is_part(item.dataset):
            return found  # It is annotated for the whole domain, as in `RTRINIT in SUPPQS`.
        # Several datasets may have the same test or qualifier.
        on_forms = found.pages & self._forms.of_dataset(item.dataset)
        return found._replace(pages=on_forms or found.pages)

    def _ways_to_a_value(self, item: Variable) -> Iterator[Found]:
        annotating, naming = self._annotating(item), _pages(self._naming_its_condition(item))
        yield Found(_pages(a for a in annotating if a.page in naming and self._may_be_for(a, item)))
        yield Found(naming, AnnotatedForAnotherVariable())
        plain = _pages(a for a in annotating if self._may_be_for(a, item))
        forms = self._forms.of_dataset(item.dataset)
        yield Found(
            plain & forms if forms or is_part(item.dataset) else plain, OnlyItsVariableIsAnnotated()
        )

    def _ways_to_a_qualifier(self, item: Variable) -> Iterator[Found]:
        names = topic_values(item)
        bare = (
            annotation
            for name in names
            for annotation in self._forms.naming(name)
            if name in annotation.variables and name not in self._forms.columns
        )
        yield Found(_pages([*self._naming_its_condition(item), *bare]))
        first_of_series = (re.sub(r"\d+$", "1", name) for name in names)
        mentions = [a for name in names for a in self._forms.naming(name)]
        mentions += (a for name in first_of_series for a in self._forms.naming(name) if a.is_series)
        code = domains.prefix(item.dataset)
        yield Found(_pages(a for a in mentions if a.supplement == code), OnlyMentioned())
        own = (a for a in self._annotating(item) if a.supplement == code and _fitting(a, item))
        yield Found(_pages(own), OnlyItsVariableIsAnnotated())

    def _naming_its_condition(self, item: Variable) -> list[Annotation]:
        """The annotations that select its test or, if it has none, test what it does."""
        checks = [check for clause in _clauses(item) for check in clause]
        topics = {c.variable.upper() for c in checks if _is_topic(c)}
        tested = topics or {check.variable.upper() for check in checks}
        selecting = self._forms.selecting(topic_values(item))
        return [
            annotation
            for name in tested
            for annotation in (selecting if topics else self._forms.naming(name))
            if _is_for(annotation, item.dataset)
            and any(_tests(clause, name, bool(topics)) for clause in _fitting(annotation, item))
            and self._may_be_for(annotation, item)
        ]

    def _may_be_for(self, annotation: Annotation, item: Variable) -> bool:
        """What an annotation leaves open, its form may say: LBCAT = CHEMISTRY at the top."""
        for clause in _clauses(item):
            still_open = {check.variable.upper() for check in clause} - _tested(annotation)
            fits = any(can_both_hold(own, clause) for own in annotation.condition)
            if fits and all(self._form_allows(annotation.page, v, clause) for v in still_open):
                return True
        return False

    def _form_allows(self, page: int, variable: str, clause: Clause) -> bool:
        """A value that the define does not know may be another spelling, and rules nothing out."""
        stated = self._forms.stated(page, variable)
        if not stated or not all(values <= self._forms.known_values for values in stated):
            return True
        checks = (RangeCheck(variable, "IN", tuple(values)) for values in stated)
        return any(can_both_hold((check,), clause) for check in checks)


def _first(ways: Iterable[Found]) -> Found:
    return next((found for found in ways if found.pages), _NOWHERE)


def _pages(annotations: Iterable[Annotation]) -> set[int]:
    return {annotation.page for annotation in annotations}


def _clauses(item: Variable) -> list[Clause]:
    """In 1.0 an item's name is the value of the variable that it hangs on."""
    if item.parent and not item.clauses:
        return [(RangeCheck(item.column, "EQ", (item.name,)),) if not item.parent.parent else ()]
    return item.clauses or [()]


def _fitting(annotation: Annotation, item: Variable) -> list[Clause]:
    """The clauses of an annotation that can be true of an item's records."""
    clauses = _clauses(item)
    return [own for own in annotation.condition if any(can_both_hold(own, c) for c in clauses)]


def _is_for(annotation: Annotation, dataset: Dataset) -> bool:
    other = annotation.supplement if domains.is_supplemental(dataset) else annotation.domain
    return other in ("", domains.prefix(dataset))


def _is_topic(check: RangeCheck) -> bool:
    return check.is_positive and check.variable.upper().endswith(TOPICS)


def _tested(annotation: Annotation) -> set[str]:
    return {check.variable for clause in annotation.condition for check in clause}


def _tests(clause: Clause, variable: str, must_select: bool) -> bool:
    return any(c.variable == variable and (c.is_positive or not must_select) for c in clause)
