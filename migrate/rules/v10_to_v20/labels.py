"""Labels and comments, which 1.0 holds in attributes."""

from migrate.catalogue.properties import COMMENT, LABEL, ORIGIN
from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import Comments
from migrate.document.define import Define
from migrate.document.descriptions import add_description
from migrate.document.names import Element, identifier
from migrate.rules.base import Steps, rule
from migrate.rules.grounds import exact
from migrate.rules.study import Study
from migrate.rules.watch import Watch


@rule("labels")
def labels(define: Define, study: Study) -> Steps:
    """Turn def:Label into a Description."""
    for element in _labelled(define):
        if text := edits.text_or_drop(element, n.LABEL):
            watch = Watch(define, element, LABEL)
            edits.take(element, n.LABEL)
            add_description(element, text)
            yield watch.done(exact("2.0 holds a label in a Description."))


@rule("comments")
def comments(define: Define, study: Study) -> Steps:
    """Turn Comment attributes into CommentDefs. Equal texts share one, and a blank makes none."""
    shared = Comments(define)
    for element in _labelled(define):
        if text := edits.text_or_drop(element, "Comment"):
            watch = Watch(define, element, COMMENT)
            edits.take(element, "Comment")
            shared.add(element, text, identifier(element))
            yield watch.done(exact("2.0 holds a comment in a CommentDef."))
    grounds = exact("2.0 has no origin for a dataset, so it is kept as a comment.")
    for dataset in define.datasets:
        if text := edits.text_or_drop(dataset.element, "Origin"):
            watches = Watch(define, dataset, ORIGIN), Watch(define, dataset, COMMENT)
            edits.take(dataset.element, "Origin")
            shared.add(dataset.element, f"Origin: {text}", identifier(dataset.element))
            yield from (watch.done(grounds) for watch in watches)


def _labelled(define: Define) -> list[Element]:
    return [*(dataset.element for dataset in define.datasets), *define.uses]
