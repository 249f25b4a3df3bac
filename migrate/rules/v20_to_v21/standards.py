"""Turn StandardName and StandardVersion into def:Standards (Define-XML 2.1, section 5.3.6)."""

from migrate.catalogue.properties import GUIDE
from migrate.document import edits
from migrate.document import names as n
from migrate.document.builders import declare_standard, find_standard
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.facts import Facts
from migrate.rules.base import Steps, rule
from migrate.rules.grounds import lost
from migrate.rules.shared.declarations import respelling, unknown_standard
from migrate.rules.study import Study
from migrate.rules.watch import Watch
from migrate.standards.claims import guide_standards, read_claim


class GuideWasNamedTwice(Facts):
    title = "A second name of the guide is gone"
    says = "The file already declares its guide as 2.1 does."


class GuideCannotBeDeclared(Facts):
    title = "The name of an unknown standard is gone"
    says = "Define-XML 2.1 can name only a known guide with a version."


@rule("standards")
def standards(define: Define, study: Study) -> Steps:
    watch = Watch(define, define.metadata, GUIDE)
    name = edits.take(define.metadata, n.STANDARD_NAME) or ""
    version = edits.take(define.metadata, n.STANDARD_VERSION) or ""
    claim = read_claim(name, version)
    if claim:
        grounds, questions = respelling(study, claim, name, version)
        attributes = {"Name": claim.name, "Type": "IG", "Version": claim.version}
        if find_standard(define, attributes) is None:
            yield watch.became(_declare_first(define, attributes), grounds)
        else:
            yield watch.done(grounds)
        yield from questions
    elif guide_standards(define):
        yield watch.done(lost(GuideWasNamedTwice()))
    else:
        yield watch.done(lost(GuideCannotBeDeclared()))
        yield from unknown_standard(claim, f"{name} {version}".strip())


def _declare_first(define: Define, attributes: dict[str, str]) -> Element:
    """The main guide comes first, whatever decisions have declared."""
    others = define.standards()
    standard = declare_standard(define, attributes)
    for other in others:
        edits.move(other, edits.ensure(define.metadata, n.STANDARDS))
    return standard
