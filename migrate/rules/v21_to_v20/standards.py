"""Name only the main guide, in 2.0's spelling. Other guides and terminology dates are lost."""

from migrate.catalogue.properties import GUIDE, STANDARDS_HOLDER, STATUS
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import STUDY, standard_in_words
from migrate.facts import Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import exact, lost
from migrate.rules.shared.declarations import declaration_of, respelling, unknown_standard
from migrate.rules.study import Study
from migrate.rules.watch import Watch
from migrate.standards.claims import (
    Claim,
    guide_standards,
    main_standard,
    read_claim,
    written_claim,
)


class OnlyOneStandard(Facts):
    title = "Define-XML 2.0 names only one standard"
    says = "Define-XML 2.0 names one guide, and has no place for another or for terminology."


class NoStatus(Facts):
    title = "Define-XML 2.0 cannot hold the status of a guide"
    says = "Define-XML 2.0 does not give a guide's status."


class NoListOfStandards(Facts):
    title = "Define-XML 2.0 has no list of standards"
    says = "Define-XML 2.0 has no list of standards to hold it."


class OtherGuidesAreGone(Facts):
    title = "Define-XML 2.0 names only one guide"
    says = "The define now claims only {guide}, and no longer {others}."
    advice = "Name the other guides in the reviewer's guide, and confirm the one that stays."
    aspect = "others"
    guide: str
    others: tuple[str, ...]


_ONLY_ONE = lost(OnlyOneStandard())


@rule("single-standard")
def single_standard(define: Define, study: Study) -> Steps:
    main = main_standard(define)
    name, version = written_claim(define)
    claim = read_claim(name, version)
    others = [standard_in_words(s) for s in guide_standards(define) if s is not main]
    holders = Watch(define, define.metadata, STANDARDS_HOLDER)
    for standard in define.standards():
        if standard is not main:
            watch = Watch(define, standard, declaration_of(standard))
            define.remove(standard)
            yield watch.gone(_ONLY_ONE)
    if main is not None:
        yield Edit(
            define.metadata, GUIDE, {n.STANDARD_NAME: None, n.STANDARD_VERSION: None}, _ONLY_ONE
        )
        if main.get("Status", "Final").lower() != "final":
            yield Edit(main, STATUS, None, lost(NoStatus()))

    watch = Watch(define, define.metadata if main is None else main, GUIDE)
    if main is not None:
        define.remove(main)
    spelling = claim.name_in("2.0")
    define.metadata.set(n.STANDARD_NAME, spelling or name)
    define.metadata.set(n.STANDARD_VERSION, claim.version if spelling else version)
    if claim and spelling:
        grounds, questions = respelling(study, claim, name, version)
    else:
        grounds = exact("2.0 names its guide in attributes.")
        questions = unknown_standard(claim if spelling else Claim(), f"{name} {version}".strip())
    yield watch.became(define.metadata, grounds)
    yield from questions
    for holder in define.metadata.findall(n.STANDARDS):
        define.remove(holder)
    yield holders.done(lost(NoListOfStandards()))
    if others:
        yield from ask(
            STUDY,
            OtherGuidesAreGone(str(claim), tuple(dict.fromkeys(others))),
            answer=("standard", str(claim)),
        )
