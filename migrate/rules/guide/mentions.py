"""Ask about names and descriptions that still quote the old version. It edits nothing."""

import re
from collections.abc import Iterator

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import content
from migrate.document.names import Element
from migrate.facts import Facts, Which
from migrate.matter import ask
from migrate.rules.base import Steps, rule
from migrate.rules.study import Study


class TextMentionsTheOldVersion(Facts):
    title = "A text still mentions the old version"
    says = "A text of {thing} still mentions {mention}: {excerpt:quoted}."
    advice = "Reword that text if it is now wrong. Otherwise accept it."
    mention: Which[str]
    excerpt: str


_TEXTS = (n.TRANSLATED_TEXT, n.TITLE, n.ODM + "StudyName", n.ODM + "StudyDescription")
_BEFORE_THE_NUMBER = r"[\s_.:,(-]*(?:v|ver\.?|version)?\s*"


@rule("old-version-text")
def old_version_text(define: Define, study: Study) -> Steps:
    pattern = _old_versions(study)
    if pattern is None:
        return
    for element, text in _texts(define):
        if match := pattern.search(text):
            owner = next(element.iterancestors(n.COMMENT_DEF, n.METHOD_DEF), element)
            for user in define.users(owner) or [owner]:
                found = TextMentionsTheOldVersion(match[0], _excerpt(text, match))
                yield from ask(define.locations(user), found)


def _old_versions(study: Study) -> re.Pattern[str] | None:
    left_behind = sorted(study.source.dialects - {study.target})
    quoted = [(r"Define(?:[\s.-]*XML)?", version) for version in left_behind]
    if old := study.guide.previous:
        quoted.insert(0, (rf"{old.family}[\s_.-]*(?:IG|Implementation Guide)?", old.version))
    forms = [
        rf"{name}{_BEFORE_THE_NUMBER}{re.escape(version)}(?:\.0)?(?!\.?\d)"
        for name, version in quoted
    ]
    return re.compile("|".join(forms), re.IGNORECASE) if forms else None


def _texts(define: Define) -> Iterator[tuple[Element, str]]:
    for element in (define.root, define.metadata):
        for name in ("Name", "Description"):
            yield element, element.get(name, "")
    for element in define.root.iter(*_TEXTS):
        yield element, content(element)


def _excerpt(text: str, match: re.Match[str]) -> str:
    """The mention among a few whole words, with dots where the text goes on."""
    before, after = text[: match.start()].split(" "), text[match.end() :].split(" ")
    start = "... " if len(before) > 6 else ""
    end = " ..." if len(after) > 6 else ""
    words = " ".join(before[-6:]) + match[0] + " ".join(after[:6])
    return start + " ".join(words.split()) + end
