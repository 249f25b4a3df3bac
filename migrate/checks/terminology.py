"""Codelists against CDISC terminology. The guide decides which codelist a variable must have."""

from migrate.checks.base import Findings, Scope
from migrate.checks.building import a_subset
from migrate.checks.check import Check, kind_of
from migrate.checks.terms import DD0024, UsedBy, judge_terms
from migrate.document import names as n
from migrate.document.views import Codelist, Variable
from migrate.evidence.releases import best_match, cited_release, set_of
from migrate.evidence.terminology import Release, StandardList
from migrate.facts import Aside, Facts, Which
from migrate.standards.data_types import fits_type
from migrate.standards.mappings import load

# fmt: off
DD0031 = Check("DD0031", "Error", "CDISC codelist lacks its NCI code",
               field="nci_code", cdisc=(97,))
DD0033 = Check("DD0033", "Error", "Codelist's NCI code is unknown", field="nci_code")
# fmt: on


@kind_of(DD0024)
class TermsBeyondTheSubset(Facts):
    title = "Codelist has a term that the guide does not allow the variable"
    says = (
        "The guide allows {thing} only {allowed:whole}, and its codelist {codelist} also has "
        "{terms:quoted}."
    )
    advice = (
        "Give the variable a subset of the codelist, or explain the terms in the reviewer's guide "
        "and accept them."
    )
    allowed: Aside[tuple[str, ...]]
    codelist: Aside[str]
    terms: tuple[str, ...]


@kind_of(DD0031)
class CodelistLacksCode(Facts):
    says = (
        "{Thing} has no NCI code, and by the guide CDISC's codelist {cdisc_name} ({cdisc_code}) is "
        "the one for {variables}."
    )
    advice = (
        "Give the codelist that NCI code. A subset or an extension keeps the code of its parent."
    )
    tips = {"--fix": "A migration with --fix and the same terminology adds it."}
    variables: Aside[tuple[str, ...]]
    cdisc_name: Aside[str]
    cdisc_code: Which[str]


@kind_of(DD0033)
class UnknownCodelistCode(Facts):
    says = (
        "{Thing} has the NCI code {code}, and {release} has no codelist with that code. {used_by}"
    )
    advice = "Check that this is the release which the study uses, and then correct the code."
    release: Aside[str]
    code: str
    used_by: Aside[UsedBy | None]


def terminology(scope: Scope) -> Findings:
    if not scope.chosen:
        return
    for codelist in scope.define.codelists:
        if codelist.external is not None:
            continue
        groups: dict[tuple[str, ...], list[str]] = {} if codelist.users else {(): []}
        for user in codelist.users:
            member = scope.memberships[user.dataset]
            # The guide speaks of whole variables. A value-level item may have any codelist.
            codes = () if user.parent else member.codelists(user)
            groups.setdefault(codes, []).append(user.location)
            if allowed := member.subset(user):
                yield from _against_the_subset(scope, user, codelist, allowed)
        yield from _judge(scope, codelist, groups)


def _against_the_subset(
    scope: Scope, user: Variable, codelist: Codelist, allowed: list[str]
) -> Findings:
    if extra := tuple(value for value in dict.fromkeys(codelist.values) if value not in allowed):
        usual = tuple(term for term in allowed if term != "U")
        found = TermsBeyondTheSubset(usual, codelist.oid, extra)
        yield scope.breach(DD0024, user, found, a_subset(scope, user, codelist, allowed))


def _release(scope: Scope, codelist: Codelist, code: str) -> Release | None:
    its_set = set_of(code, scope.claim.family, scope.chosen.get("ADaM"))
    if its_set in scope.as_cited and codelist.element.get(n.STANDARD_OID):
        return cited_release(scope.define, codelist, scope.library)
    return scope.chosen.get(its_set)


def is_unknown_code(scope: Scope, codelist: Codelist) -> bool:
    """Whether the release to judge by was given, and has no codelist with this one's code."""
    code = codelist.code or ""
    release = _release(scope, codelist, code) if scope.chosen else None
    return release is not None and code not in release.codelists


def may_have_term(scope: Scope, item: Variable, codelist: Codelist, value: str) -> bool:
    """Whether adding a value to a variable's codelist is known to break no rule."""
    member = scope.memberships[item.dataset]
    is_respelling = value.upper() in map(str.upper, codelist.values)
    fits = fits_type(value, codelist.element.get("DataType", ""))
    if is_respelling or not fits or value not in (member.subset(item) or [value]):
        return False
    codes = [codelist.code] if codelist.code else member.codelists(item)
    releases = {code: _release(scope, codelist, code) for code in codes}
    known = [r.codelists[code] for code, r in releases.items() if r and code in r.codelists]
    if not known:
        return not set(codes) & set(load("terminology")["closed"].split())
    if any(value in own.codes for own in known):
        return True
    return all(own.is_extensible and not own.term_for(value) for own in known)


def _cdisc_codelist(
    scope: Scope, codelist: Codelist, by_the_guide: tuple[str, ...]
) -> StandardList | None:
    """The one that a codelist stands for, where the guide gives its user these codes."""

    def lookup(code: str) -> StandardList | None:
        release = _release(scope, codelist, code)
        return release.codelists.get(code) if release else None

    own = codelist.code
    if own and own in by_the_guide:
        return lookup(own)
    best = best_match(codelist, filter(None, map(lookup, by_the_guide)))
    return best or (lookup(own) if own else None)


def _judge(scope: Scope, codelist: Codelist, groups: dict[tuple[str, ...], list[str]]) -> Findings:
    """`groups` has its users, by the codes that the guide gives them."""
    meant: dict[str, StandardList] = {}
    users_of: dict[str, tuple[str, ...]] = {}
    for codes, users in groups.items():
        if known := _cdisc_codelist(scope, codelist, codes):
            meant[known.code] = known
            users_of[known.code] = (*users_of.get(known.code, ()), *users)
    own = codelist.code
    if own and is_unknown_code(scope, codelist):
        all_users = tuple(user.location for user in codelist.users)
        used_by = UsedBy(all_users) if all_users else None
        unknown = UnknownCodelistCode(str(_release(scope, codelist, own)), own, used_by)
        yield scope.breach(DD0033, codelist, unknown, next(iter(meant), None))
    for code, known in meant.items():
        if not own:
            shared = sum(value in known.codes for value in codelist.values)
            is_likely = 2 * shared >= len(codelist.values)  # As the rule codelist-codes has it.
            lacking = CodelistLacksCode(users_of[code], known.name, code)
            yield scope.breach(DD0031, codelist, lacking, code if is_likely else None)
        if release := _release(scope, codelist, code):
            yield from judge_terms(scope, codelist, known, release, users_of[code])


CHECKS = (terminology,)
