"""Elements that say nothing, or not what they are, as some generators write them."""

import re

from migrate.document import names as n
from migrate.document.descriptions import alias
from migrate.document.names import Element, parent_of


def is_blank_alias(element: Element) -> bool:
    return not element.get("Name", "").strip()


def is_bare_nci_code(element: Element) -> bool:
    """Whether an alias has no context, and can only be the NCI code of its codelist or term."""
    owner = parent_of(element)
    is_bare = not element.get("Context", "").strip() and owner.tag in (n.CODELIST, *n.TERMS)
    is_a_code = re.fullmatch(r"C\d+", element.get("Name", "").strip()) is not None
    return is_bare and is_a_code and alias(owner, n.NCI_CODE) is None


def is_blank_page_ref(ref: Element) -> bool:
    return not "".join([*ref.values(), ref.text or ""]).strip()
