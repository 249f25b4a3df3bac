"""Elements of which their parent may have one, and has more."""

from migrate.document import names as n
from migrate.document.names import Element

_SINGLE = (
    *(n.DESCRIPTION, n.DECODE, n.TRANSLATED_TEXT, n.TITLE, n.CLASS),
    *(n.CODELIST_REF, n.VALUE_LIST_REF, n.EXTERNAL_CODELIST),
)


def second_copies(within: Element) -> list[Element]:
    """Each but the first of its kind. A text may be there once in each language."""
    first: dict[tuple[object, ...], Element] = {}
    return [
        element
        for element in within.iter(*_SINGLE)
        if first.setdefault((element.getparent(), element.tag, element.get(n.LANG)), element)
        is not element
    ]
