"""Codelists against CDISC terminology. The guide decides which codelist a variable must have."""

from migrate.checks.base import Hit, Hits, Scope
from migrate.checks.building import a_subset
from migrate.document import names as n
from migrate.document.descriptions import alias
from migrate.document.names import Element, identifier, parent_of
from migrate.document.views import Codelist, Variable
from migrate.english import listed
from migrate.evidence.releases import best_match, cited_release, set_of
from migrate.evidence.terminology import Release, StandardList
from migrate.standards.data_types import fits_type
from migrate.standards.mappings import load


def terminology(scope: Scope) -> Hits:
    if not scope.chosen:
        return
    for codelist in scope.define.codelists:
        if codelist.external is not None:
            continue
        groups: dict[tuple[str, ...], list[Variable]] = {} if codelist.users else {(): []}
        for user in codelist.users:
            member = scope.memberships[user.dataset]
            # The guide speaks of whole variables. A value-level item may have any codelist.
            groups.setdefault(() if user.parent else member.codelists(user), []).append(user)
            allowed = member.subset(user)
            if allowed and (
                extra := [f"'{value}'" for value in codelist.values if value not in allowed]
            ):
                terms = listed(term for term in allowed if term != "U")
                yield Hit(
                    "DD0024",
                    user,
                    f"The guide allows {user.name} only {terms}, and {codelist.oid} has "
                    f"{listed(extra)}.",
                    offers=a_subset(scope, user, codelist, allowed),
                )
        for codes, users in groups.items():
            yield from _judge(
                scope, codelist, codes, listed((u.location for u in users), 3) or codelist.oid
            )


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


def _judge(scope: Scope, codelist: Codelist, codes: tuple[str, ...], users: str) -> Hits:
    def lookup(code: str) -> StandardList | None:
        release = _release(scope, codelist, code)
        return release.codelists.get(code) if release else None

    own = codelist.code
    known = (
        lookup(own)
        if own and own in codes
        else best_match(codelist, filter(None, map(lookup, codes)))
    )
    if known and not own:
        cause = f"By the guide, {users} uses CDISC's codelist {known}, whose code this one lacks."
        shared = sum(value in known.codes for value in codelist.values)
        is_likely = 2 * shared >= len(codelist.values)  # As the rule codelist-codes has it.
        yield Hit("DD0031", codelist, cause, known.code if is_likely else None)
    if own and is_unknown_code(scope, codelist):
        cause = f"{_release(scope, codelist, own)} has no codelist {own}, which {users} uses."
        yield Hit("DD0033", codelist, cause, known.code if known else None)
    known = known or (lookup(own) if own else None)
    if known and (release := _release(scope, codelist, known.code)):
        for term in codelist.terms:
            yield from _term(scope, term, known, release, users, is_coded=bool(own))


def _term(
    scope: Scope, term: Element, known: StandardList, release: Release, users: str, is_coded: bool
) -> Hits:
    value, code = term.get("CodedValue", ""), alias(term, n.NCI_CODE)
    expected, is_extended = known.codes.get(value), term.get(n.EXTENDED_VALUE)
    said, there = f"{users}: '{value}'", f"{known} of {release}"
    if expected:
        if code and code != expected:
            yield Hit(
                "DD0028",
                term,
                f"{said} has the code {code}, and is {expected} in {there}.",
                expected,
            )
        elif not code and is_coded:
            yield Hit("DD0032", term, f"{said} is {expected} in {there}.", expected)
        return
    hints = _hints(scope, value, known, release)
    if code and code in known.values:
        yield Hit(
            "DD0028",
            term,
            f"{said} has the code {code}, which is '{known.values[code]}' in {there}.{hints}",
        )
        return
    if code and any(code in r.contents.term_codes for r in (release, *scope.other_releases)):
        yield Hit("DD0028", term, f"{said} ({code}) is not in {there}.{hints}")
    if code and code not in release.contents.term_codes:
        yield Hit(
            "DD0034", term, f"{said} has the code {code}, which {release} does not have.{hints}"
        )
    if not known.is_extensible:
        yield Hit("DD0024", term, f"{said} is not in {there}, which cannot be extended.{hints}")
        if is_extended:
            # A codelist cannot lose its last term, so then it is the codelist that has to go.
            whole = Codelist(parent_of(term), identifier(parent_of(term)))
            has_others = any(own in known.codes for own in whole.values)
            cause = f"{said} is marked as extending {known}, which is closed."
            yield Hit("DD0132", term, cause, answer_for=None if has_others else whole)
    elif is_coded and not is_extended:
        yield Hit("DD0029", term, f"{said} is not in {there}.{hints}", None if hints else "Yes")


def _hints(scope: Scope, value: str, known: StandardList, release: Release) -> str:
    """Where the term does come from: the usual real causes of these findings."""
    hints = ""
    if proper := known.term_for(value):
        hints += (
            f" It is {'another spelling' if proper.lower() == value.lower() else 'a synonym'} of "
            f"'{proper}'."
        )
    if others := release.contents.homes.get(value):
        hints += f" It belongs to another codelist: {listed(map(str, others), 2)}."
    dates = [
        other.date
        for other in scope.other_releases
        if other.publishing_set == release.publishing_set
        and known.code in other.codelists
        and value in other.codelists[known.code].codes
    ]
    return hints + (f" It is right in the release of {listed(dates)}." if dates else "")


CHECKS = (terminology,)
