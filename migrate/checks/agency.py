"""The versions that an agency's profile accepts."""

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.facts import Aside, Facts, Which
from migrate.standards.claims import all_claims

DM0003 = Check("DM0003", "Error", "The agency does not accept this version", since="1.0")


@kind_of(DM0003)
class DefineVersionNotAccepted(Facts):
    says = (
        "The define is Define-XML {version}, and the profile {profile} of {date} accepts up to "
        "{highest}."
    )
    advice = "Downgrade the define to the versions that the profile accepts."
    version: str
    profile: str
    date: Aside[str]
    highest: str


class GuideNotAccepted(Facts):
    says = (
        "The define follows {guide} {version}, and the profile {profile} of {date} accepts up to "
        "{highest}."
    )
    advice = DefineVersionNotAccepted.advice
    guide: Which[str]
    version: str
    profile: str
    date: Aside[str]
    highest: str


def versions(scope: Scope) -> Findings:
    profile, define = scope.profile, scope.define
    if profile is None:
        return
    name, date = profile.name, str(profile.date)
    if define.version > profile.define:
        too_new = DefineVersionNotAccepted(define.version, name, date, profile.define)
        yield scope.breach(DM0003, define.metadata, too_new)
    for claim in all_claims(define):
        if highest := profile.exceeded_by(claim):
            found = GuideNotAccepted(claim.name, claim.version, name, date, str(highest))
            yield scope.breach(DM0003, define.metadata, found)


CHECKS = (versions,)
