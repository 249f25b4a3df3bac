"""Which terminology a 2.1 file uses, and which codelists are part of it (section 5.3.13)."""

from dataclasses import replace

from migrate.document.define import Define
from migrate.document.names import identifier
from migrate.document.setters import declare_standard
from migrate.document.views import STUDY, Codelist, standard_in_words
from migrate.evidence.dates import read_set_and_date
from migrate.evidence.decisions import Decision
from migrate.evidence.fields import parts
from migrate.evidence.releases import guide_codes, set_of, sets_of
from migrate.rules.base import Ask, Reports, assumed, decided, exact, rule
from migrate.rules.context import Context
from migrate.rules.facts.codelist_codes import ranking
from migrate.rules.facts.links import Link, decide, declare_decided, followers
from migrate.standards.claims import TERMINOLOGY, cited_dates, terminology_standards
from migrate.wording import listed


@rule("terminology-date")
def terminology_date(define: Define, context: Context) -> Reports:
    """Bring the date of a terminology release that the file declares up to the one chosen."""
    for its_set, choice in context.chosen.items():
        declared, dates = terminology_standards(define, its_set), cited_dates(define, its_set)
        if not declared or choice.date in dates:
            continue
        if len(declared) > 1:
            yield Ask(
                STUDY,
                f"The file uses {its_set} terminology {listed(dates)}, and it is not clear "
                f"which of them {choice.date} replaces. Give each codelist a ct_version decision.",
            )
            continue
        before = standard_in_words(declared[0])
        declared[0].set("Version", choice.date)
        edit = exact(STUDY, "terminology", before, standard_in_words(declared[0]), choice.reason)
        answer = ("ct_version", f"{its_set}={choice.date}")
        yield edit if choice.is_stated else edit._replace(kind="assumed", answer=answer)
        yield from followers(define, declared[0], before)
        if not choice.is_stated and choice.date < dates[0]:
            yield Ask(
                STUDY,
                f"The file cited {its_set} terminology {dates[0]}, and now cites the older "
                f"{choice.date} from --ct. Confirm that with --ct-version, or supply the other.",
                answer=answer,
            )


@rule("codelist-standard")
def codelist_standard(define: Define, context: Context) -> Reports:
    """Declare the terminology, link each codelist with an NCI code to it, and flag the others.

    External dictionaries get neither. With no date for the terminology, ask for it once.
    """
    family = context.claim.family
    needed = [
        _set_for(c, context) for c in define.codelists if c.code and not Link.of(c.element).oid
    ]
    if not terminology_standards(define) and not needed:
        needed = [s for s in sets_of(family) if s in context.chosen][:1] or sets_of(family)[:1]
    for its_set in dict.fromkeys([*needed, *sorted(context.named_sets)]):
        if (choice := context.chosen.get(its_set)) and not _oid(define, context, its_set):
            attributes = {"Name": TERMINOLOGY, "Type": "CT", "PublishingSet": its_set}
            standard = declare_standard(define, attributes | {"Version": choice.date})
            yield exact(STUDY, "terminology", None, standard_in_words(standard), choice.reason)
    oids = {its_set: _oid(define, context, its_set) for its_set in context.chosen}
    undated = [] if terminology_standards(define) else needed
    for codelist in define.codelists:
        yield from _link(define, context, codelist, oids.get(_set_for(codelist, context)))
        row = context.decision(codelist, "standard")
        if codelist.code and Link.of(codelist.element) == Link() and not row:
            undated.append(_set_for(codelist, context))
    undated = [its_set for its_set in dict.fromkeys(undated) if its_set not in context.chosen]
    if undated and context.target == "2.1":
        yield Ask(
            STUDY,
            f"Which release of {listed(undated)} terminology does the study use? The reviewer's "
            f"guide names it.{ranking(define, context, undated)} Give it with --ct-version "
            f"{'SET=' * (len(undated) > 1)}YYYY-MM-DD.",
            blocking=True,
            answer=("ct_version", ""),
        )


def _set_for(codelist: Codelist, context: Context) -> str:
    return set_of(codelist.code or "", context.claim.family, context.releases)


def _oid(define: Define, context: Context, its_set: str) -> str | None:
    declared = terminology_standards(define, its_set)
    date = context.chosen[its_set].date
    best = max(declared, key=lambda standard: standard.get("Version") == date, default=None)
    return None if best is None else identifier(best)


def _link(define: Define, context: Context, codelist: Codelist, usual: str | None) -> Reports:
    before = link = Link.of(codelist.element)
    is_open = before == Link() and codelist.external is None
    if codelist.oid in context.newly_coded or (is_open and codelist.code):
        link = Link(usual)
    elif is_open and context.upgrades:
        link = Link(is_flagged=True)
    standard = context.decision(codelist, "standard") or _dated(codelist, context)
    flag = context.decision(codelist, "non_standard")
    yield from declare_decided(define, standard)
    link = decide(define, link, usual if codelist.code else None, standard, flag)
    if link == before:
        return
    link.write(codelist.element)
    words = before.in_words(define), link.in_words(define)
    if row := (flag if link.is_flagged else standard or flag):
        yield decided(codelist, "standard", *words, row)
    elif not link.is_flagged:
        yield exact(codelist, "standard", *words, "It has an NCI code.")
    elif codes := guide_codes(codelist, context.memberships):
        answer = ("non_standard", "Yes")
        reason = f"It has no NCI code, though the guide gives its variable {listed(codes)}."
        yield assumed(codelist, "standard", *words, reason, answer)
        remedy = "Check its terms" if context.releases else "Add the codes with --ct"
        yield Ask(
            codelist,
            "It has no NCI code, so it is flagged non-standard, but the guide gives its variable "
            f"CDISC terminology. {remedy}, or confirm the flag with a non_standard decision.",
            answer=answer,
        )
    else:
        yield exact(codelist, "standard", *words, "It has no NCI code.")


def _dated(codelist: Codelist, context: Context) -> Decision | None:
    """A codelist's own ct_version decision, as the `standard` decision that it amounts to."""
    row = context.decision(codelist, "ct_version") if codelist.code else None
    if row is None:
        return None
    its_set, date = read_set_and_date(parts(row.value)[0])
    return replace(row, value=f"{TERMINOLOGY} {its_set or _set_for(codelist, context)} {date}")
