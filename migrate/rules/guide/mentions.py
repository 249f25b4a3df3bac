"""Ask about names and descriptions that still quote the old version. It edits nothing."""

import re

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import local, tag_of
from migrate.document.texts import content
from migrate.rules.base import Ask, Reports, rule
from migrate.rules.context import Context

_TEXTS = (n.TRANSLATED_TEXT, n.TITLE, *(n.ODM + name for name in ("StudyName", "StudyDescription")))


@rule("old-version-text")
def old_version_text(define: Define, context: Context) -> Reports:
    quoted = []
    if old := context.previous_claim:
        quoted.append((rf"{old.family}[\s_.-]*(?:IG|Implementation Guide)?", old.version))
    for version in define.dialects - {context.target}:
        quoted.append((r"Define(?:[\s.-]*XML)?", version))
    if not quoted:
        return
    between = r"[\s_.:,(-]*(?:v|ver\.?|version)?\s*"
    pattern = re.compile(
        "|".join(
            rf"{name}{between}{re.escape(version)}(?:\.0)?(?!\.?\d)" for name, version in quoted
        ),
        re.IGNORECASE,
    )
    texts = [
        (e, key, e.get(key, ""))
        for e in (define.root, define.metadata)
        for key in ("Name", "Description")
    ]
    texts += [(e, "text", content(e)) for e in define.root.iter(*_TEXTS)]
    for element, kind, text in texts:
        if match := pattern.search(text):
            what = (
                f"The {kind} of {local(tag_of(element))}"
                if kind != "text"
                else "A description or comment"
            )
            excerpt = " ".join(text[max(0, match.start() - 30) : match.end() + 30].split())
            owner = next(element.iterancestors(n.COMMENT_DEF, n.METHOD_DEF), element)
            for user in define.users(owner) or [owner]:
                yield Ask(
                    user,
                    f"{what} still says {match[0]}: '{excerpt}'. Reword it if that is now wrong.",
                )
