"""Apply `present,No`: remove a thing and whatever only it used, quoting all of it.

A variable that a remaining where clause tests, or a dataset that a remaining result analyses, is
refused, since that would leave the file with a reference to nothing.
"""

from dataclasses import replace

from migrate.catalogue.properties import GUIDE, KEYS, TERM_ORDER
from migrate.decisions.row import Row
from migrate.decisions.things import own_location, subjects_in
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier, tag_of
from migrate.document.sharing import Splitter
from migrate.document.views import Codelist, Dataset, Subject, Variable, elements_of, is_term
from migrate.rules.base import Steps, rule
from migrate.rules.content.orphans import Orphans, discard
from migrate.rules.content.removal_limits import Rows, check_removal, with_contents
from migrate.rules.grounds import Grounds, decided
from migrate.rules.study import Study
from migrate.rules.watch import (
    Relocation,
    Removed,
    Watch,
    all_done,
    watch_around,
    watch_followers,
    watch_whole,
)

_DEFINITIONS = (n.METHOD_DEF, n.COMMENT_DEF, n.LEAF)
# The schema does not let these be empty, so each goes with the last thing in it.
_HOLDERS = (n.ANNOTATED_CRF, n.SUPPLEMENTAL_DOC, n.RESULT_DISPLAYS)


@rule("decided-removal")
def decided_removal(define: Define, study: Study) -> Steps:
    doomed = _doomed(define, study)
    if not doomed:
        return
    check_removal(define, study, doomed)
    splitter = Splitter(define)
    splitter.separate_refs(subject for subject in doomed if isinstance(subject, Variable))
    yield from splitter.copies
    define.refresh()
    doomed = _doomed(define, study)  # A split renews the views.
    orphans, relocation = Orphans(define, study, leaving=with_contents(doomed)), Relocation(define)
    before = {name: own_location(define, it) for name, it in study.decisions.remaining().items()}
    first = next(iter(doomed.values()))
    unused = replace(decided(first), reason="Only what the decisions have removed used it.")
    definitions = {subject: row for subject, row in doomed.items() if _is_definition(subject)}
    members = {subject: row for subject, row in doomed.items() if subject not in definitions}
    yield from _remove_members(define, members)
    yield from orphans.remove(unused)
    for subject, row in definitions.items():
        if elements_of(subject)[0].getparent() is not None:
            yield from _remove_definition(define, subject, row)
    yield from orphans.remove(unused)
    yield Removed({before[name] for name in before.keys() - study.decisions.remaining().keys()})
    yield relocation.done()


def _doomed(define: Define, study: Study) -> Rows:
    rows = study.decisions.rows_for(subjects_in(define), "present")
    return _outermost({subject: row for subject, row in rows.items() if row.value == "No"})


def _is_definition(subject: Subject) -> bool:
    """Whether it is something that others refer to, as opposed to a member of something."""
    return elements_of(subject)[0].tag in (*_DEFINITIONS, n.CODELIST, n.STANDARD)


def _outermost(doomed: Rows) -> Rows:
    """What lies inside something else that is removed goes with that."""
    subjects = {s if isinstance(s, Variable) else elements_of(s)[0] for s in doomed}

    def outer(subject: Subject) -> list[object]:
        if not isinstance(subject, Variable):
            return list(elements_of(subject)[0].iterancestors())
        parent = subject.parent
        return [parent, *outer(parent)] if parent else [subject.dataset.element]

    return {subject: row for subject, row in doomed.items() if subjects.isdisjoint(outer(subject))}


def _remove_members(define: Define, doomed: Rows) -> Steps:
    """All are read before any goes, since variables in several datasets may be one element."""
    doomed = _with_emptied_displays(doomed)
    watches = [(w, decided(row)) for it, row in doomed.items() for w in watch_whole(define, it)]
    wholes: dict[Subject, tuple[Watch, Grounds]] = {}
    for subject, row in doomed.items():
        if isinstance(subject, Variable) and not subject.parent:
            wholes[subject.dataset] = Watch(define, subject.dataset, KEYS), decided(row)
        elif is_term(subject):
            parent = n.parent_of(subject)
            codelist = Codelist(parent, identifier(parent))
            wholes[parent] = Watch(define, codelist, TERM_ORDER), decided(row)
    holders = {}
    for subject, row in doomed.items():
        element = elements_of(subject)[-1]
        if (holder := element.getparent()) is not None:
            holders[holder] = decided(row)
            discard(define, element)
    yield from (watch.gone(grounds) for watch, grounds in watches)
    for subject in wholes:
        if isinstance(subject, Dataset):
            subject.variables = [v for v in subject.variables if v.ref.getparent() is not None]
    yield from (watch.done(grounds) for watch, grounds in wholes.values())
    for holder, grounds in holders.items():
        if holder.tag == n.VALUE_LIST_DEF and holder.find(n.ITEM_REF) is None:
            yield from _drop_references(define, holder, grounds)
        _drop_if_empty(holder)


def _with_emptied_displays(doomed: Rows) -> Rows:
    gone, found = {elements_of(subject)[0] for subject in doomed}, {}
    for subject, row in doomed.items():
        display = next(elements_of(subject)[0].iterancestors(n.RESULT_DISPLAY), None)
        is_emptied = display is not None and gone.issuperset(display.iter(n.ANALYSIS_RESULT))
        found[display if is_emptied and display is not None else subject] = row
    return found


def _remove_definition(define: Define, subject: Subject, row: Row) -> Steps:
    define.reindex()
    element, grounds = elements_of(subject)[0], decided(row)
    if element.tag == n.STANDARD:
        if define.is_used(element) or element.get(n.COMMENT_OID):
            raise row.refusal("a standard that is in use cannot be removed")
        watches = [Watch(define, element, GUIDE)]
    elif define.is_used(element) and element.tag in (n.METHOD_DEF, n.COMMENT_DEF):
        watches = []  # It is quoted at each of its users.
    else:
        watches = watch_whole(define, subject)
    yield from _drop_references(define, element, grounds)
    discard(define, element)
    yield from (watch.gone(grounds) for watch in watches)


def _drop_references(define: Define, definition: Element, grounds: Grounds) -> Steps:
    tag, oid = tag_of(definition), identifier(definition)
    users = define.users(definition)
    watches = watch_followers(define, tag, oid) or watch_around(define, *users)
    for user in users:
        parent = user.getparent()
        if user.tag in (n.CODELIST_REF, n.VALUE_LIST_REF, n.DOCUMENT_REF) and parent is not None:
            edits.remove(user)
            _drop_if_empty(parent)
            continue
        for name, written in user.items():
            if written == oid and n.REFERENCES.get(name) == tag:
                edits.take(user, name)
    yield from all_done(watches, grounds)


def _drop_if_empty(holder: Element) -> None:
    is_empty = next(holder.iterchildren(n.DEF + "*", n.ARM + "*"), None) is None
    if holder.tag in _HOLDERS and is_empty:
        edits.remove(holder)
