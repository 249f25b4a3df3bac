"""Declare the documents that decisions add. One that nothing cites is listed as supplemental."""

from migrate.catalogue.properties import SUPPLEMENTAL_DOCUMENTS, TITLE
from migrate.decisions.additions import NewDocument
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.facts import Facts
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed, decided
from migrate.rules.study import Study
from migrate.rules.watch import Watch, added


class TitleIsTheFileName(Facts):
    title = "A document is titled with its file name"
    says = "A document needs a title, so it has the name of its file."


@rule("added-documents")
def added_documents(define: Define, study: Study) -> Steps:
    for new in study.decisions.additions.documents:
        yield from _add(define, study, new)


def _add(define: Define, study: Study, new: NewDocument) -> Steps:
    if not n.is_legal_id(new.oid):
        raise new.row.refusal(f"'{new.oid}' is no ID. Use letters, digits and dots, as in LF.SAP")
    if define.is_taken(new.oid):
        raise new.row.refusal(f"something else has the ID {new.oid}")
    leaf = define.add(n.LEAF, {"ID": define.new_oid(new.oid, verbatim=True)})
    link, title = (study.decisions.row_for(leaf, field) for field in ("href", "title"))
    leaf.set(n.HREF, link.value if link else "")
    edits.add(leaf, n.TITLE, text=title.wanted if title else None)
    yield added(define, leaf, decided(new.row))
    if link and not title:
        yield Edit(leaf, TITLE, link.value, assumed(TitleIsTheFileName(), ("title", link.value)))
    if not define.users_of(n.LEAF, new.oid):
        watch = Watch(define, define.metadata, SUPPLEMENTAL_DOCUMENTS)
        holder = edits.ensure(define.metadata, n.SUPPLEMENTAL_DOC)
        edits.add(holder, n.DOCUMENT_REF, {"leafID": new.oid})
        yield watch.done(decided(new.row))
