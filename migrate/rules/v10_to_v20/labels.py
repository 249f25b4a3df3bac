"""Labels and comments, which 1.0 holds in attributes."""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import Comments
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.texts import describe
from migrate.rules.base import Reports, exact, rule
from migrate.rules.context import Context


@rule("labels")
def labels(define: Define, context: Context) -> Reports:
    """Turn def:Label into a Description."""
    for element in _labelled(define):
        if text := (edits.take(element, n.LABEL) or "").strip():
            describe(element, text)
            yield exact(
                element, "label", f'Label="{text}"', text, "2.0 holds a label in a Description."
            )


@rule("comments")
def comments(define: Define, context: Context) -> Reports:
    """Turn Comment attributes into CommentDefs. Equal texts share one, and a blank makes none."""
    shared = Comments(define)
    for element in _labelled(define):
        if text := (edits.take(element, "Comment") or "").strip():
            shared.add(element, text, identifier(element))
            reason = "2.0 holds a comment in a CommentDef."
            yield exact(element, "comment", f'Comment="{text}"', shared.text(element), reason)
    for dataset in define.datasets:
        if text := (edits.take(dataset.element, "Origin") or "").strip():
            shared.add(dataset.element, f"Origin: {text}", identifier(dataset.element))
            reason = "2.0 has no origin for a dataset, so it is kept as a comment."
            yield exact(
                dataset, "comment", f'Origin="{text}"', shared.text(dataset.element), reason
            )


def _labelled(define: Define) -> list[Element]:
    return [*(dataset.element for dataset in define.datasets), *define.uses]
