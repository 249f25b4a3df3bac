"""Ask about names and descriptions that still quote the old version. It edits nothing."""

import re
from collections.abc import Iterator

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import content
from migrate.document.names import Element, local, tag_of
from migrate.rules.base import Ask, Steps, rule
from migrate.rules.study import Study

_TEXTS = (n.TRANSLATED_TEXT, n.TITLE, n.ODM + "StudyName", n.ODM + "StudyDescription")
_BEFORE_THE_NUMBER = r"[\s_.:,(-]*(?:v|ver\.?|version)?\s*"


@rule("old-version-text")
def old_version_text(define: Define, study: Study) -> Steps:
    pattern = _old_versions(study)
    if pattern is None:
        return
    for element, what, text in _texts(define):
        if match := pattern.search(text):
            message = (
                f"{what} still mentions {match[0]}: '{_excerpt(text, match)}'. Reword it if that "
                "is now wrong."
            )
            owner = next(element.iterancestors(n.COMMENT_DEF, n.METHOD_DEF), element)
            yield from (Ask(user, message) for user in define.users(owner) or [owner])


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


def _texts(define: Define) -> Iterator[tuple[Element, str, str]]:
    for element in (define.root, define.metadata):
        for name in ("Name", "Description"):
            what = f"The {name.lower()} of the {local(tag_of(element))}"
            yield element, what, element.get(name, "")
    for element in define.root.iter(*_TEXTS):
        yield element, "A description or comment", content(element)


def _excerpt(text: str, match: re.Match[str]) -> str:
    """The mention among a few whole words, with dots where the text goes on."""
    before, after = text[: match.start()].split(" "), text[match.end() :].split(" ")
    start = "... " if len(before) > 6 else ""
    end = " ..." if len(after) > 6 else ""
    words = " ".join(before[-6:]) + match[0] + " ".join(after[:6])
    return start + " ".join(words.split()) + end
