"""Descriptions and aliases: the text that hangs on an element."""

from migrate.document import edits
from migrate.document.languages import is_english, is_latin, language_shown
from migrate.document.names import ALIAS, DESCRIPTION, LANG, TRANSLATED_TEXT, Element, context_of

Translations = dict[str | None, str]
"""A text in each of its languages."""


def child(element: Element, tag: str) -> Element | None:
    return next(element.iterchildren(tag), None)


def content(element: Element) -> str:
    """An element's own text, read across any XML comment that interrupts it."""
    if not len(element):
        return element.text or ""
    return (element.text or "") + "".join(node.tail or "" for node in element)


def translations(element: Element, tag: str = DESCRIPTION) -> Translations:
    """Several texts in one language are lines of one text."""
    found: Translations = {}
    for holder in element.iterchildren(tag):
        for text in holder.iterchildren(TRANSLATED_TEXT):
            earlier, words = found.get(text.get(LANG), ""), content(text).strip()
            if words and words != earlier:
                found[text.get(LANG)] = f"{earlier}\n{words}".strip()
    return found


def description(element: Element) -> str:
    return next(iter(translations(element).values()), "")


def in_english(texts: Translations) -> str:
    """The English one of some texts, or a blank if there is none."""
    tagged_first = sorted(texts, key=lambda language: not (language or "").startswith("en"))
    return next((texts[tag] for tag in tagged_first if is_english(texts[tag], tag)), "")


def add_description(element: Element, text: str, language: str | None = "en") -> None:
    """Give an element a description, or add a line to the one that it has in that language."""
    holder = edits.ensure(element, DESCRIPTION)
    for existing in holder.iterchildren(TRANSLATED_TEXT):
        if (existing.get(LANG) or "en") == (language or "en"):
            if not has_lines(content(existing), text):
                _add_line(existing, text)
            return
    edits.add(holder, TRANSLATED_TEXT, {LANG: language}, text=text)


def is_only_text(definition: Element) -> bool:
    return all(part.tag == DESCRIPTION for part in definition.iterchildren("{*}*"))


def replace_text(element: Element, tag: str, text: str | None) -> None:
    """Set a Description or a Decode in the text's own language. Other languages stay."""
    edits.set_single(element, tag, is_wanted=text is not None)
    if text is None:
        return
    holder = edits.ensure(element, tag)
    translation = translation_for(holder, text)
    if translation is None:
        translation = edits.add(holder, TRANSLATED_TEXT, {LANG: language_shown(text) or "en"})
    set_text(translation, text)


def translation_for(holder: Element, text: str) -> Element | None:
    """The one that is in a text's language, as far as their tags and their letters show."""
    texts, language = holder.findall(TRANSLATED_TEXT), language_shown(text)
    tagged = [found for found in texts if found.get(LANG, "")[:2] == language]
    # Authors leave text in any language under the usual tag, or under none.
    usual = [found for found in texts if found.get(LANG, "en").startswith("en")]
    alike = [found for found in texts if is_latin(content(found)) == is_latin(text)]
    if language is None:
        return next(iter(alike or usual), None)
    return next(iter(tagged or (found for found in usual if found in alike)), None)


def has_text(element: Element, tag: str, text: str | None) -> bool:
    """Whether an element has one Description or Decode, with this text in some language."""
    holders = element.findall(tag)
    if text is None or len(holders) != 1:
        return text is None and not holders
    return any(content(found).strip() == text for found in holders[0].iter(TRANSLATED_TEXT))


def set_text(element: Element, text: str) -> None:
    """Replace an element's text. Any XML comment in it stays."""
    element.text = text
    for node in element:
        node.tail = None


def has_lines(text: str, wanted: str) -> bool:
    """Whether a text has another as whole lines. A part of a line can mean the opposite."""
    whole, part = ("\n".join(map(str.strip, t.strip().splitlines())) for t in (text, wanted))
    return f"\n{part}\n" in f"\n{whole}\n"


def _add_line(element: Element, line: str) -> None:
    if content(element).strip():
        line = f"\n{line}"
    if len(element):
        element[-1].tail = (element[-1].tail or "").rstrip() + line
    else:
        element.text = (element.text or "").rstrip() + line


def alias(element: Element, context: str) -> str | None:
    for candidate in element.iterchildren(ALIAS):
        if context_of(candidate) == context:
            return candidate.get("Name", "").strip()
    return None


def set_alias(element: Element, context: str, name: str) -> None:
    for candidate in element.iterchildren(ALIAS):
        if context_of(candidate) == context:
            candidate.set("Name", name)
            return
    edits.add(element, ALIAS, {"Context": context, "Name": name})
